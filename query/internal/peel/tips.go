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
	return tipsByWedges(ctx, g, side)
}

// pairs returns the butterflies of two nodes that share n neighbours.
func pairs(n uint32) uint64 { return uint64(n) * uint64(n-1) / 2 }

// tipsByWedges walks the wedges of each class of twins as it is peeled.
func tipsByWedges(ctx context.Context, g *store.Graph, side store.Side) ([]uint64, error) {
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
	classTips, err := peelClasses(ctx, classes)
	if err != nil {
		return nil, err
	}
	tips := large.Make[uint64](len(classOf))
	for u, class := range classOf {
		tips[u] = classTips[class]
	}
	return tips, nil
}

func peelClasses(ctx context.Context, s *subgraph) ([]uint64, error) {
	q := &queue[uint64]{counts: large.Make[uint64](s.len())}
	for class := range upTo(ctx, s.len()) {
		var sum uint64
		for _, butterflies := range s.butterflies[s.offsets[class]:s.offsets[class+1]] {
			sum += uint64(butterflies)
		}
		q.counts[class] = sum / 2 // a butterfly has two edges at each of its nodes
		q.push(class)
	}
	mids, err := s.transpose(ctx, len(s.rightDegrees))
	if err != nil {
		return nil, err
	}
	walker := newWedgeWalker(mids, s.len())
	tips := large.Make[uint64](s.len())
	progress := newProgress(ctx, s.len())
	for range s.len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		class := q.take(1)[0]
		q.remove(class)
		tips[class] = q.level
		weight := uint64(s.weights[class])
		for _, other := range walker.remove(class, s.row(class)) {
			if other != class {
				q.lower(other, weight*pairs(walker.shared(other)))
			}
		}
		progress.add(1)
	}
	return tips, nil
}
