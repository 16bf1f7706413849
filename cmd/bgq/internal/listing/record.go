package listing

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/query"
)

// A Record holds the values of a row, so that it can go to a file. Each is its length and
// then its bytes. A number is little-endian, without the zeros at its end.
type Record []byte

// appendRecord appends the values of one row of a part.
func appendRecord(r Record, part batch.Part, row int) Record {
	for i := range part.Columns {
		var number uint64
		switch values := &part.Columns[i]; {
		case values.Texts != nil:
			value := values.Texts[row]
			r = append(binary.AppendUvarint(r, uint64(len(value))), value...)
			continue
		case values.Counts != nil:
			number = values.Counts[row]
		case values.Reals != nil:
			number = math.Float64bits(values.Reals[row])
		case values.Bools[row]:
			number = 1
		}
		length := (bits.Len64(number) + 7) / 8
		r = binary.LittleEndian.AppendUint64(append(r, byte(length)), number)[:len(r)+1+length]
	}
	return r
}

func (r Record) value(i int) []byte {
	for ; ; i-- {
		length, start := uint64(r[0]), 1
		if length >= 0x80 {
			length, start = binary.Uvarint(r)
		}
		end := start + int(length)
		if i == 0 {
			return r[start:end]
		}
		r = r[end:]
	}
}

func (r Record) number(i int) (number uint64) {
	for _, b := range slices.Backward(r.value(i)) {
		number = number<<8 | uint64(b)
	}
	return number
}

// recordColumns returns the columns that read what appendRecord wrote for some others.
func recordColumns[Row any](columns []query.Column[Row]) []query.Column[Record] {
	read := make([]query.Column[Record], len(columns))
	for i, c := range columns {
		read[i] = query.Column[Record]{Name: c.Name, Whole: c.Whole}
		switch {
		case c.Text != nil:
			read[i].Text = func(r Record) string { return text.View(r.value(i)) }
		case c.Count != nil:
			read[i].Count = func(r Record) uint64 { return r.number(i) }
		case c.Real != nil:
			read[i].Real = func(r Record) float64 { return math.Float64frombits(r.number(i)) }
		default:
			read[i].Bool = func(r Record) bool { return r.number(i) == 1 }
		}
	}
	return read
}
