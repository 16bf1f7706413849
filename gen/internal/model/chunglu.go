package model

import (
	"context"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/store"
)

func drawChungLu(ctx context.Context, r *drawRequest) ([][]store.Edge, Data, error) {
	edges, err := chunglu.Draw(ctx, r.seed, r.degreesByRank(), r.order, r.share)
	return [][]store.Edge{edges}, nil, err
}

func followChungLu(ctx context.Context, r *followRequest) (edgeset.Change, Data, error) {
	from := chunglu.NewIntensities(r.from.Degrees, r.from.Profile.Edges())
	to := chunglu.NewIntensities(r.to.Degrees, r.to.Profile.Edges())
	change, err := chunglu.Follow(ctx, r.round, r.graph, from, to)
	return change, nil, err
}
