// Package radix sorts long lists, such as those of edges, in a few passes.
package radix

import (
	"iter"
	"math/bits"

	"github.com/bgq/bgq/internal/large"
)

// A Pair is ordered by Left, and then by Right.
type Pair = struct{ Left, Right uint32 }

const (
	digitBits = 12
	digitMask = 1<<digitBits - 1
)

// digits yields the shifts of the fewest digits that cover some bits, from the lowest.
func digits(used uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for used != 0 {
			shift := bits.TrailingZeros64(used)
			if !yield(shift) {
				return
			}
			used &^= digitMask << shift
		}
	}
}

func countsToStarts(counts *[digitMask + 1]int) {
	at := 0
	for digit, count := range counts {
		counts[digit], at = at, at+count
	}
}

// Sort returns the pairs in order. It overwrites them.
func Sort[P ~Pair](pairs []P) []P {
	var used, previous uint64
	sorted := true
	for _, p := range pairs {
		next := key(Pair(p))
		used, sorted, previous = used|next, sorted && previous <= next, next
	}
	if sorted {
		return pairs
	}
	spare := large.Make[P](len(pairs))
	for shift := range digits(used) {
		distribute(pairs, spare, shift)
		pairs, spare = spare, pairs
	}
	return pairs
}

func key(p Pair) uint64 { return uint64(p.Left)<<32 | uint64(p.Right) }

// distribute copies the pairs in order of one digit, and otherwise as they are.
func distribute[P ~Pair](from, to []P, shift int) {
	shift &= 63
	var next [digitMask + 1]int
	for _, p := range from {
		next[key(Pair(p))>>shift&digitMask]++
	}
	countsToStarts(&next)
	for _, p := range from {
		place := &next[key(Pair(p))>>shift&digitMask]
		to[*place] = p
		*place++
	}
}
