package csr

import (
	"math/bits"
	"slices"
)

const shortRow = 12

// A rowSorter sorts rows one after another, by marking their values in a set of bits and
// reading them back. Two further sets mark the words that are not zero in the one before,
// so that a row costs about its length, however large the values.
type rowSorter struct{ low, middle, high []uint64 }

// sortInto writes the distinct values of a row, which are below limit, in ascending order,
// and returns their number. The row may lie within out.
func (s *rowSorter) sortInto(out, row []uint32, limit int) int {
	switch {
	case len(row) <= shortRow:
		insertionSort(row)
	case len(row) < limit>>18:
		slices.Sort(row)
	case !slices.IsSorted(row):
		s.mark(row, limit)
		return s.drain(out)
	}
	return copy(out, slices.Compact(row))
}

func insertionSort(row []uint32) {
	for i := 1; i < len(row); i++ {
		value, j := row[i], i
		for ; j > 0 && row[j-1] > value; j-- {
			row[j] = row[j-1]
		}
		row[j] = value
	}
}

func (s *rowSorter) mark(row []uint32, limit int) {
	if s.low == nil {
		// The spare words keep the sets of two workers out of one cache line.
		const spare = 16
		s.low, s.middle, s.high = make([]uint64, limit>>6+spare), make([]uint64, limit>>12+spare), make([]uint64, limit>>18+1, limit>>18+spare)
	}
	low, middle, high := s.low, s.middle, s.high
	for _, value := range row {
		low[value>>6] |= 1 << (value % 64)
		middle[value>>12] |= 1 << (value >> 6 % 64)
		high[value>>18] |= 1 << (value >> 12 % 64)
	}
}

// drain writes the marked values, clears them, and returns their number.
func (s *rowSorter) drain(out []uint32) (count int) {
	low, middle := s.low, s.middle
	for h, highs := range s.high {
		for ; highs != 0; highs &= highs - 1 {
			m := h<<6 + bits.TrailingZeros64(highs)
			for middles := middle[m]; middles != 0; middles &= middles - 1 {
				l := m<<6 + bits.TrailingZeros64(middles)
				for lows := low[l]; lows != 0; lows &= lows - 1 {
					out[count] = uint32(l<<6 + bits.TrailingZeros64(lows))
					count++
				}
				low[l] = 0
			}
			middle[m] = 0
		}
	}
	clear(s.high)
	return count
}
