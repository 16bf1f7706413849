package parquetreader

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/bgq/bgq/store/storetest"
)

func TestEarlyPagesCountAgainstTheLimitAtTheirOwnRow(t *testing.T) {
	type edge struct{ Left, Right int }
	var file bytes.Buffer
	storetest.Check(t, parquet.Write(&file, make([]edge, 5000), parquet.PageBufferSize(500), parquet.MaxRowsPerRowGroup(2000)))
	errFull := errors.New("full")
	failure := func(inBatches bool) error {
		room := int64(50_000)
		rows, err := Open(io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len())), func(bytes int64) error {
			room -= bytes
			if room < 0 {
				return errFull
			}
			return nil
		})
		for err == nil {
			_, err = rows.Next()
			if inBatches && err == nil {
				rows.Skip(rows.Peek(nil).Rows)
			}
		}
		return err
	}
	got, want := failure(true), failure(false)
	if !errors.Is(got, errFull) || got.Error() != want.Error() || !strings.HasPrefix(got.Error(), "row ") {
		t.Errorf("got %v, want %v", got, want)
	}
}
