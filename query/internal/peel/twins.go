package peel

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
)

// mergeTwins returns s with one left node for each class of twins, and the class
// of each node. Twins have the same neighbours, and so the same tip number and
// the same wing numbers. Class 0 is that of the nodes without neighbours.
func (s *subgraph) mergeTwins(ctx context.Context) (merged *subgraph, classOf []uint32, err error) {
	merged = &subgraph{
		rows:         rows{make([]uint32, 2, s.len()+2), large.Make[uint32](s.numEdges())[:0]},
		rightDegrees: s.rightDegrees,
		butterflies:  large.Make[uint32](s.numEdges())[:0],
		origins:      large.Make[uint32](s.numEdges())[:0],
		weights:      make([]uint32, 1, s.len()+1),
	}
	classOf = large.Make[uint32](s.len())
	// When two classes collide in the table, later twins of the first begin a
	// class of their own. That costs a little time, and changes no result.
	classByHash := large.Make[uint32](2 * s.len())
	for u := range s.nodes(ctx) {
		row := s.row(u)
		if len(row) == 0 {
			continue
		}
		class := &classByHash[hash(row)%uint64(len(classByHash))]
		if !slices.Equal(row, merged.row(*class)) {
			*class = merged.addClass(s, u)
		}
		classOf[u] = *class
		merged.weights[*class]++
	}
	return merged, classOf, ctx.Err()
}

// addClass copies node u of another subgraph, and returns its new number.
func (s *subgraph) addClass(from *subgraph, u uint32) uint32 {
	lo, hi := from.offsets[u], from.offsets[u+1]
	s.neighbors = append(s.neighbors, from.neighbors[lo:hi]...)
	s.butterflies = append(s.butterflies, from.butterflies[lo:hi]...)
	s.origins = append(s.origins, from.origins[lo:hi]...)
	s.offsets = append(s.offsets, uint32(len(s.neighbors)))
	s.weights = append(s.weights, 0)
	return uint32(s.len() - 1)
}

func hash(row []uint32) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	var h uint64
	for _, v := range row {
		h = (h + uint64(v) + 1) * goldenRatio
	}
	return h ^ h>>32
}
