package parquetwriter

import (
	"bytes"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func open(t *testing.T, w *Writer, out *bytes.Buffer) *parquet.File {
	t.Helper()
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	file, err := parquet.OpenFile(bytes.NewReader(out.Bytes()), int64(out.Len()))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestEveryKindReadsBackInOrder(t *testing.T) {
	type row struct {
		Node  string   `parquet:"node"`
		Delta int64    `parquet:"delta"`
		Count uint64   `parquet:"count"`
		Share *float64 `parquet:"share,optional"`
		Hub   bool     `parquet:"hub"`
	}
	var out bytes.Buffer
	w := New(&out, Column{Name: "node"}, Column{"delta", Int, false}, Column{"count", Uint, false}, Column{"share", Float, true}, Column{"hub", Bool, false})
	want := []row{{"Zoë", -3, math.MaxUint64, new(0.25), true}, {"", 0, 0, nil, false}}
	for _, r := range want {
		w.Text(r.Node)
		w.Int(r.Delta)
		w.Uint(r.Count)
		if r.Share == nil {
			w.Null()
		} else {
			w.Float(*r.Share)
		}
		w.Bool(r.Hub)
	}
	file := open(t, w, &out)
	if schema := file.Schema().String(); schema != parquet.NewSchema("schema", parquet.SchemaOf(row{})).String() {
		t.Errorf("got the schema %s", schema)
	}
	got, err := parquet.Read[row](file, file.Size())
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestRowGroupsHaveALimitedSize(t *testing.T) {
	var out bytes.Buffer
	w := New(&out, Column{Name: "node"})
	for range 33 {
		w.Text(strings.Repeat("a", 1<<20))
	}
	groups := open(t, w, &out).RowGroups()
	if len(groups) != 2 || groups[1].NumRows() != 1 {
		t.Errorf("got %d row groups", len(groups))
	}
}

func TestCloseGivesTheErrorOfAWrite(t *testing.T) {
	_, closed := io.Pipe()
	_ = closed.Close()
	w := New(closed, Column{Name: "node"})
	w.Text("a")
	if err := w.Close(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
