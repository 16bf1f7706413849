package listing

import (
	"bytes"
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store/storetest"
)

var numberColumns = []query.Column[uint64]{
	{Name: "name", Text: func(n uint64) string { return strings.Repeat("a\xff", int(n%2)) }},
	{Name: "count", Count: func(n uint64) uint64 { return n }},
	{Name: "inverse", Real: func(n uint64) float64 { return 1 / float64(n) }},
	{Name: "odd", Bool: func(n uint64) bool { return n%2 == 1 }},
}

type parquetRow[Count int64 | uint64] struct {
	Name    *string  `parquet:"name,optional"`
	Count   Count    `parquet:"count"`
	Inverse *float64 `parquet:"inverse,optional"`
	Odd     bool     `parquet:"odd"`
}

// schemaRows is how many rows decide whether a count is unsigned.
const schemaRows = 4096

func numberList() *List[uint64] { return storetest.Must(New(numberColumns, Selection{Limit: -1})) }

// throughParquet writes numbers and reads them back, from a file that must have the schema of its result.
func throughParquet[Count int64 | uint64](t *testing.T, numbers ...uint64) []parquetRow[Count] {
	t.Helper()
	var out bytes.Buffer
	storetest.Check(t, numberList().Write(t.Context(), Output{Writer: &out, Format: Parquet}, slices.Values(numbers)))
	file := storetest.Must(parquet.OpenFile(bytes.NewReader(out.Bytes()), int64(out.Len())))
	if schema := file.Schema().String(); schema != parquet.NewSchema("schema", parquet.SchemaOf(parquetRow[Count]{})).String() {
		t.Errorf("got the schema %s", schema)
	}
	return storetest.Must(parquet.Read[parquetRow[Count]](file, file.Size()))
}

func TestParquetHasTypesAndNulls(t *testing.T) {
	want := []parquetRow[int64]{{}, {new("a\uFFFD"), 1, new(1.0), true}}
	if got := throughParquet[int64](t, 0, 1); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, rows := range []int{0, schemaRows, schemaRows + 1} {
		if got := throughParquet[int64](t, make([]uint64, rows)...); len(got) != rows {
			t.Errorf("got %d rows, want %d", len(got), rows)
		}
	}
}

func TestParquetCountsNeverWrap(t *testing.T) {
	if got := throughParquet[uint64](t, 0, math.MaxUint64); got[1].Count != math.MaxUint64 {
		t.Errorf("got %v", got)
	}
	late := append(make([]uint64, schemaRows), math.MaxInt64+1)
	err := numberList().Write(t.Context(), Output{Writer: io.Discard, Format: Parquet}, slices.Values(late))
	if err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("got %v", err)
	}
}

func TestParquetStreamsAndStopsAtAFailedWrite(t *testing.T) {
	_, closed := io.Pipe()
	_ = closed.Close()
	err := numberList().Write(t.Context(), Output{Writer: closed, Format: Parquet}, func(yield func(uint64) bool) {
		for n := range uint64(4 << 20) {
			if !yield(n) {
				return
			}
		}
		t.Error("every row was asked for")
	})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestParquetHasIntegersThatCanBeMissing(t *testing.T) {
	var out bytes.Buffer
	list := storetest.Must(New([]query.Column[float64]{{Name: "block", Whole: true, Real: func(x float64) float64 { return x }}}, Selection{Limit: -1}))
	storetest.Check(t, list.Write(t.Context(), Output{Writer: &out, Format: Parquet}, slices.Values([]float64{7, math.NaN()})))
	type row struct {
		Block *int64 `parquet:"block,optional"`
	}
	file := storetest.Must(parquet.OpenFile(bytes.NewReader(out.Bytes()), int64(out.Len())))
	got := storetest.Must(parquet.Read[row](file, file.Size()))
	if !reflect.DeepEqual(got, []row{{new(int64(7))}, {}}) || !strings.Contains(file.Schema().String(), "int64") {
		t.Errorf("got %v with the schema %v", got, file.Schema())
	}
}
