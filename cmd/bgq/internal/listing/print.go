package listing

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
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

// A printer prints rows as text, one cell after another, into a buffer.
type printer[Row any] struct {
	Output
	columns []query.Column[Row]
	summary bool
	buffer  []byte
	rows    int
	aligner aligner
	warned  bool
}

func newPrinter[Row any](out Output, columns []query.Column[Row], summary bool) *printer[Row] {
	p := &printer[Row]{Output: out, columns: columns, summary: summary}
	switch out.Format {
	case CSV, TSV:
		p.buffer = append([]byte(strings.Join(namesOf(columns), p.separator())), '\n')
	case Aligned:
		for _, column := range columns {
			p.aligner.rightAligned = append(p.aligner.rightAligned, !summary && (column.Count != nil || column.Real != nil))
		}
		if !summary {
			p.aligner.add(namesOf(columns))
		}
	}
	return p
}

func (p *printer[Row]) separator() string {
	if p.Format == CSV {
		return ","
	}
	return "\t"
}

func (p *printer[Row]) print(row Row) error {
	switch p.Format {
	case Aligned:
		p.printAligned(row)
	case JSON, JSONL:
		p.printObject(row)
	default:
		for i := range p.columns {
			if i > 0 {
				p.buffer = append(p.buffer, p.separator()...)
			}
			p.buffer = p.appendCell(p.buffer, &p.columns[i], row)
		}
		p.buffer = append(p.buffer, '\n')
	}
	p.rows++
	if len(p.buffer) < 32<<10 {
		return nil
	}
	return p.flush()
}

func (p *printer[Row]) printAligned(row Row) {
	cells := make([]string, len(p.columns))
	for i := range p.columns {
		cells[i] = string(p.appendCell(nil, &p.columns[i], row))
		if p.summary {
			p.aligner.add([]string{p.columns[i].Name, cells[i]})
		}
	}
	if !p.summary {
		p.aligner.add(cells)
	}
	if len(p.aligner.rows) >= alignedRows {
		p.buffer = p.aligner.appendRows(p.buffer)
	}
}

func (p *printer[Row]) printObject(row Row) {
	if p.Format == JSON && !p.summary {
		if p.rows == 0 {
			p.buffer = append(p.buffer, "[\n"...)
		} else {
			p.buffer = append(p.buffer, ",\n"...)
		}
	}
	before := `{"`
	for i := range p.columns {
		p.buffer = append(append(append(p.buffer, before...), p.columns[i].Name...), `":`...)
		p.buffer = p.appendCell(p.buffer, &p.columns[i], row)
		before = `,"`
	}
	p.buffer = append(p.buffer, '}')
	if p.Format == JSONL || p.summary {
		p.buffer = append(p.buffer, '\n')
	}
}

func (p *printer[Row]) finish() error {
	switch {
	case p.Format == Aligned:
		p.buffer = p.aligner.appendRows(p.buffer)
	case p.Format == JSON && p.rows == 0:
		p.buffer = append(p.buffer, "[]\n"...)
	case p.Format == JSON && !p.summary:
		p.buffer = append(p.buffer, "\n]\n"...)
	}
	return p.flush()
}

func (p *printer[Row]) flush() error {
	_, err := p.Write(p.buffer)
	p.buffer = p.buffer[:0]
	return err
}

// appendCell appends one value. Empty text and NaN stand for no value.
func (p *printer[Row]) appendCell(buffer []byte, c *query.Column[Row], row Row) []byte {
	switch {
	case c.Count != nil:
		return strconv.AppendUint(buffer, c.Count(row), 10)
	case c.Bool != nil:
		return strconv.AppendBool(buffer, c.Bool(row))
	case c.Real != nil:
		x := c.Real(row)
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			return p.appendReal(buffer, x)
		}
	default:
		text := c.Text(row)
		if text != "" {
			return p.appendText(buffer, text)
		}
	}
	if p.Format == JSON || p.Format == JSONL {
		return append(buffer, "null"...)
	}
	return buffer
}

// appendReal gives people six digits, and programs all of them.
func (p *printer[Row]) appendReal(buffer []byte, x float64) []byte {
	size := math.Abs(x)
	switch {
	case p.Format == Aligned && size < 999_999:
		return strconv.AppendFloat(buffer, x, 'g', 6, 64)
	case p.Format == Aligned:
		return strconv.AppendFloat(buffer, x, 'f', 0, 64)
	case size != 0 && size < 1e-6:
		return strconv.AppendFloat(buffer, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(buffer, x, 'f', -1, 64)
}

func (p *printer[Row]) appendText(buffer []byte, text string) []byte {
	switch p.Format {
	case Aligned:
		return append(buffer, console.Escape(text, "")...)
	case JSON, JSONL:
		return appendJSON(buffer, text)
	}
	if strings.IndexByte("=+-@", text[0]) >= 0 {
		if _, err := strconv.ParseFloat(text, 64); err != nil && p.EscapeFormulas {
			text = "'" + text
		} else if err != nil && p.Format == CSV && !p.warned {
			p.warned = true
			p.Notice(fmt.Sprintf("a spreadsheet would run the label %.40q as a formula; --escape-formulas prevents that", text))
		}
	}
	// Bare, the first two would start a comment and the third is a missing value.
	if text[0] == '#' || text[0] == '%' || text == `\N` || strings.ContainsAny(text, "\"\r\n") || strings.Contains(text, p.separator()) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(buffer, text...)
}

// appendJSON escapes more than JSON requires: all that could steer a terminal.
func appendJSON(buffer []byte, text string) []byte {
	buffer = append(buffer, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			buffer = append(buffer, '\\', byte(r))
		case console.IsControl(r):
			buffer = fmt.Appendf(buffer, `\u%04x`, r)
		default:
			buffer = append(buffer, string(r)...)
		}
	}
	return append(buffer, '"')
}
