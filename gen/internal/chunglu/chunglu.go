// Package chunglu is the fast bipartite Chung-Lu model: Algorithm 1 of Aksoy,
// Kolda and Pinar, "Measuring and Modeling Bipartite Graphs with Community
// Structure". It takes time in proportion to the nodes and edges.
package chunglu

import (
	"context"
	"sync/atomic"

	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// Cost is that of drawing pairs, making a graph of them and storing it.
var Cost = memory.Cost{Node: 56, Spillable: 16}

// A Share is one of several that make up a draw together. It counts from 0.
type Share struct{ Index, Of int }

// Whole is the share that has everything.
var Whole = Share{0, 1}

// Draw returns a share of as many pairs as the left weights sum to, or none if either sum
// is 0, with both ends drawn in proportion to weight. Pairs may repeat. Weight i
// of a side is that of the node order[side][i].
func Draw(ctx context.Context, seed rng.Seed, weights, order [2][]uint32, share Share) ([]store.Edge, error) {
	samplers, err := newSamplers(ctx, weights, order)
	if err != nil || samplers[store.Right].total == 0 {
		return nil, err
	}
	return drawPairs(ctx, seed, samplers, int(samplers[store.Left].total), share)
}

func newSamplers(ctx context.Context, weights, order [2][]uint32) ([2]*sampler, error) {
	var samplers [2]*sampler
	err := parallel.Each(ctx, len(samplers), func(side int) { samplers[side] = newSampler(weights[side], order[side]) })
	return samplers, err
}

// drawPairs draws runs of pairs, each from its own stream, and only those that the share overlaps.
func drawPairs(ctx context.Context, seed rng.Seed, samplers [2]*sampler, n int, share Share) ([]store.Edge, error) {
	const size = 1 << 12
	first, end := n*share.Index/share.Of, n*(share.Index+1)/share.Of
	start := first / size * size
	pairs, observer := large.Spillable[store.Edge](min(n, (end+size-1)/size*size)-start), store.ObserverFrom(ctx)
	var done atomic.Int64
	return pairs[first-start : end-start], parallel.Ranges(ctx, len(pairs), size, func(from, to int) {
		random := seed.Sub(uint64(start + from)).Stream()
		var ends [2][size]uint32
		for side, s := range samplers {
			s.fill(&random, ends[side][:to-from])
		}
		for i := range to - from {
			pairs[from+i] = store.Edge{Left: ends[store.Left][i], Right: ends[store.Right][i]}
		}
		drawn := done.Add(int64(to - from))
		if from%(64*size) == 0 || drawn == int64(len(pairs)) {
			observer.Progress("drawing", drawn, int64(len(pairs)))
		}
	})
}
