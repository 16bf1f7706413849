package csr

import (
	"math/bits"
	"slices"
)

const (
	shortRow = 24
	maxDigit = 11 // bits, so that the counts stay in the first cache
)

// A rowSorter sorts rows one after another. Sorting each row where it lies takes
// less fresh memory, and fewer scattered writes, than transposing all rows twice.
type rowSorter struct {
	bits    int // of the largest value
	scratch []uint32
	counts  [1 << maxDigit]uint32
}

func (s *rowSorter) sort(row []uint32) {
	if len(row) <= shortRow {
		for i := 1; i < len(row); i++ {
			value, j := row[i], i
			for ; j > 0 && row[j-1] > value; j-- {
				row[j] = row[j-1]
			}
			row[j] = value
		}
		return
	}
	if slices.IsSorted(row) {
		return
	}
	// A radix sort, whose digits have about as many values as the row has.
	widest := min(bits.Len(uint(len(row)))+1, maxDigit)
	passes := (s.bits + widest - 1) / widest
	digit := (s.bits + passes - 1) / passes
	s.scratch = slices.Grow(s.scratch[:0], len(row))
	from, to := row, s.scratch[:len(row)]
	for pass := range passes {
		s.distribute(from, to, uint(pass*digit), 1<<digit-1)
		from, to = to, from
	}
	if passes%2 == 1 {
		copy(row, from)
	}
}

func (s *rowSorter) distribute(from, to []uint32, shift uint, mask uint32) {
	shift, mask = shift&31, mask&(1<<maxDigit-1) // so that no index needs a check
	clear(s.counts[:mask+1])
	for _, value := range from {
		s.counts[value>>shift&mask]++
	}
	var at uint32
	for i, count := range s.counts[:mask+1] {
		s.counts[i], at = at, at+count
	}
	for _, value := range from {
		next := &s.counts[value>>shift&mask]
		to[*next] = value
		*next++
	}
}
