package gen

import (
	"context"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/store"
)

func drawChungLu(ctx context.Context, t *target) ([][]store.Edge, memory, error) {
	edges, err := chunglu.Draw(ctx, drawSeed(t.Seed), t.degreesByRank(), t.order)
	return [][]store.Edge{edges}, nil, err
}

func followChungLu(ctx context.Context, m *move) (edgeset.Change, memory, error) {
	from, to := chunglu.NewField(m.from.degrees, m.from.profile.edges()), chunglu.NewField(m.to.degrees, m.to.profile.edges())
	change, err := chunglu.Follow(ctx, m.round, m.graph, from, to)
	return change, nil, err
}
