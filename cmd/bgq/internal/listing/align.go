package listing

import (
	"bytes"
	"strings"

	"github.com/mattn/go-runewidth"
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
