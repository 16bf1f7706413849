package sweep

import (
	"sort"

	"github.com/bgq/bgq/internal/large"
)

// A sideRows lists the edges by the nodes of one side. The row of node u is
// ids[offsets[u]:offsets[u+1]], ascending, and a position in ids is a slot.
type sideRows struct {
	offsets, ids []uint32
	// counts holds the butterflies credited to each slot. An edge's total is
	// the sum of its slots on both sides.
	counts []uint32

	// The nodes from first up to last are live: they may be in butterflies that
	// are not yet counted.
	first, last int
	// The live neighbours of u fill the slots from[u] up to to[u]. Those before
	// split[u] outrank u.
	from, split, to []uint32
}

// newSideRows returns a side on which all is live and no node is outranked.
func newSideRows(offsets, ids []uint32) *sideRows {
	n := len(offsets) - 1
	return &sideRows{offsets: offsets, ids: ids, last: n, from: offsets[:n], split: offsets[:n], to: offsets[1:]}
}

func (s *sideRows) nodes() int { return len(s.offsets) - 1 }

func (s *sideRows) degree(u int) uint32 { return s.offsets[u+1] - s.offsets[u] }

// live returns the live neighbours of u.
func (s *sideRows) live(u int) []uint32 { return s.ids[s.from[u]:s.to[u]] }

// slots returns the number of slots of the nodes from lo up to hi.
func (s *sideRows) slots(lo, hi int) int { return int(s.offsets[hi] - s.offsets[lo]) }

// atLeast returns how many nodes of a ranked side have at least this degree.
func (s *sideRows) atLeast(degree int64) int {
	return sort.Search(s.nodes(), func(u int) bool { return int64(s.degree(u)) < degree })
}

// countBelow returns how many of the ascending ids are less than limit. It halves
// without branching, since the processor could not predict the branches.
func countBelow(ids []uint32, limit int) int {
	n := len(ids)
	if n == 0 || int(ids[0]) >= limit {
		return 0
	}
	if int(ids[n-1]) < limit {
		return n
	}
	at := 0
	for n > 1 {
		half := n / 2
		at += half & int((int64(ids[at+half])-int64(limit))>>63)
		n -= half
	}
	return at + 1
}

func (j *sweeper) offsetsOf(degrees []uint32) []uint32 {
	offsets := large.Make[uint32](len(degrees) + 1)
	var sum uint32
	for u, degree := range degrees {
		sum += degree
		offsets[u+1] = sum
	}
	return offsets
}

func (j *sweeper) degreesOf(offsets []uint32) []uint32 {
	degrees := large.Make[uint32](len(offsets) - 1)
	for u := range degrees {
		degrees[u] = offsets[u+1] - offsets[u]
	}
	return degrees
}
