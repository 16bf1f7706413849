package packed

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A Run holds numbers of Width bytes each, little-endian. At width 0 all are zero.
type Run struct {
	Width int
	Data  []byte
}

// Width returns the bytes that the largest of the numbers needs, from 0 to 4.
func Width(numbers []uint32) int {
	var all uint32
	for _, n := range numbers {
		all |= n
	}
	return (bits.Len32(all) + 7) / 8
}

// AppendRun appends the data of a run.
func AppendRun(buffer []byte, numbers []uint32, width int) []byte {
	if width == 0 {
		return buffer
	}
	// Each number is written in four bytes, of which the next overwrites the spare ones.
	at, end := len(buffer), len(buffer)+width*len(numbers)
	buffer = slices.Grow(buffer, end+4-at)[:end+4]
	for _, n := range numbers {
		binary.LittleEndian.PutUint32(buffer[at:at+4], n)
		at += width
	}
	return buffer[:end]
}

// At returns one number.
func (r Run) At(i int) (n uint32) {
	for shift, b := range r.Data[i*r.Width : (i+1)*r.Width] {
		n |= uint32(b) << (8 * shift)
	}
	return n
}

// Decode fills numbers, which must be as long as the run.
func (r Run) Decode(numbers []uint32) {
	switch {
	case r.Width == 0 || len(numbers) == 0:
		clear(numbers)
	case r.Width == 1:
		for i := range numbers {
			numbers[i] = uint32(r.Data[i])
		}
	default:
		// Reading four bytes at a time would overrun the last number.
		last, mask := len(numbers)-1, ^uint32(0)>>(32-8*r.Width)
		for i := range last {
			numbers[i] = binary.LittleEndian.Uint32(r.Data[i*r.Width:]) & mask
		}
		numbers[last] = r.At(last)
	}
}
