// Package radix sorts long lists of pairs, such as edges, in a few passes.
package radix

import "github.com/bgq/bgq/internal/large"

// A Pair is ordered by Left, and then by Right.
type Pair = struct{ Left, Right uint32 }

const digitBits = 12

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
	for shift := 0; used>>shift != 0; {
		if used>>shift&1 == 0 {
			shift++
			continue
		}
		distribute(pairs, spare, shift)
		pairs, spare = spare, pairs
		shift += digitBits
	}
	return pairs
}

func key(p Pair) uint64 { return uint64(p.Left)<<32 | uint64(p.Right) }

// distribute copies the pairs in order of one digit, and otherwise as they are.
func distribute[P ~Pair](from, to []P, shift int) {
	const mask = 1<<digitBits - 1
	shift &= 63
	var next [mask + 1]int
	for _, p := range from {
		next[key(Pair(p))>>shift&mask]++
	}
	at := 0
	for digit, count := range &next {
		next[digit], at = at, at+count
	}
	for _, p := range from {
		place := &next[key(Pair(p))>>shift&mask]
		to[*place] = p
		*place++
	}
}
