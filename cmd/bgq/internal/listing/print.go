package listing

import (
	"context"
	"io"
	"iter"

	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/internal/textwriter"
	"github.com/bgq/bgq/query"
)

// A Format is a way to print rows.
type Format string

// The formats.
const (
	Aligned Format = "table"
	CSV     Format = "csv"
	TSV     Format = "tsv"
	JSON    Format = "json"
	JSONL   Format = "jsonl"
	Parquet Format = "parquet"
)

// Formats lists the formats.
var Formats = []Format{Aligned, CSV, TSV, JSON, JSONL, Parquet}

// An Output is where and how to print.
type Output struct {
	io.Writer
	Format Format
	// EscapeFormulas puts an apostrophe before text that a spreadsheet would run.
	// Without it, Notice hears of the first such text in CSV.
	EscapeFormulas bool
	Notice         func(string)
}

// printRows prints a list, or a summary, which is one row.
func printRows[Row any](ctx context.Context, out Output, columns []query.Column[Row], rows iter.Seq[Row], summary bool) error {
	names := namesOf(columns)
	var style textwriter.Style
	switch {
	case out.Format == Aligned:
		return printAligned(ctx, out, columns, rows, summary)
	case out.Format == Parquet:
		return printParquet(ctx, out, batchColumns(columns), rows)
	case out.Format == CSV:
		style = delimitedStyle(out, names, ",")
	case out.Format == TSV:
		style = delimitedStyle(out, names, "\t")
	case out.Format == JSON && !summary:
		style = jsonArrayStyle(names)
	default:
		style = jsonLinesStyle(names)
	}
	return textwriter.Write(ctx, out, style, batchColumns(columns), rows)
}

func batchColumns[Row any](columns []query.Column[Row]) []batch.Column[Row] {
	converted := make([]batch.Column[Row], len(columns))
	for i, c := range columns {
		converted[i] = batch.Column[Row]{Name: c.Name, Text: c.Text, Count: c.Count, Real: c.Real, Bool: c.Bool, Whole: c.Whole}
	}
	return converted
}
