package peel

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// cellsPerEdge bounds the matrix, and so its memory and the time to scan it, by
// the size of the graph.
const cellsPerEdge = 8

func suitsMatrix(g *store.Graph, side store.Side) bool {
	n := uint64(g.NumNodes(side))
	return n*n <= cellsPerEdge*uint64(g.NumEdges())
}

// tipsByMatrix peels a side of few nodes. It first counts the neighbours that
// each pair shares, on all threads, and needs no edge after that.
func tipsByMatrix(ctx context.Context, g *store.Graph, side store.Side) ([]uint64, error) {
	shared, counts, err := countShared(ctx, g, side)
	if err != nil {
		return nil, err
	}
	n := len(counts)
	nodes := slices.Collect(upTo(ctx, n))
	tips := make([]uint64, n)
	progress := newProgress(ctx, n)
	var level uint64
	for len(nodes) > 0 && ctx.Err() == nil {
		lowest := slices.Min(counts)
		i := slices.Index(counts, lowest)
		u := nodes[i]
		level = max(level, lowest)
		tips[u] = level
		nodes = slices.Delete(nodes, i, i+1)
		counts = slices.Delete(counts, i, i+1)
		row := shared[int(u)*n:]
		for j, other := range nodes {
			counts[j] -= pairs(row[other])
		}
		progress.add(1)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return tips, nil
}

// countShared returns the neighbours that nodes u and w of n share, at u*n+w,
// and the butterflies of each node.
func countShared(ctx context.Context, g *store.Graph, side store.Side) (shared []uint32, counts []uint64, err error) {
	var mids rows
	mids.offsets, mids.neighbors = g.Adjacency(side.Other())
	n := g.NumNodes(side)
	shared = large.Make[uint32](n * n)
	counts = make([]uint64, n)
	observer := store.ObserverFrom(ctx)
	var done atomic.Int64
	err = parallel.Each(ctx, n, func(u int) {
		row := shared[u*n : (u+1)*n]
		for _, mid := range g.Neighbors(side, uint32(u)) {
			for _, w := range mids.row(mid) {
				row[w]++
			}
		}
		row[u] = 0
		var butterflies uint64
		for _, common := range row {
			butterflies += pairs(common)
		}
		counts[u] = butterflies
		observer.Progress("counting", done.Add(1), int64(n))
	})
	return shared, counts, err
}
