package large

import (
	"iter"
	"sort"

	"github.com/bgq/bgq/internal/hugepage"
	"github.com/bgq/bgq/internal/memory"
)

// An array in a file must be read and written in order: at random, each number could
// cost a page of disk. So work that jumps around in rows takes a band of them at a
// time, in a window of memory, and makes one pass over its input for each band.

// Window returns memory for as many of n numbers as the budget can spare, but for at least
// some. It takes a sixteenth of the budget even if that is spent, to bound the passes.
func Window(n, least int) []uint32 {
	bytes := max(memory.Share(3), int(memory.Limit()/16))
	window := make([]uint32, min(n, max(least, bytes/4)))
	hugepage.Advise(window)
	return window
}

// A Band is the rows from First up to End, whose numbers lie from From up to To.
type Band struct{ First, End, From, To uint32 }

// Len returns how many numbers the band has.
func (b Band) Len() int { return int(b.To - b.From) }

// Has reports whether a row is in the band.
func (b Band) Has(row uint32) bool { return row-b.First < b.End-b.First }

// Bands cuts rows, each from one offset up to the next, into bands of at most
// so many numbers. A longer row is a band by itself.
func Bands(offsets []uint32, numbers int) iter.Seq[Band] {
	return func(yield func(Band) bool) {
		for first, end := 0, 0; first < len(offsets)-1; first = end {
			rest := offsets[first+1:]
			end = first + max(1, sort.Search(len(rest), func(i int) bool { return int(rest[i]-offsets[first]) > numbers }))
			if !yield(Band{uint32(first), uint32(end), offsets[first], offsets[end]}) {
				return
			}
		}
	}
}
