package gen

import (
	"context"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/store"
)

// chungLuEdgeBytes covers the pairs and the two sorts that make a graph of them.
const chungLuEdgeBytes = 16

func drawChungLu(ctx context.Context, t *target) ([][]store.Edge, memory, error) {
	edges, err := chunglu.Draw(ctx, drawSeed(t.Seed), t.degreesByRank(), t.order)
	return [][]store.Edge{edges}, nil, err
}

func followChungLu(ctx context.Context, m *move) (edgeset.Change, memory, error) {
	change, err := chunglu.Follow(ctx, m.round, m.graph, chunglu.NewField(m.from.degrees), chunglu.NewField(m.to.degrees))
	return change, nil, err
}
