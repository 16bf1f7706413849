package parquetwriter

import (
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/snappy"

	"github.com/bgq/bgq/internal/batch"
)

// schemaRows is how many rows decide whether a count is unsigned. Signed is the rule,
// since Spark reads an unsigned column as decimals and pandas wraps its differences.
// Only seeds and the totals of whole graphs can pass 2^63, and lists of those are short.
const schemaRows = 1 << 12

// A field is a column as the file has it.
type field struct {
	name               string
	node               parquet.Node
	optional, unsigned bool
}

// fieldsOf gives numbers a dictionary, since degrees and counts repeat. One for
// labels costs more time than Snappy, which finds their repeats too.
func fieldsOf[Row any](columns []batch.Column[Row], first batch.Batch, options Options) []field {
	unsigned := unsignedColumns(first)
	fields := make([]field, len(columns))
	for i, c := range columns {
		f := field{name: c.Name, optional: options.Nulls && (c.Text != nil || c.Real != nil), unsigned: unsigned[i]}
		switch {
		case c.Text != nil:
			f.node = parquet.Encoded(parquet.String(), &parquet.Plain)
		case c.Real != nil:
			f.node = parquet.Encoded(parquet.Leaf(parquet.DoubleType), &parquet.RLEDictionary)
		case c.Bool != nil:
			f.node = parquet.Encoded(parquet.Leaf(parquet.BooleanType), &parquet.Plain)
		case f.unsigned:
			f.node = parquet.Encoded(parquet.Uint(64), &parquet.Plain)
		default:
			f.node = parquet.Encoded(parquet.Int(64), &parquet.RLEDictionary)
		}
		if f.optional {
			f.node = parquet.Optional(f.node)
		}
		fields[i] = f
	}
	return fields
}

// unsignedColumns returns the columns whose first counts need all 64 bits.
func unsignedColumns(first batch.Batch) map[int]bool {
	unsigned, rows := map[int]bool{}, 0
	for part := range first.Parts {
		for i, column := range part.Columns {
			if column.Counts != nil && slices.Max(column.Counts) > math.MaxInt64 {
				unsigned[i] = true
			}
		}
		rows += part.Rows
		if rows >= schemaRows {
			break
		}
	}
	return unsigned
}

// newFile starts a file in the forms that every reader knows: Snappy, and pages of version 1.
func newFile(out io.Writer, fields []field) *parquet.GenericWriter[any] {
	var schema orderedGroup
	for _, f := range fields {
		schema.fields = append(schema.fields, parquet.Group{f.name: f.node}.Fields()...)
	}
	return parquet.NewGenericWriter[any](out, parquet.NewSchema("schema", schema), parquet.Compression(new(fastSnappy)),
		parquet.DataPageVersion(1), parquet.PageBufferSize(64<<10), &parquet.WriterConfig{CreatedBy: "bgq"})
}

// orderedGroup is a schema that keeps the order of its fields, which a parquet.Group sorts by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

// fastSnappy searches less for matches than parquet-go's own codec does.
type fastSnappy struct{ snappy.Codec }

func (*fastSnappy) Encode(dst, src []byte) ([]byte, error) {
	return s2.EncodeSnappy(dst[:cap(dst)], src), nil
}
