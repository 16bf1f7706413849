package parquetwriter

import (
	"bytes"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/bgq/bgq/internal/batch"
)

type row struct {
	Node  string  `parquet:"node"`
	Count int64   `parquet:"count"`
	Seed  uint64  `parquet:"seed"`
	Share float64 `parquet:"share"`
	Hub   bool    `parquet:"hub"`
}

var columns = []batch.Column[row]{
	{Name: "node", Text: func(r row) string { return r.Node }},
	{Name: "count", Count: func(r row) uint64 { return uint64(r.Count) }},
	{Name: "seed", Count: func(r row) uint64 { return r.Seed }},
	{Name: "share", Real: func(r row) float64 { return r.Share }},
	{Name: "hub", Bool: func(r row) bool { return r.Hub }},
}

func write(t *testing.T, rows []row) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := Write(t.Context(), &out, Options{}, columns, slices.Values(rows)); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func open(t *testing.T, content []byte) *parquet.File {
	t.Helper()
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// checkRows compares a file with the rows that it must hold, and returns its number of row groups.
func checkRows(t *testing.T, content []byte, want []row) int {
	t.Helper()
	file := open(t, content)
	if schema := file.Schema().String(); schema != parquet.NewSchema("schema", parquet.SchemaOf(row{})).String() {
		t.Errorf("got the schema %s", schema)
	}
	got, err := parquet.Read[row](file, file.Size())
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %d rows and %v, which are not the %d written", len(got), err, len(want))
	}
	return len(file.RowGroups())
}

func TestEveryTypeReadsBackInOrderOnAnyThreads(t *testing.T) {
	// On one thread the fourth row group reuses the memory of the first.
	rows := make([]row, 3*groupRows+1)
	for i := range rows {
		rows[i] = row{"Zoë" + strconv.Itoa(i/3), int64(i / 100), math.MaxUint64 - uint64(i), float64(i/7) / 8, i%3 == 0}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	content := write(t, rows)
	if groups := checkRows(t, content, rows); groups != 4 {
		t.Errorf("got %d row groups", groups)
	}
	runtime.GOMAXPROCS(8)
	if !bytes.Equal(write(t, rows), content) {
		t.Error("the file depends on the number of threads")
	}
}

func TestLongLabelsEndARowGroupEarly(t *testing.T) {
	const labelBytes = 1 << 16
	rows := slices.Repeat([]row{{Node: strings.Repeat("a", labelBytes), Seed: math.MaxUint64}}, groupBytes/labelBytes+1)
	if groups := checkRows(t, write(t, rows), rows); groups != 2 {
		t.Errorf("got %d row groups", groups)
	}
}

func TestOnlyNumbersThatRepeatGetADictionary(t *testing.T) {
	rows := make([]row, 100)
	for i := range rows {
		rows[i] = row{Node: "a", Count: int64(i), Seed: math.MaxUint64, Share: 0.5}
	}
	content := write(t, rows)
	checkRows(t, content, rows)
	var got []string
	for _, column := range open(t, content).Metadata().RowGroups[0].Columns {
		if column.MetaData.DictionaryPageOffset != 0 {
			got = append(got, column.MetaData.PathInSchema...)
		}
	}
	if !slices.Equal(got, []string{"seed", "share"}) {
		t.Errorf("%q have a dictionary", got)
	}
}

func TestTheErrorOfAWriteIsReturned(t *testing.T) {
	_, closed := io.Pipe()
	_ = closed.Close()
	err := Write(t.Context(), closed, Options{}, columns, slices.Values([]row{{Node: "a"}}))
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
