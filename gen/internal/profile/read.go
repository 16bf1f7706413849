package profile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/bgq/bgq/internal/parquetreader"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// MaxBytes is twice what a graph at the limits can need.
const MaxBytes = 64 << 20

var errTooLarge = fmt.Errorf("%w: a profile has at most %d MiB; is this a graph?", store.ErrLimit, MaxBytes>>20)

// Read is gen.ReadProfile.
func Read(ctx context.Context, r io.Reader) (*Profile, error) {
	data, err := readUnpacked(r, MaxBytes+1)
	if err != nil {
		return nil, err
	}
	if len(data) > MaxBytes {
		return nil, errTooLarge
	}
	if bytes.HasPrefix(data, []byte(parquetreader.Magic)) && bytes.HasSuffix(data, []byte(parquetreader.Magic)) {
		return readParquetTable(store.ObserverFrom(ctx), data)
	}
	content := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\x1a", "").Replace(text.Decode(data))
	if strings.ContainsRune(content, 0) {
		return nil, errors.New("this is not text; save a workbook as CSV, and unpack an archive")
	}
	if strings.HasPrefix(strings.TrimSpace(content), "{") && (strings.Contains(content, `"version"`) || strings.Contains(content, `"degrees"`)) {
		return readJSON(store.ObserverFrom(ctx), []byte(content))
	}
	return readDegreeTable(store.ObserverFrom(ctx), content)
}

// readUnpacked reads up to limit bytes, through gzip if the input begins as that does.
func readUnpacked(r io.Reader, limit int64) ([]byte, error) {
	const gzipMagic = "\x1f\x8b"
	buffered := bufio.NewReader(r)
	start, err := buffered.Peek(len(gzipMagic))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(start) != gzipMagic {
		return io.ReadAll(io.LimitReader(buffered, limit))
	}
	var data []byte
	unpacked, err := gzip.NewReader(buffered)
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(unpacked, limit))
	}
	if err != nil {
		return nil, fmt.Errorf("unpacking gzip: %w", err)
	}
	return data, nil
}

func noteUnusedMetamorphosis(observer store.Observer, rows []query.Degree, place func(row int) string) {
	for i, row := range rows {
		if row.Degree < 2 && row.Metamorphosis > 0 {
			observer.Notice(fmt.Sprintf("%s: a node of degree %d is in no butterfly, so its metamorphosis counts as 0", place(i), row.Degree))
		}
	}
}

func parseSide(name string) (side store.Side, err error) {
	err = side.UnmarshalText([]byte(strings.ToLower(strings.TrimSpace(name))))
	return side, err
}
