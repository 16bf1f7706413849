package parquet

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"iter"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// groupBytes is about the size of a row group before compression. It has one page a column.
const groupBytes = 4 << 20

type writer struct {
	out    io.Writer
	at     int64
	err    error
	names  [2]string
	pages  [2][]byte
	rows   int
	footer format.FileMetaData
}

// Write writes two columns of strings, plainly encoded and compressed with Snappy.
func Write(out io.Writer, names [2]string, rows iter.Seq[[2]string]) error {
	w := &writer{out: out, names: names}
	w.footer = format.FileMetaData{
		Version: 1, CreatedBy: "bgq", RowGroups: []format.RowGroup{},
		Schema: []format.SchemaElement{{Name: "schema", NumChildren: thrift.New[int32](2)}},
	}
	for _, name := range names {
		w.footer.Schema = append(w.footer.Schema, format.SchemaElement{
			Name: name, Type: thrift.New(format.ByteArray), RepetitionType: thrift.New(format.Required),
			ConvertedType: thrift.New(deprecated.UTF8), LogicalType: format.LogicalType{Value: new(format.StringType)},
		})
	}
	w.put([]byte(Magic))
	for row := range rows {
		for c, value := range row {
			w.pages[c] = append(binary.LittleEndian.AppendUint32(w.pages[c], uint32(len(value))), value...)
		}
		w.rows++
		if len(w.pages[0])+len(w.pages[1]) >= groupBytes {
			w.flush()
		}
	}
	if w.rows > 0 {
		w.flush()
	}
	start := w.at
	w.putEncoded(thrift.Marshal(new(thrift.CompactProtocol), &w.footer))
	w.put(append(binary.LittleEndian.AppendUint32(nil, uint32(w.at-start)), Magic...))
	return w.err
}

func (w *writer) flush() {
	group := format.RowGroup{NumRows: int64(w.rows), Ordinal: int16(len(w.footer.RowGroups))}
	for c, page := range w.pages {
		start, packed := w.at, s2.EncodeSnappy(nil, page)
		w.putEncoded(thrift.Marshal(new(thrift.CompactProtocol), &format.PageHeader{
			Type: format.DataPage, UncompressedPageSize: int32(len(page)), CompressedPageSize: int32(len(packed)),
			CRC: int32(crc32.ChecksumIEEE(packed)),
			DataPageHeader: thrift.New(format.DataPageHeader{
				NumValues: int32(w.rows), Encoding: format.Plain, DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
			}),
		}))
		plainSize := w.at - start + int64(len(page))
		w.put(packed)
		group.TotalByteSize += plainSize
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: format.ColumnMetaData{
			Type: format.ByteArray, Encoding: []format.Encoding{format.Plain}, PathInSchema: []string{w.names[c]}, Codec: format.Snappy,
			NumValues: group.NumRows, TotalUncompressedSize: plainSize, TotalCompressedSize: w.at - start, DataPageOffset: start,
		}})
		w.pages[c] = page[:0]
	}
	w.footer.RowGroups = append(w.footer.RowGroups, group)
	w.footer.NumRows += group.NumRows
	w.rows = 0
}

func (w *writer) putEncoded(data []byte, err error) {
	if w.err == nil {
		w.err = err
	}
	w.put(data)
}

func (w *writer) put(data []byte) {
	if w.err == nil {
		_, w.err = w.out.Write(data)
		w.at += int64(len(data))
	}
}
