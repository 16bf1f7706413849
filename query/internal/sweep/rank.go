package sweep

// Walking all wedges costs the sum of the mids' squared degrees, which hubs on
// both sides make hopeless. Vertex priority (Wang, Lin, Qin, Zhang and Zhang,
// VLDB 2019) ranks nodes by degree and keeps a wedge only if its start or its
// end outranks its mid. Each butterfly is then found from just one side, and an
// edge brings no more wedges than twice the smaller of its two degrees.
//
// Numbering nodes by rank has three more uses. The counters of hubs, which are
// hit most, share cache lines. Rows of equal length follow each other, which
// the branch predictor learns. And every part of a row that a later step needs
// is a run of slots.

import (
	"slices"

	"github.com/bgq/bgq/internal/large"
)

// rank returns an unfilled side whose nodes are numbered by falling degree, and
// the former number of each. It is a counting sort.
func (j *sweeper) rank(degrees []uint32) (*sideRows, []uint32) {
	var top uint32
	for _, degree := range degrees {
		top = max(top, degree)
	}
	next := large.Make[uint32](int(top) + 1)
	for _, degree := range degrees {
		next[degree]++
	}
	offsets := large.Make[uint32](len(degrees) + 1)
	var at uint32
	for degree, nodes := range slices.Backward(next) {
		next[degree] = at
		for range nodes {
			offsets[at+1] = offsets[at] + uint32(degree)
			at++
		}
	}
	order := large.Make[uint32](len(degrees))
	for u, degree := range degrees {
		order[next[degree]] = uint32(u)
		next[degree]++
	}
	s := newSideRows(offsets, large.Spillable[uint32](j.edges))
	s.counts = large.Spillable[uint32](j.edges)
	return s, order
}

// dropLeaves retires the nodes with fewer than two neighbours, which are in no
// butterfly, and gives each side row bounds of its own that can move.
func (j *sweeper) dropLeaves(left, right *sideRows) {
	left.last, right.last = left.atLeast(2), right.atLeast(2)
	trim := func(s, other *sideRows) {
		s.from, s.to = large.Make[uint32](s.last), large.Make[uint32](s.last)
		j.eachRun(j.workers, s, func(_, lo, hi int) {
			for u := lo; u < hi; u++ {
				s.from[u] = s.offsets[u]
				s.to[u] = s.offsets[u] + uint32(countBelow(s.ids[s.offsets[u]:s.offsets[u+1]], other.last))
			}
		})
	}
	trim(left, right)
	trim(right, left)
}

// splitRows finds in each row the neighbours that outrank its node. Between
// equal degrees the left node wins.
func (j *sweeper) splitRows(left, right *sideRows) {
	split := func(s, other *sideRows, margin int64) {
		s.split = large.Make[uint32](s.last)
		j.eachRun(j.workers, s, func(_, lo, hi int) {
			var degree uint32
			var higher int
			for u := lo; u < hi; u++ {
				if s.degree(u) != degree {
					degree = s.degree(u)
					higher = other.atLeast(int64(degree) + margin)
				}
				s.split[u] = s.from[u] + uint32(countBelow(s.live(u), higher))
			}
		})
	}
	split(left, right, 1)
	split(right, left, 0)
}
