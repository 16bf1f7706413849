// Package parquetwriter writes a list with typed columns as a Parquet file, on several threads.
package parquetwriter

import (
	"context"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/parquet-go/parquet-go"

	"github.com/bgq/bgq/internal/batch"
)

// A RangeError tells of a count of 2^63 or more in a column that the first rows made signed.
type RangeError struct {
	Column string
	Count  uint64
}

func (e RangeError) Error() string {
	return fmt.Sprintf("%d is too large for the Parquet column %s", e.Count, e.Column)
}

// A row group ends at groupRows, or at about groupBytes of text if labels are long.
// Each thread holds one in memory, and a file has at most 32,767.
const (
	groupRows  = 1 << 18
	groupBytes = 32 << 20
)

// Options choose the schema of a file.
type Options struct {
	// Nulls makes empty text and reals that are not finite stand for no value.
	Nulls bool
}

// Write writes rows as a file. The columns must have different names. It calls
// out.Write on any goroutine, but never on two at once.
func Write[Row any](ctx context.Context, out io.Writer, options Options, columns []batch.Column[Row], rows iter.Seq[Row]) error {
	var w writer
	started := make(chan struct{})
	err := batch.Each(ctx, columns, rows, groupRows, func(b batch.Batch, g *group) error {
		if b.First {
			for i, s := range samplesOf(b, len(columns)) {
				w.fields = append(w.fields, fieldOf(columns[i], s, options))
			}
			w.file = newFile(out, w.fields)
			close(started)
		}
		<-started
		return w.writeBatch(b, g)
	})
	if err != nil {
		return err
	}
	return w.file.Close()
}

type writer struct {
	fields []field
	file   *parquet.GenericWriter[any]
}

// A group is a row group on its way to the file.
type group struct {
	*parquet.ConcurrentRowGroupWriter
	values    []parquet.Value
	textBytes int
}

func (w *writer) writeBatch(b batch.Batch, g *group) error {
	if g.ConcurrentRowGroupWriter == nil {
		g.ConcurrentRowGroupWriter = w.file.BeginRowGroup()
	}
	for part := range b.Parts {
		g.values = slices.Grow(g.values[:0], part.Rows)[:part.Rows]
		for i, column := range g.ColumnWriters() {
			if err := g.setValues(w.fields[i], part.Columns[i]); err != nil {
				return err
			}
			if _, err := column.WriteRowValues(g.values); err != nil {
				return err
			}
		}
		if g.textBytes < groupBytes {
			continue
		}
		if err := g.commit(b); err != nil {
			return err
		}
	}
	return g.commit(b)
}

func (g *group) commit(b batch.Batch) error {
	if err := g.Flush(); err != nil {
		return err
	}
	if err := b.WaitForTurn(); err != nil {
		return err
	}
	g.textBytes = 0
	_, err := g.Commit()
	return err
}

// setValues converts the values of one column.
func (g *group) setValues(f field, from batch.Values) error {
	values := g.values
	for i, count := range from.Counts {
		if count > math.MaxInt64 && !f.unsigned {
			return RangeError{f.name, count}
		}
		values[i] = parquet.Int64Value(int64(count))
	}
	for i, truth := range from.Bools {
		values[i] = parquet.BooleanValue(truth)
	}
	for i, x := range from.Reals {
		values[i] = parquet.DoubleValue(x)
		if f.whole {
			values[i] = parquet.Int64Value(int64(x))
		}
		if f.optional && math.Abs(x) <= math.MaxFloat64 {
			values[i].SetDefinitionLevel(1)
		}
	}
	for i, text := range from.Texts {
		g.textBytes += len(text)
		if from.Repeats(i) {
			values[i] = values[i-1]
			continue
		}
		if !utf8.ValidString(text) { // a file's name can hold any bytes
			text = strings.ToValidUTF8(text, "\uFFFD")
		}
		values[i] = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(text), len(text))) // only read
		if f.optional && text != "" {
			values[i].SetDefinitionLevel(1)
		}
	}
	return nil
}
