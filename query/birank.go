package query

import (
	"context"
	"math"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/store"
)

var birankResult = &result{name: "birank", holdsReals: true,
	length: func(info store.Info) int { return 2 * nodeLength(info) },
	compute: func(ctx context.Context, t *table) ([]uint32, error) {
		ranks, err := birank(ctx, t.graph)
		return realNumbers(ranks...), err
	},
}

// birank solves x = 0.85·S·y + 0.15/n for both sides in turn, where S holds 1/√(d(u)·d(a))
// for each edge (He, Gao, Kan and Wang, 2017). It returns the left nodes first.
func birank(ctx context.Context, g *store.Graph) ([]float64, error) {
	const damping, tolerance, usualRounds = 0.85, 1e-8, 20
	// Moving each rank this many times as far as the equation asks cuts the error to a third
	// in each round, and not just by damping². It is Young's best factor for two sides.
	overshoot := 2 / (1 + math.Sqrt(1-damping*damping))
	if err := estimate.Announce(ctx, "birank", usualRounds*2*productCost*float64(g.NumEdges())); err != nil {
		return nil, err
	}
	lefts := g.NumNodes(store.Left)
	all := make([]float64, lefts+g.NumNodes(store.Right))
	ranks := [2][]float64{all[:lefts], all[lefts:]}
	var weights, weighted, sums [2][]float64
	for _, side := range store.Sides() {
		weights[side], weighted[side] = make([]float64, len(ranks[side])), make([]float64, len(ranks[side]))
		sums[side] = make([]float64, len(ranks[side]))
		for node, degree := range g.Degrees(side) {
			weights[side][node] = 1 / math.Sqrt(float64(max(1, degree)))
		}
	}
	for round, settled := int64(0), false; !settled; round++ {
		store.ObserverFrom(ctx).Progress("birank", round, usualRounds)
		settled = true
		for _, side := range store.Sides() {
			if err := sumOverNeighbors(ctx, g, side, weighted[side.Other()], sums[side]); err != nil {
				return nil, err
			}
			rank, restart := ranks[side], (1-damping)/float64(len(ranks[side]))
			for node, weight := range weights[side] {
				gap := damping*weight*sums[side][node] + restart - rank[node]
				rank[node] += overshoot * gap
				weighted[side][node] = weight * rank[node]
				settled = settled && math.Abs(gap) <= tolerance*rank[node]
			}
		}
	}
	return all, nil
}
