package parquetwriter

import (
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/snappy"
	"github.com/parquet-go/parquet-go/encoding"

	"github.com/bgq/bgq/internal/batch"
)

// sampleRows is how many rows decide how each column is written.
const sampleRows = 1 << 12

// A sample holds the first numbers of a column, and reals as their bits.
type sample []uint64

func samplesOf(first batch.Batch, columns int) []sample {
	samples, rows := make([]sample, columns), 0
	for part := range first.Parts {
		for i, column := range part.Columns {
			samples[i] = append(samples[i], column.Counts...)
			for _, x := range column.Reals {
				samples[i] = append(samples[i], math.Float64bits(x))
			}
		}
		rows += part.Rows
		if rows >= sampleRows {
			break
		}
	}
	return samples
}

// needsUnsigned reports whether counts need all 64 bits. Signed is the rule, since
// Spark reads an unsigned column as decimals and pandas wraps its differences. Only
// seeds and the totals of whole graphs can pass 2^63, and lists of those are short.
func (s sample) needsUnsigned() bool { return len(s) > 0 && slices.Max(s) > math.MaxInt64 }

// encoding is a dictionary for numbers that repeat, as degrees do. For others, and
// for labels, one takes much time and saves little space beyond what Snappy does.
func (s sample) encoding() encoding.Encoding {
	distinct := slices.Compact(slices.Sorted(slices.Values(s)))
	if 4*len(distinct) < 3*len(s) {
		return &parquet.RLEDictionary
	}
	return &parquet.Plain
}

// A field is a column as the file has it.
type field struct {
	name               string
	node               parquet.Node
	optional, unsigned bool
	whole              bool // its reals are written as integers
}

func fieldOf[Row any](c batch.Column[Row], s sample, options Options) field {
	f := field{name: c.Name}
	switch {
	case c.Text != nil:
		f.node, f.optional = parquet.String(), options.Nulls
	case c.Whole:
		f.node, f.optional, f.whole = parquet.Int(64), options.Nulls, true
	case c.Real != nil:
		f.node, f.optional = parquet.Leaf(parquet.DoubleType), options.Nulls
	case c.Bool != nil:
		f.node = parquet.Leaf(parquet.BooleanType)
	case s.needsUnsigned():
		f.node, f.unsigned = parquet.Uint(64), true
	default:
		f.node = parquet.Int(64)
	}
	f.node = parquet.Encoded(f.node, s.encoding())
	if f.optional {
		f.node = parquet.Optional(f.node)
	}
	return f
}

// newFile starts a file in the forms that every reader knows: Snappy, and pages of version 1.
func newFile(out io.Writer, fields []field) *parquet.GenericWriter[any] {
	var schema orderedGroup
	for _, f := range fields {
		schema.fields = append(schema.fields, parquet.Group{f.name: f.node}.Fields()...)
	}
	return parquet.NewGenericWriter[any](out, parquet.NewSchema("schema", schema), parquet.Compression(new(fastSnappy)),
		parquet.DataPageVersion(1), &parquet.WriterConfig{CreatedBy: "bgq"})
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
