package listing

import (
	"bytes"
	"context"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/query"
)

const (
	// alignedRows are held at a time, so that a long table streams. Its columns
	// may widen further down.
	alignedRows = 1000
	// One long label should not push every other row's numbers off the screen.
	widestColumn = 60
)

// screen measures text alike in every locale, which runewidth's default does not.
var screen = &runewidth.Condition{StrictEmojiNeutral: true}

// printAligned prints on one thread, since the width of a column depends on the rows before.
func printAligned[Row any](ctx context.Context, out io.Writer, columns []query.Column[Row], rows iter.Seq[Row], summary bool) error {
	var a aligner
	if !summary {
		for _, c := range columns {
			a.rightAligned = append(a.rightAligned, c.Count != nil || c.Real != nil)
		}
		a.add(namesOf(columns))
	}
	var buffer []byte
	flush := func() error {
		if err := ctx.Err(); err != nil {
			return err
		}
		buffer = a.appendRows(buffer[:0])
		_, err := out.Write(buffer)
		return err
	}
	for row := range rows {
		cells := make([]string, len(columns))
		for i, c := range columns {
			cells[i] = alignedCell(c, row)
			if summary {
				a.add([]string{c.Name, cells[i]})
			}
		}
		if !summary {
			a.add(cells)
		}
		if len(a.rows) < alignedRows {
			continue
		}
		if err := flush(); err != nil {
			return err
		}
	}
	return flush()
}

// alignedCell spells a value for people, who get six digits of a real.
func alignedCell[Row any](c query.Column[Row], row Row) string {
	switch {
	case c.Text != nil:
		return console.Escape(c.Text(row), "")
	case c.Count != nil:
		return strconv.FormatUint(c.Count(row), 10)
	case c.Bool != nil:
		return strconv.FormatBool(c.Bool(row))
	}
	switch x := c.Real(row); {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return ""
	case math.Abs(x) < 999_999:
		return strconv.FormatFloat(x, 'g', 6, 64)
	default:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
}

// An aligner pads cells to the width of their columns.
type aligner struct {
	rightAligned []bool // by column
	widths       []int
	rows         [][]string
}

func (a *aligner) add(cells []string) {
	if a.widths == nil {
		a.widths = make([]int, len(cells))
	}
	for i, cell := range cells {
		a.widths[i] = max(a.widths[i], min(screen.StringWidth(cell), widestColumn))
	}
	a.rows = append(a.rows, cells)
}

func (a *aligner) appendRows(buffer []byte) []byte {
	for _, cells := range a.rows {
		for i, cell := range cells {
			padding := strings.Repeat(" ", max(0, a.widths[i]-screen.StringWidth(cell)))
			if i < len(a.rightAligned) && a.rightAligned[i] {
				cell, padding = padding, cell
			}
			buffer = append(append(append(buffer, cell...), padding...), "  "...)
		}
		buffer = append(bytes.TrimRight(buffer, " "), '\n')
	}
	a.rows = a.rows[:0]
	return buffer
}
