package listing

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/parquetwriter"
	"github.com/bgq/bgq/query"
)

// schemaRows is how many rows decide whether a count is unsigned. Signed is the rule,
// since Spark reads an unsigned column as decimals and pandas wraps its differences.
// Only seeds and the totals of whole graphs can pass 2^63, and lists of those are short.
const schemaRows = 1 << 12

// A parquetPrinter prints rows as Parquet.
type parquetPrinter[Row any] struct {
	out     io.Writer
	columns []query.Column[Row]
	first   []Row // until the schema is known
	schema  []parquetwriter.Column
	file    *parquetwriter.Writer
}

func (p *parquetPrinter[Row]) print(row Row) error {
	if p.file != nil {
		return p.writeRow(row)
	}
	p.first = append(p.first, row)
	if len(p.first) < schemaRows {
		return nil
	}
	return p.start()
}

func (p *parquetPrinter[Row]) finish() error {
	if p.file == nil {
		if err := p.start(); err != nil {
			return err
		}
	}
	return p.file.Close()
}

func (p *parquetPrinter[Row]) start() error {
	for _, c := range p.columns {
		kind := p.kindOf(c)
		p.schema = append(p.schema, parquetwriter.Column{Name: c.Name, Kind: kind, Nullable: kind == parquetwriter.Text || kind == parquetwriter.Float})
	}
	p.file = parquetwriter.New(p.out, p.schema...)
	for _, row := range p.first {
		if err := p.writeRow(row); err != nil {
			return err
		}
	}
	return nil
}

func (p *parquetPrinter[Row]) kindOf(c query.Column[Row]) parquetwriter.Kind {
	switch {
	case c.Text != nil:
		return parquetwriter.Text
	case c.Real != nil:
		return parquetwriter.Float
	case c.Bool != nil:
		return parquetwriter.Bool
	case slices.ContainsFunc(p.first, func(row Row) bool { return c.Count(row) > math.MaxInt64 }):
		return parquetwriter.Uint
	}
	return parquetwriter.Int
}

// writeRow writes null where JSON has it.
func (p *parquetPrinter[Row]) writeRow(row Row) error {
	for i := range p.columns {
		c := &p.columns[i]
		switch p.schema[i].Kind {
		case parquetwriter.Text:
			p.writeText(c.Text(row))
		case parquetwriter.Float:
			p.writeReal(c.Real(row))
		case parquetwriter.Bool:
			p.file.Bool(c.Bool(row))
		case parquetwriter.Uint:
			p.file.Uint(c.Count(row))
		case parquetwriter.Int:
			count := c.Count(row)
			if count > math.MaxInt64 {
				return fmt.Errorf("%d is too large for the Parquet column %s; put that row first with --sort %[2]s:desc", count, c.Name)
			}
			p.file.Int(int64(count))
		}
	}
	return p.file.Err()
}

func (p *parquetPrinter[Row]) writeText(text string) {
	if text == "" {
		p.file.Null()
	} else {
		p.file.Text(strings.ToValidUTF8(text, "\uFFFD")) // a file's name can hold any bytes
	}
}

func (p *parquetPrinter[Row]) writeReal(x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		p.file.Null()
	} else {
		p.file.Float(x)
	}
}
