// Package parquetwriter writes a list with typed columns as a Parquet file.
package parquetwriter

import (
	"io"

	"github.com/parquet-go/parquet-go"
)

// A Kind is the type of a column's values.
type Kind uint8

// The kinds, each with the method of Writer that has its name.
const (
	Text Kind = iota
	Int
	Uint
	Float
	Bool
)

// A Column describes one column. Only a Nullable one takes Writer.Null.
type Column struct {
	Name     string
	Kind     Kind
	Nullable bool
}

// groupBytes is about the size of a row group before compression, which is held in memory.
const groupBytes = 32 << 20

// A Writer takes the cells of each row from left to right, each by the method of its column's kind.
// It keeps the first error for Close.
type Writer struct {
	file    *parquet.GenericWriter[any]
	columns []Column
	batch   [][]parquet.Value // by column
	next    int               // the column of the next cell
	size    int               // of the row group
	err     error
}

// orderedGroup is a schema that keeps the order of its fields, which a parquet.Group sorts by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

// New starts a file in the forms that every reader knows: plain values, Snappy and pages of version 1.
// The columns must have different names.
func New(out io.Writer, columns ...Column) *Writer {
	nodes := [...]parquet.Node{
		Text: parquet.String(), Int: parquet.Int(64), Uint: parquet.Uint(64),
		Float: parquet.Leaf(parquet.DoubleType), Bool: parquet.Leaf(parquet.BooleanType),
	}
	var schema orderedGroup
	for _, column := range columns {
		node := parquet.Encoded(nodes[column.Kind], &parquet.Plain)
		if column.Nullable {
			node = parquet.Optional(node)
		}
		schema.fields = append(schema.fields, parquet.Group{column.Name: node}.Fields()...)
	}
	file := parquet.NewGenericWriter[any](out, parquet.NewSchema("schema", schema), parquet.Compression(&parquet.Snappy),
		parquet.DataPageVersion(1), &parquet.WriterConfig{CreatedBy: "bgq"})
	return &Writer{file: file, columns: columns, batch: make([][]parquet.Value, len(columns))}
}

// Text adds a cell of UTF-8.
func (w *Writer) Text(value string) {
	w.size += len(value)
	w.add(parquet.ByteArrayValue([]byte(value)))
}

// Int adds a signed integer.
func (w *Writer) Int(value int64) { w.add(parquet.Int64Value(value)) }

// Uint adds an unsigned integer.
func (w *Writer) Uint(value uint64) { w.add(parquet.Int64Value(int64(value))) }

// Float adds a real number.
func (w *Writer) Float(value float64) { w.add(parquet.DoubleValue(value)) }

// Bool adds a truth value.
func (w *Writer) Bool(value bool) { w.add(parquet.BooleanValue(value)) }

// Null adds a cell with no value.
func (w *Writer) Null() { w.add(parquet.NullValue()) }

func (w *Writer) add(value parquet.Value) {
	const batchRows = 1024
	definitionLevel := 0
	if w.columns[w.next].Nullable && !value.IsNull() {
		definitionLevel = 1
	}
	w.batch[w.next] = append(w.batch[w.next], value.Level(0, definitionLevel, w.next))
	w.size += 8
	w.next = (w.next + 1) % len(w.columns)
	if w.next == 0 && (len(w.batch[0]) == batchRows || w.size >= groupBytes) {
		w.writeBatch()
	}
}

func (w *Writer) writeBatch() {
	for i, column := range w.file.ColumnWriters() {
		if w.err == nil && len(w.batch[i]) > 0 { // parquet-go makes a bad pointer of a nil slice
			_, w.err = column.WriteRowValues(w.batch[i])
		}
		w.batch[i] = w.batch[i][:0]
	}
	if w.err == nil && w.size >= groupBytes {
		w.size, w.err = 0, w.file.Flush()
	}
}

// Err returns the first error so far, for a caller with many more rows to stop at.
func (w *Writer) Err() error { return w.err }

// Close ends the file, and leaves the underlying writer open.
func (w *Writer) Close() error {
	w.writeBatch()
	if w.err != nil {
		return w.err
	}
	return w.file.Close()
}
