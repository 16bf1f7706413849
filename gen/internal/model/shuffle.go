package model

import (
	"context"

	"github.com/bgq/bgq/gen/internal/curveball"
	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/store"
)

// drawShuffle has no counterpart that follows: a graph that kept edges from an
// earlier draw would no longer be a uniform sample.
func drawShuffle(ctx context.Context, r *drawRequest) ([][]store.Edge, Data, error) {
	edges, err := fit.Realize(r.degreesByRank())
	if err != nil {
		return nil, nil, err
	}
	nodes := [2]int{len(r.order[store.Left]), len(r.order[store.Right])}
	if err := curveball.Shuffle(ctx, r.seed, edges, nodes, curveball.Rounds(len(edges))); err != nil {
		return nil, nil, err
	}
	return r.toNodes(edges), nil, nil
}
