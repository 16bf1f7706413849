package query

import (
	"context"

	"github.com/bgq/bgq/store"
)

// nestingResult holds the nesting of the left side and of the right.
var nestingResult = &result{name: "nodf", length: realsLength(2), holdsReals: true,
	compute: func(ctx context.Context, t *table) ([]uint32, error) {
		left, right := nesting(ctx, t.graph, store.Left), nesting(ctx, t.graph, store.Right)
		return realNumbers(left, right), ctx.Err()
	},
}

// nodf is 100 times the mean nesting of the pairs of some sides (Almeida-Neto et al., 2008).
func nodf(sides ...store.Side) func(GraphRow) float64 {
	return func(g GraphRow) float64 {
		var sum, pairs float64
		for _, side := range sides {
			sum += nestingResult.realAt(g.table, int(side))
			pairs += g.pairs(side)
		}
		return 100 * share(sum, pairs)
	}
}

// nesting sums, over a side's pairs of unequal degrees, the share of the lesser node's
// neighbours that the other has too. It lists no pair: going by falling degree, each
// neighbour counts the higher nodes that it is joined to.
func nesting(ctx context.Context, g *store.Graph, side store.Side) (sum float64) {
	var byDegree [][]uint32
	for node, degree := range g.Degrees(side) {
		for len(byDegree) <= int(degree) {
			byDegree = append(byDegree, nil)
		}
		byDegree[degree] = append(byDegree[degree], uint32(node))
	}
	higher := make([]uint32, g.NumNodes(side.Other()))
	var edges int64
	for degree := len(byDegree) - 1; degree > 0 && ctx.Err() == nil; degree-- {
		var shared uint64
		for _, node := range byDegree[degree] {
			for _, neighbor := range g.Neighbors(side, node) {
				shared += uint64(higher[neighbor])
			}
		}
		for _, node := range byDegree[degree] {
			for _, neighbor := range g.Neighbors(side, node) {
				higher[neighbor]++
			}
		}
		sum += float64(shared) / float64(degree)
		edges += int64(degree * len(byDegree[degree]))
		store.ObserverFrom(ctx).Progress("nesting", edges, int64(g.NumEdges()))
	}
	return sum
}
