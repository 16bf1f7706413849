package text

// Delimited text is split ahead of its reader, a block at a time and its pieces in parallel.
// A piece may start inside quotes, so each line is split as if a row started there. The
// reader asks only for lines at which one does, and a line that is more or less than a whole
// row is left to Next. So this file decides nothing about what a text means.

import (
	"bytes"
	"strings"

	"github.com/bgq/bgq/internal/parallel"
)

// PieceBytes is the most text that one goroutine splits at a time. Only tests change it.
var PieceBytes = 64 << 10

const piecesPerBlock = 16

// A block holds pieces of text that is borrowed from Lines, as of one of its fills.
type block struct {
	pieces  []piece
	current int
	fill    int
}

// A piece is whole lines, and the wanted cells of each.
type piece struct {
	text        []byte
	linesBefore int
	starts      []int // of each line, and of what follows the last
	columns     [][]string
	rest        [][]string // the end of columns that was last shown
}

func (p *piece) lines() int { return len(p.starts) - 1 }

// Peek implements Batcher. A row must have as many cells as wanted has entries.
func (d *Delimited) Peek(wanted []bool) Batch {
	p := d.currentPiece()
	if p == nil {
		d.splitBlock(wanted)
		p = d.currentPiece()
	}
	if p == nil {
		return Batch{}
	}
	done := d.lines.number - p.linesBefore
	for c, cells := range p.columns {
		if wanted[c] {
			p.rest[c] = cells[done:]
		}
	}
	return Batch{Line: d.lines.number + 1, Rows: p.lines() - done, Columns: p.rest}
}

// Skip implements Batcher.
func (d *Delimited) Skip(rows int) {
	if rows > 0 {
		p := d.currentPiece()
		starts := p.starts[d.lines.number-p.linesBefore:]
		d.lines.Skip(starts[rows]-starts[0], rows)
	}
}

// currentPiece returns the one with the next line, or nil.
func (d *Delimited) currentPiece() *piece {
	b := &d.ahead
	for ; b.current < len(b.pieces) && b.fill == d.lines.fills; b.current++ {
		p := &b.pieces[b.current]
		if d.lines.number < p.linesBefore+p.lines() {
			return p
		}
	}
	return nil
}

func (d *Delimited) splitBlock(wanted []bool) {
	data := d.lines.Borrow(piecesPerBlock * PieceBytes)
	pieces := d.ahead.pieces[:cap(d.ahead.pieces)]
	if pieces == nil {
		pieces = make([]piece, piecesPerBlock)
	}
	for i := range pieces {
		size := wholeLines(data[:min(len(data), PieceBytes)])
		if size == 0 {
			pieces = pieces[:i]
			break
		}
		pieces[i].text, data = data[:size], data[size:]
	}
	parallel.All(len(pieces), func(i int) { d.splitPiece(&pieces[i], wanted) })
	lines := d.lines.number
	for i := range pieces {
		pieces[i].linesBefore = lines
		lines += pieces[i].lines()
	}
	d.ahead = block{pieces: pieces, fill: d.lines.fills}
}

// wholeLines returns the length of the lines that surely end within data.
func wholeLines(data []byte) int {
	return bytes.LastIndexAny(bytes.TrimSuffix(data, []byte("\r")), "\r\n") + 1
}

func (d *Delimited) splitPiece(p *piece, wanted []bool) {
	if p.columns == nil {
		p.columns, p.rest = make([][]string, len(wanted)), make([][]string, len(wanted))
	}
	var columns []int
	for c := range wanted {
		if wanted[c] {
			columns = append(columns, c)
			p.columns[c] = p.columns[c][:0]
		}
	}
	// With no further lines, a quote that stays open is an error.
	alone := NewDelimited(LinesOf(""), d.separator)
	alone.NoQuotes = d.NoQuotes
	blank := make([]string, len(wanted))
	p.starts = append(p.starts[:0], 0)
	for at := 0; at < len(p.text); {
		end := at + lineLength(p.text[at:])
		line := alone.trimPadding(strings.TrimPrefix(View(p.text[at:end]), "\ufeff"))
		cells := blank
		if !startsComment(line) && alone.split(line) == nil && len(alone.cells) == len(wanted) {
			cells = alone.cells
		}
		for _, c := range columns {
			p.columns[c] = append(p.columns[c], cells[c])
		}
		at = end + endLength(p.text[end:])
		p.starts = append(p.starts, at)
	}
}
