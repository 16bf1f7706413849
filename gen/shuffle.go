package gen

import (
	"context"

	"github.com/bgq/bgq/gen/internal/curveball"
	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/store"
)

// drawShuffle has no counterpart that follows: a graph that kept edges from an
// earlier draw would no longer be a uniform sample.
func drawShuffle(ctx context.Context, t *target) ([][]store.Edge, memory, error) {
	edges, err := fit.Realize(t.degreesByRank())
	if err != nil {
		return nil, nil, err
	}
	nodes := [2]int{len(t.order[store.Left]), len(t.order[store.Right])}
	if err := curveball.Shuffle(ctx, drawSeed(t.Seed), edges, nodes, curveball.Rounds(len(edges))); err != nil {
		return nil, nil, err
	}
	return t.toNodes(edges), nil, nil
}
