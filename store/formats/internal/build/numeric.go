package build

// The fast path, for lines that are two ids and perhaps more numbers. It is
// fast because no line becomes a string: pieces of a block of text are parsed in
// parallel, straight into batches of edges, and a job of the queue then turns
// their ids into nodes, through arrays. It stops at the first line
// that is anything else and leaves that to the general reader, so it decides
// nothing about what a file means.

import (
	"bytes"
	"context"
	"encoding/binary"
	"math/bits"
	"runtime"

	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

const (
	firstBlock = 256
	pieceBytes = 128 << 10
	maxPieces  = 16
	// slack follows the last line parsed, so that words can be loaded whole.
	slack = 24
)

// NumericReader reads the plain lines of one file.
type NumericReader struct {
	// Separator stands between fields; " " is one space or tab.
	Separator string
	// Width is the number of fields on a line.
	Width int
	// Largest, for a side where it is not 0, holds ids to the range from 1 to it.
	Largest [2]uint32
	// Lines counts the lines read, and Zeros those whose third field is zero.
	Lines, Zeros int

	callsToSkip, backoff int
}

// Read adds the edges of as many plain lines as come next. Call it before each
// line that the general reader takes: where it gains little it tries ever more rarely.
func (n *NumericReader) Read(b *Builder, lines *text.Lines) error {
	if b.isUndirected() {
		return nil // the two sides could not be numbered at once
	}
	if n.callsToSkip > 0 {
		n.callsToSkip--
		return nil
	}
	before := n.Lines
	limit := pieceBytes * min(2*runtime.GOMAXPROCS(0), maxPieces)
	// A block is never much longer than the run of plain lines before it, so a
	// line that stops the run wastes little work and room.
	for size := firstBlock; b.failure == nil && n.readBlock(b, lines, size); {
		size = min(2*size, limit)
	}
	if n.Lines > before {
		if _, err := b.Flush(); err != nil {
			return err
		}
		inParallel(2, n.Lines-before > maxBatch, func(s int) { b.sides[s].labelNewest() })
	}
	n.backoff = min(2*n.backoff+1, 1<<16)
	if n.Lines-before > 256 {
		n.backoff = 0
	}
	n.callsToSkip = n.backoff
	return nil
}

// A piece is a run of lines and what one goroutine made of it.
type piece struct {
	text        []byte // with slack after end
	end         int
	edges       []store.Edge
	used, zeros int
}

// readBlock reads about size bytes and reports whether all of them were plain.
func (n *NumericReader) readBlock(b *Builder, lines *text.Lines, size int) (more bool) {
	data := lines.Borrow(size)
	var pieces []piece
	for len(data) > slack {
		end := bytes.LastIndexByte(data[:min(pieceBytes, len(data)-slack)], '\n') + 1
		if end == 0 {
			break
		}
		pieces = append(pieces, piece{text: data, end: end, edges: b.newBatch(bytes.Count(data[:end], []byte{'\n'}))})
		data = data[end:]
	}
	inParallel(len(pieces), size > pieceBytes, func(i int) { n.parse(&pieces[i]) })
	more = len(pieces) > 0
	for i, p := range pieces {
		if p.used < p.end {
			pieces, more = pieces[:i+1], false
			break
		}
	}
	var batches [][]store.Edge
	for _, p := range pieces {
		lines.Skip(p.used, len(p.edges))
		n.Lines += len(p.edges)
		n.Zeros += p.zeros
		if len(p.edges) > 0 {
			batches = append(batches, p.edges)
		}
	}
	if batches != nil {
		b.queueIDs(batches)
	}
	return more
}

func (n *NumericReader) parse(p *piece) {
	for p.used < p.end {
		if n.Width == 2 && len(n.Separator) == 1 && n.Largest[0] == 0 {
			p.parsePairs(n.Separator[0])
		}
		if p.used == p.end || !n.parseLine(p) {
			return
		}
	}
}

// parsePairs takes the commonest lines, which hold two ids of up to eight digits and nothing else.
func (p *piece) parsePairs(separator byte) {
	data, edges, used := p.text, p.edges, p.used
	for used < p.end {
		line := (*[slack]byte)(data[used:])
		left := leadingDigitsOf(binary.LittleEndian.Uint64(line[:]))
		middle := left.count()
		right := leadingDigitsOf(binary.LittleEndian.Uint64(line[middle+1:]))
		end := middle + 1 + right.count()
		if line[end] == '\r' {
			end++
		}
		if line[middle] != separator && (line[middle] != '\t' || separator != ' ') || line[end] != '\n' || !left.isID() || !right.isID() {
			break
		}
		edges = append(edges, store.Edge{Left: left.value(), Right: right.value()})
		used += end + 1
	}
	p.edges, p.used = edges, used
}

// parseLine takes a line, and reports whether it was plain.
func (n *NumericReader) parseLine(p *piece) bool {
	data := p.text
	left, at := scanID(data, p.used)
	at = n.skipSeparator(data, at)
	if at < 0 {
		return false
	}
	right, at := scanID(data, at)
	zero := false
	if n.Width > 2 {
		at, zero = n.skipFields(data, at)
	}
	if at < 0 || n.Largest[0] != 0 && (left-1 >= n.Largest[0] || right-1 >= n.Largest[1]) {
		return false
	}
	if data[at] == ' ' {
		at++
	}
	if data[at] == '\r' {
		at++
	}
	if data[at] != '\n' {
		return false
	}
	if zero {
		p.zeros++
	}
	p.edges, p.used = append(p.edges, store.Edge{Left: left, Right: right}), at+1
	return true
}

// skipFields passes over the fields after the ids, and reports whether the first is zero.
func (n *NumericReader) skipFields(data []byte, at int) (next int, zero bool) {
	for field := 2; field < n.Width; field++ {
		at = n.skipSeparator(data, at)
		if at < 0 || data[at]-'0' > 9 {
			return -1, false
		}
		var digits byte
		for point := false; data[at]-'0' <= 9 || data[at] == '.' && !point; at++ {
			if data[at] == '.' {
				point = true
			} else {
				digits |= data[at] - '0'
			}
		}
		zero = zero || field == 2 && digits == 0
	}
	return at, zero
}

// skipSeparator returns the position after the separator at a position, or -1.
func (n *NumericReader) skipSeparator(data []byte, at int) int {
	if at < 0 {
		return -1
	}
	for i := range len(n.Separator) {
		c := n.Separator[i]
		if data[at+i] != c && (data[at+i] != '\t' || n.Separator != " ") {
			return -1
		}
	}
	return at + len(n.Separator)
}

// scanID returns the id at a position and the position after it, or -1.
func scanID(data []byte, at int) (value uint32, next int) {
	first := leadingDigitsOf(binary.LittleEndian.Uint64(data[at:]))
	if !first.isID() {
		return 0, -1
	}
	value, next = first.value(), at+first.count()
	if first.count() == 8 && data[next]-'0' <= 9 {
		return 10*value + uint32(data[next]-'0'), next + 1
	}
	return value, next
}

// leadingDigits are those with which eight bytes begin. They are handled at once, with
// no branch on their number.
type leadingDigits struct {
	word uint64 // has each digit's value in its byte
	bits uint   // that they take
}

func leadingDigitsOf(text uint64) leadingDigits {
	word := text ^ 0x3030303030303030
	return leadingDigits{word, uint(bits.TrailingZeros64(((word+0x7676767676767676)|word)&0x8080808080808080)) &^ 7}
}

func (d leadingDigits) count() int { return int(d.bits / 8) }

// isID reports whether there are any, and no leading zero.
func (d leadingDigits) isID() bool { return byte(d.word)-1 < 9 || d.bits == 8 }

func (d leadingDigits) value() uint32 {
	word := d.word << (-d.bits % 64)
	word = (word * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return uint32(word * (10000<<32 + 1) >> 32)
}

// inParallel runs short tasks, on several threads if that is worth it.
func inParallel(tasks int, worthIt bool, do func(task int)) {
	workers := 1
	if worthIt {
		workers = runtime.GOMAXPROCS(0)
	}
	parallel.OnWorkers(context.Background(), workers, tasks, func(_, task int) { do(task) })
}
