// Package packed stores integers in few bytes: in a stream of varints, or in a
// run whose members are all equally wide.
package packed

import (
	"encoding/binary"
	"errors"
	"math"
)

// ErrMalformed reports a stream that cannot be read.
var ErrMalformed = errors.New("a stream of numbers is malformed")

// A Writer appends to its bytes.
type Writer []byte

// Uint writes numbers.
func (w *Writer) Uint(numbers ...uint64) {
	for _, n := range numbers {
		*w = binary.AppendUvarint(*w, n)
	}
}

// Float writes a float exactly.
func (w *Writer) Float(f float64) { w.Uint(math.Float64bits(f)) }

// Bytes writes bytes after their length.
func (w *Writer) Bytes(b []byte) {
	w.Uint(uint64(len(b)))
	*w = append(*w, b...)
}

// Uints writes numbers, but not how many there are.
func (w *Writer) Uints(numbers []uint32) {
	out := *w
	for _, n := range numbers {
		out = binary.AppendUvarint(out, uint64(n))
	}
	*w = out
}

// Words writes numbers that are seldom small, in four bytes each.
func (w *Writer) Words(numbers []uint32) {
	out := *w
	for _, n := range numbers {
		out = binary.LittleEndian.AppendUint32(out, n)
	}
	*w = out
}

// A Reader reads what a Writer wrote. After a fault it returns zeros.
type Reader struct {
	rest   []byte
	failed bool
}

// NewReader returns a reader of data.
func NewReader(data []byte) *Reader { return &Reader{rest: data} }

// Check records a fault unless ok, and reports whether all is well so far.
func (r *Reader) Check(ok bool) bool {
	if !ok {
		r.rest, r.failed = nil, true
	}
	return !r.failed
}

// Close returns ErrMalformed if there was a fault or if data is left over.
func (r *Reader) Close() error {
	if !r.Check(len(r.rest) == 0) {
		return ErrMalformed
	}
	return nil
}

// More reports whether anything is left to read.
func (r *Reader) More() bool { return len(r.rest) > 0 }

// Uint reads a number.
func (r *Reader) Uint() uint64 {
	n, size := binary.Uvarint(r.rest)
	if r.Check(size > 0) {
		r.rest = r.rest[size:]
	}
	return n
}

// Float reads a float.
func (r *Reader) Float() float64 { return math.Float64frombits(r.Uint()) }

// Count reads the number of things to come, each of a byte or more.
func (r *Reader) Count() int {
	n := r.Uint()
	if !r.Check(n <= uint64(len(r.rest))) {
		return 0
	}
	return int(n)
}

// Bytes reads bytes without copying them.
func (r *Reader) Bytes() []byte {
	n := r.Count()
	b := r.rest[:n]
	r.rest = r.rest[n:]
	return b
}

// Rest reads all that is left, without copying it.
func (r *Reader) Rest() []byte {
	rest := r.rest
	r.rest = nil
	return rest
}

// Words fills numbers from what Writer.Words wrote.
func (r *Reader) Words(numbers []uint32) {
	if !r.Check(len(r.rest) >= 4*len(numbers)) {
		return
	}
	for i := range numbers {
		numbers[i] = binary.LittleEndian.Uint32(r.rest[4*i:])
	}
	r.rest = r.rest[4*len(numbers):]
}

// Uints fills numbers.
func (r *Reader) Uints(numbers []uint32) {
	rest, at := r.rest, 0
	for i := range numbers {
		var n uint32
		for shift := 0; ; shift += 7 {
			if at == len(rest) {
				r.Check(false)
				return
			}
			b := rest[at]
			at++
			n |= uint32(b&0x7f) << (shift & 31)
			if b < 0x80 {
				break
			}
		}
		numbers[i] = n
	}
	r.rest = rest[at:]
}
