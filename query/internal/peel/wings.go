package peel

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

const (
	edgesAtOnce  = 128 // enough to prefetch for, and few enough to stay in the cache
	edgesPerTask = 1 << 16
	nodesPerTask = 1 << 10
)

// Wings returns the wing number of each edge, in the order of
// g.Adjacency(store.Left): the largest k such that the edge is in a set of
// edges that are each in at least k butterflies within the set.
func Wings(ctx context.Context, g *store.Graph) ([]uint32, error) {
	return wingsWithin(ctx, g, indexBudget(memory.Limit(), g.NumEdges()))
}

func wingsWithin(ctx context.Context, g *store.Graph, budget int64) ([]uint32, error) {
	s, err := inButterflies(ctx, g)
	if err != nil {
		return nil, err
	}
	p := &wingPeeler{wings: large.Make[uint32](g.NumEdges())}
	if s.numEdges() == 0 {
		return p.wings, nil
	}
	fits, err := p.peelAtOnce(ctx, s, budget)
	if err == nil && !fits {
		message.Noticef(ctx, "an index of all wedges would take too much memory, so wing numbers take a slower route")
		err = p.peelInRanges(ctx, s, budget)
	}
	if err != nil {
		return nil, err
	}
	return p.wings, nil
}

// A wingPeeler gathers the wing numbers of a graph.
type wingPeeler struct {
	wings    []uint32
	progress *progress
}

// peelAtOnce is peelAll, with twins merged if that pays.
func (p *wingPeeler) peelAtOnce(ctx context.Context, s *subgraph, budget int64) (fits bool, err error) {
	if side, ok := sideOfMids(ctx, s); ok {
		return p.peelTwins(ctx, s, side, budget)
	}
	return p.peelAll(ctx, s, budget)
}

// peelTwins is peelAll with the twins of a side merged.
func (p *wingPeeler) peelTwins(ctx context.Context, s *subgraph, side store.Side, budget int64) (fits bool, err error) {
	s, err = s.withLeft(ctx, side)
	if err != nil {
		return false, err
	}
	merged, classOf, err := s.mergeTwins(ctx)
	if err != nil {
		return false, err
	}
	fits, err = p.peelAll(ctx, merged, budget)
	if !fits || err != nil {
		return false, err
	}
	return true, parallel.Ranges(ctx, s.len(), nodesPerTask, func(from, to int) {
		for u := from; u < to; u++ {
			twins := merged.origins[merged.offsets[classOf[u]]:]
			for i, edge := range s.origins[s.offsets[u]:s.offsets[u+1]] {
				if edge != twins[i] {
					p.wings[edge] = p.wings[twins[i]]
				}
			}
		}
	})
}

// sideOfMids returns a side whose twins are worth merging. All wedges must then
// pass through that side, so there must be hardly more of them than by rank.
func sideOfMids(ctx context.Context, s *subgraph) (side store.Side, ok bool) {
	var throughLeft, throughRight, ranked uint64
	for left := range s.nodes(ctx) {
		degree := uint64(s.degree(left))
		throughLeft += degree * degree
		for _, right := range s.row(left) {
			throughRight += uint64(s.rightDegrees[right])
			ranked += min(degree, uint64(s.rightDegrees[right]))
		}
	}
	allowed := ranked + ranked/8
	if throughLeft <= throughRight {
		return store.Left, throughLeft <= allowed
	}
	return store.Right, throughRight <= allowed
}

// peelAll peels all edges with one index, if that is sure to fit the budget.
func (p *wingPeeler) peelAll(ctx context.Context, s *subgraph, budget int64) (fits bool, err error) {
	r, err := newRankedGraph(ctx, s)
	if err != nil {
		return false, err
	}
	all := slices.Repeat([]bool{true}, s.numEdges())
	words := wordsAtMost(ctx, r, all)
	if words > budget || ctx.Err() != nil {
		return false, ctx.Err()
	}
	x, _ := buildIndex(ctx, r, all, large.Make[uint32](int(words)))
	p.progress = newProgress(ctx, s.numEdges())
	return true, p.peel(ctx, s, x)
}

// peel finds the wing numbers of the edges chosen in an index of s. They must be
// lower than those of the other edges.
func (p *wingPeeler) peel(ctx context.Context, s *subgraph, x *bloomIndex) error {
	q := &queue[uint32]{counts: x.countsIn(ctx, s)}
	waiting := 0
	for edge := range upTo(ctx, s.numEdges()) {
		if x.chosen[edge] {
			q.push(edge)
			waiting++
		}
	}
	levels := large.Make[uint32](s.numEdges())
	for waiting > 0 && ctx.Err() == nil {
		edges := q.take(edgesAtOnce)
		for _, edge := range edges {
			levels[edge] = q.level
		}
		waiting -= len(edges)
		p.progress.add(len(edges))
		x.remove(edges, q)
		if !q.hasMoreAtLevel() {
			x.settle(ctx, q)
		}
	}
	return parallel.Ranges(ctx, s.numEdges(), edgesPerTask, func(from, to int) {
		for edge := from; edge < to; edge++ {
			if x.chosen[edge] {
				p.wings[s.origins[x.sources[edge]]] = levels[edge]
			}
		}
	})
}
