package formats_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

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

// parquetVariants returns records with each compression and each version of page.
func parquetVariants(t testing.TB, count int) map[string]string {
	records := make([]typedRow, count)
	for i := range records {
		records[i], _ = typedRowAt(i)
	}
	variants := map[string]string{}
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Lz4Raw, &parquet.Brotli} {
		for version := 1; version <= 2; version++ {
			var out bytes.Buffer
			storetest.Check(t, parquet.Write(&out, records, parquet.Compression(codec), parquet.DataPageVersion(version),
				parquet.PageBufferSize(1500), parquet.MaxRowsPerRowGroup(400)))
			variants[fmt.Sprint(codec, version)] = out.String()
		}
	}
	return variants
}

func TestParquetTypesAndEncodings(t *testing.T) {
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
		checkReads(t, []readCase{{about: "a list for a side", content: content, options: options{Left: "tags", Right: "flag"}, refusal: "may hold lists"}})
	}
}

// parquetOfPage returns a file of one row, whose two columns share a page of one value.
func parquetOfPage(t testing.TB, kind format.Type, codec format.CompressionCodec, encoding format.Encoding, size int32, data string) string {
	marshal := func(value any) string {
		encoded, err := thrift.Marshal(new(thrift.CompactProtocol), value)
		storetest.Check(t, err)
		return string(encoded)
	}
	header := marshal(&format.PageHeader{
		UncompressedPageSize: size, CompressedPageSize: int32(len(data)),
		DataPageHeader: thrift.New(format.DataPageHeader{NumValues: 1, Encoding: encoding}),
	})
	chunk := format.ColumnChunk{MetaData: format.ColumnMetaData{Type: kind, Codec: codec, DataPageOffset: 4}}
	return "PAR1" + header + data + parquetFooter(marshal(&format.FileMetaData{
		Schema:    []format.SchemaElement{{NumChildren: thrift.New[int32](2)}, {Name: "left", Type: thrift.New(kind)}, {Name: "right", Type: thrift.New(kind)}},
		RowGroups: []format.RowGroup{{NumRows: 1, Columns: []format.ColumnChunk{chunk, chunk}}},
	}))
}

func parquetFooter(metadata string) string {
	return metadata + string(binary.LittleEndian.AppendUint32(nil, uint32(len(metadata)))) + "PAR1"
}

func TestParquetClaimsAreCheckedBeforeMemoryIsTaken(t *testing.T) {
	const most, deltas = "\xff\xff\xff\xff\x07", "\x80\x01\x04" // 2^31-1; blocks of 128 in 4 parts
	plain := func(kind format.Type, encoding format.Encoding, data string) string {
		return parquetOfPage(t, kind, format.Uncompressed, encoding, int32(len(data)), data)
	}
	packed := func(codec format.CompressionCodec, size int32, data string) string {
		return parquetOfPage(t, format.Int32, codec, format.Plain, size, data)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	checkReads(t, []readCase{
		{about: "a sound page", content: plain(format.Int32, format.Plain, "\x07\x00\x00\x00"), graph: "7>7"},
		{about: "a long footer", content: "PAR1\x00\x00\x00\x10PAR1", refusal: "more than 64 MiB"},
		{about: "a long list", content: "PAR1\x00" + parquetFooter("\x29\xfc"+most), refusal: "metadata cannot be read"},
		{about: "a long string", content: "PAR1\x00" + parquetFooter("\x68"+most), refusal: "metadata cannot be read"},
		{about: "deep structs", content: "PAR1\x00" + parquetFooter(strings.Repeat("\xfc", 8<<20)), refusal: "metadata cannot be read"},
		{about: "deep lists", content: "PAR1\x00" + parquetFooter("\xf9"+strings.Repeat("\x19", 8<<20)), refusal: "metadata cannot be read"},
		{about: "deep sets", content: "PAR1\x00" + parquetFooter("\xfa"+strings.Repeat("\x1a", 8<<20)), refusal: "metadata cannot be read"},
		{about: "a large page", content: packed(format.Zstd, 1<<30+1, "x"), refusal: "at most 1024 MiB"},
		{about: "much snappy", content: packed(format.Snappy, 4, most), refusal: "cannot be decompressed"},
		{about: "broken LZ4", content: packed(format.Lz4Raw, 4, "\xff"), refusal: "cannot be decompressed"},
		{about: "LZO", content: packed(format.LZO, 4, "x"), refusal: "LZO is not read; write the file with snappy or zstd"},
		{about: "a long run", content: plain(format.Int32, format.RLEDictionary, "\x01\xfe\xff\xff\xff\x07\x00"), refusal: "as many values"},
		{about: "many differences", content: plain(format.Int64, format.DeltaBinaryPacked, deltas+most+"\x00"), refusal: "as many values"},
		{about: "many suffixes", content: plain(format.ByteArray, format.DeltaByteArray, deltas+"\x01\x00"+deltas+most+"\x00"), refusal: "as many values"},
		{about: "a long prefix", content: plain(format.ByteArray, format.DeltaByteArray, deltas+"\x01\xfe\xff\xff\xff\x0f"+deltas+"\x01\x00"), refusal: "at most 1024 MiB"},
		{about: "a panic in the library", content: plain(format.FixedLenByteArray, format.Plain, "x"), refusal: "damaged"},
	})
	runtime.ReadMemStats(&after)
	if taken := (after.TotalAlloc - before.TotalAlloc) >> 20; taken > 256 {
		t.Errorf("took %d MiB", taken)
	}
}

func TestParquetDecodesOnlyTheColumnsThatAreNeeded(t *testing.T) {
	type visit struct {
		Remark string `parquet:"remark,plain"`
		Left   int    `parquet:"left"`
		Right  int    `parquet:"right"`
		Weight int    `parquet:"weight"`
	}
	visits := make([]visit, 3000)
	for i := range visits {
		visits[i] = visit{Remark: "fine", Left: i / 2999}
	}
	visits[2500].Remark = "to be damaged"
	var out bytes.Buffer
	storetest.Check(t, parquet.Write(&out, visits, parquet.MaxRowsPerRowGroup(1500)))
	content := strings.ReplaceAll(out.String(), "to be damaged", "to be DAMAGED")
	g, notices, err := read("", content, options{})
	if err != nil || outline(g) != "0>0 1>0" || !strings.Contains(notices, "kept 3000 rows with weight 0") {
		t.Errorf("with no filter: %v, with the notices %s", err, notices)
	}
	checkReads(t, []readCase{
		{about: "with a filter", content: content, options: options{Where: keepPositive("left")}, refusal: `column "remark"`},
	})
}
