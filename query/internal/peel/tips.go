package peel

import (
	"context"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/store"
)

// Tips returns the tip number of each node of a side: the largest k such that
// the node is in a set of that side's nodes that are each in at least k
// butterflies within the set.
func Tips(ctx context.Context, g *store.Graph, side store.Side) ([]uint64, error) {
	if suitsMatrix(g, side) {
		return tipsByMatrix(ctx, g, side)
	}
	return tipsOfTwins(ctx, g, side, suitsPairs)
}

// pairs returns the butterflies of two nodes that share n neighbours.
func pairs(n uint32) uint64 { return uint64(n) * uint64(n-1) / 2 }

// tipsOfTwins peels each class of twins as one node, by pairs or else by wedges.
func tipsOfTwins(ctx context.Context, g *store.Graph, side store.Side, byPairs func(*subgraph) bool) ([]uint64, error) {
	s, err := inButterflies(ctx, g)
	if err != nil {
		return nil, err
	}
	s, err = s.withLeft(ctx, side)
	if err != nil {
		return nil, err
	}
	classes, classOf, err := s.mergeTwins(ctx)
	if err != nil {
		return nil, err
	}
	mids, err := classes.transpose(ctx, len(classes.rightDegrees))
	if err != nil {
		return nil, err
	}
	peel := peelByWedges
	if byPairs(classes) {
		peel = peelByPairs
	}
	classTips, err := peel(ctx, classes, mids, queueOfLeftNodes(ctx, classes))
	if err != nil {
		return nil, err
	}
	tips := large.Make[uint64](len(classOf))
	for u, class := range classOf {
		tips[u] = classTips[class]
	}
	return tips, nil
}

func queueOfLeftNodes(ctx context.Context, s *subgraph) *queue[uint64] {
	q := &queue[uint64]{counts: large.Make[uint64](s.len())}
	for u := range s.nodes(ctx) {
		var sum uint64
		for _, butterflies := range s.butterflies[s.offsets[u]:s.offsets[u+1]] {
			sum += uint64(butterflies)
		}
		q.counts[u] = sum / 2 // a butterfly has two edges at each of its nodes
		q.push(u)
	}
	return q
}
