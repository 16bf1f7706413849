package listing

import (
	"cmp"
	"encoding/binary"
	"math"
	"strings"

	"github.com/bgq/bgq/query"
)

// A sortKey is a column to sort by. Its sign is -1 if it descends, and otherwise 1.
type sortKey[Row any] struct {
	column query.Column[Row]
	sign   int
}

func (k *sortKey[Row]) comparison() func(a, b Row) int {
	if text := k.column.Text; text != nil {
		return func(a, b Row) int { return k.sign * strings.Compare(text(a), text(b)) }
	}
	return func(a, b Row) int { return cmp.Compare(k.word(a, 0), k.word(b, 0)) }
}

// textBytes is how much of a text is in a word. The last byte counts those, with
// one more if the text goes on.
const textBytes = 7

// word returns one of the numbers that, compared in turn, order rows by the key. Only a text has several.
func (k *sortKey[Row]) word(row Row, i int) uint64 {
	var word uint64
	switch c := &k.column; {
	case c.Count != nil:
		word = c.Count(row)
	case c.Real != nil:
		x := c.Real(row)
		if math.IsNaN(x) {
			return math.MaxUint64 // no value comes last either way
		}
		word = math.Float64bits(x) | 1<<63
		if x < 0 {
			word = ^word
		}
	case c.Text != nil:
		var bytes [textBytes + 1]byte
		length := copy(bytes[:], c.Text(row)[i*textBytes:])
		bytes[textBytes] = byte(length)
		word = binary.BigEndian.Uint64(bytes[:])
	case c.Bool(row):
		word = 1
	}
	return k.signed(word)
}

// goesOn reports whether another word follows one.
func (k *sortKey[Row]) goesOn(word uint64) bool {
	return k.column.Text != nil && byte(k.signed(word)) > textBytes
}

func (k *sortKey[Row]) signed(word uint64) uint64 {
	if k.sign < 0 {
		return ^word
	}
	return word
}
