package packed

import (
	"errors"
	"math"
	"slices"
	"testing"
)

func TestARunIsAsNarrowAsItsLargestNumberAllows(t *testing.T) {
	for largest, width := range map[uint32]int{0: 0, 1: 1, 255: 1, 256: 2, 1<<16 - 1: 2, 1 << 16: 3, 1 << 24: 4, math.MaxUint32: 4} {
		numbers := []uint32{largest, 0, largest / 3, largest}
		run := Run{Width(numbers), slices.Clip(AppendRun(nil, numbers, Width(numbers)))}
		decoded := []uint32{7, 7, 7, 7}
		run.Decode(decoded)
		if run.Width != width || len(run.Data) != 4*width || !slices.Equal(decoded, numbers) || run.At(2) != numbers[2] {
			t.Errorf("%v became %v, and then %v", numbers, run, decoded)
		}
	}
}

func TestAStreamIsReadWholeOrRefused(t *testing.T) {
	numbers := []uint32{0, 127, 128, math.MaxUint32}
	var w Writer
	w.Uint(math.MaxUint64)
	w.Bytes([]byte("text"))
	w.Float(0.1)
	w.Words(numbers)
	w.Uints(numbers)
	for size := range len(w) + 2 {
		r, words, uints := NewReader(append(w, 0)[:size]), make([]uint32, 4), make([]uint32, 4)
		n, text, x := r.Uint(), r.Bytes(), r.Float()
		r.Words(words)
		r.Uints(uints)
		same := n == math.MaxUint64 && string(text) == "text" && x == 0.1 && slices.Equal(words, numbers) && slices.Equal(uints, numbers)
		if err := r.Close(); size == len(w) && (err != nil || !same) || size != len(w) && !errors.Is(err, ErrMalformed) {
			t.Errorf("%d of %d bytes: %v", size, len(w), err)
		}
	}
}
