package query

import (
	"context"
	"sync/atomic"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/query/internal/pairs"
	"github.com/bgq/bgq/store"
)

var redundancyResults = realsBySide("redundancy", redundancy)

// redundancy is the share of the pairs of each node's neighbours that have another
// neighbour in common (Latapy, Magnien and Del Vecchio, 2008). So it walks the other side.
func redundancy(ctx context.Context, g *store.Graph, side store.Side) ([]float64, error) {
	s, err := pairs.Of(ctx, g, side.Other())
	if err != nil {
		return nil, err
	}
	if err := estimate.Announce(ctx, "redundancy", wedgeCost*s.Wedges/2); err != nil {
		return nil, err
	}
	redundant := make([]atomic.Uint64, g.NumNodes(side))
	err = s.Each(ctx, "redundancy", func(w *pairs.Walker) func(pairs.Task) {
		return func(task pairs.Task) {
			for a := task.From; a < task.To; a++ {
				if s.Classes[a].Degree < 2 {
					return
				}
				w.Walk(a, a)
				for _, node := range s.Mids(a) {
					redundant[node].Add(uint64(s.Classes[a].Size)*sharingTwice(s, w, a, node) + s.Pairs(a, a))
				}
			}
		}
	})
	values := make([]float64, len(redundant))
	for node, degree := range g.Degrees(side) {
		values[node] = share(float64(redundant[node].Load()), float64(pairsOf(uint64(degree))))
	}
	return values, err
}

// sharingTwice counts a mid's neighbours, in the classes after a, that share another with a.
func sharingTwice(s *pairs.Side, w *pairs.Walker, a, mid uint32) (nodes uint64) {
	joined := s.Joined(mid)
	for i := len(joined) - 1; joined[i] > a; i-- {
		b := joined[i]
		nodes += uint64(min(w.Shared[b]-1, 1) * s.Classes[b].Size)
	}
	return nodes
}
