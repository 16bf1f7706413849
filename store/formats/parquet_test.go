package formats_test

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// A typedRow has a column for each usual type and encoding.
type typedRow struct {
	Tags     []string  `parquet:"tags,list"`
	Plain    string    `parquet:"plain,plain"`
	Listed   *string   `parquet:"listed,dict,optional"`
	Prefixed string    `parquet:"prefixed,delta"`
	Lengths  string    `parquet:"lengths"`
	Small    int32     `parquet:"small,delta"`
	Large    int64     `parquet:"large,delta"`
	Unsigned uint64    `parquet:"unsigned"`
	Real     float64   `parquet:"real,split"`
	Flag     bool      `parquet:"flag"`
	Day      int32     `parquet:"day,date"`
	Moment   time.Time `parquet:"moment,timestamp(millisecond)"`
	Price    int64     `parquet:"price,decimal(2:12)"`
	Key      [16]byte  `parquet:"key,uuid"`
}

// typedRowAt returns a record, and the text of its columns after the first.
func typedRowAt(i int) (typedRow, []string) {
	r := typedRow{
		Tags: []string{"a", "b"}, Plain: fmt.Sprint("p", i), Prefixed: fmt.Sprint("prefix", i/3), Lengths: fmt.Sprint("é", i*i),
		Small: int32(50 - i*i), Large: int64(i%7-3) << 60, Unsigned: 1<<63 + uint64(i), Real: float64(i) / 4, Flag: i%3 == 0,
		Day: int32(i % 28), Moment: time.Unix(int64(1+i%59), 0), Price: -int64(100*i + 5), Key: [16]byte{15: byte(i)},
	}
	listed := ""
	if i%5 > 0 {
		listed = fmt.Sprint("d", i/20%9)
		r.Listed = &listed
	}
	return r, []string{
		r.Plain, listed, r.Prefixed, r.Lengths, fmt.Sprint(r.Small), fmt.Sprint(r.Large), fmt.Sprint(r.Unsigned), fmt.Sprint(r.Real),
		strconv.FormatBool(r.Flag), fmt.Sprintf("1970-01-%02d", 1+i%28), fmt.Sprintf("1970-01-01 00:00:%02d", 1+i%59),
		fmt.Sprintf("-%d.05", i), fmt.Sprintf("00000000-0000-0000-0000-0000000000%02x", byte(i)),
	}
}

// parquetVariants returns records as another library writes them.
func parquetVariants(t testing.TB, count int) map[string]string {
	records := make([]typedRow, count)
	for i := range records {
		records[i], _ = typedRowAt(i)
	}
	variants := map[string]string{}
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Lz4Raw} {
		for version := 1; version <= 2; version++ {
			var out bytes.Buffer
			storetest.Check(t, parquet.Write(&out, records, parquet.Compression(codec), parquet.DataPageVersion(version),
				parquet.PageBufferSize(1500), parquet.MaxRowsPerRowGroup(400)))
			variants[fmt.Sprint(codec, version)] = out.String()
		}
	}
	return variants
}

func TestParquetFromAnotherLibrary(t *testing.T) {
	const count = 700
	for name, content := range parquetVariants(t, count) {
		next := 0
		compare := func([]string) (func([]string) (bool, error), error) {
			return func(row []string) (bool, error) {
				_, want := typedRowAt(next)
				next++
				if !slices.Equal(row[1:], want) {
					return false, fmt.Errorf("got %q, want %q", row[1:], want)
				}
				return true, nil
			}, nil
		}
		g, _, err := read("", content, options{Left: "plain", Right: "flag", Where: compare})
		if err != nil || g.NumEdges() != count {
			t.Errorf("%s: got %d rows and %v", name, next, err)
		}
		checkReads(t, []readCase{{about: "a list for a side", content: content, options: options{Left: "tags", Right: "flag"}, refusal: "holds a list"}})
	}
}

func TestParquetNamesACompressionThatItLacks(t *testing.T) {
	var out bytes.Buffer
	storetest.Check(t, parquet.Write(&out, make([]typedRow, 1), parquet.Compression(&parquet.Brotli)))
	checkReads(t, []readCase{{about: "brotli", content: out.String(), refusal: "BROTLI is not read; write the file with snappy or zstd"}})
}

func TestAnotherLibraryReadsParquet(t *testing.T) {
	type edge struct {
		Left  string `parquet:"left"`
		Right string `parquet:"right"`
	}
	for _, size := range []int{0, 600} { // the larger has two row groups
		g := storetest.Complete(size, size)
		content, _ := write(t, g, formats.WriteOptions{Format: "parquet"})
		got, err := parquet.Read[edge](bytes.NewReader(content), int64(len(content)))
		storetest.Check(t, err)
		if !slices.EqualFunc(got, pairsOf(g), func(e edge, pair [2]string) bool { return [2]string{e.Left, e.Right} == pair }) {
			t.Errorf("got %d edges that are not the graph's %d", len(got), g.NumEdges())
		}
	}
}
