package gen

import (
	"context"

	"github.com/bgq/bgq/gen/internal/chunk"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/store"
)

// A move asks a model to take its graph from one aim to another. Both cover the
// same nodes, with a degree of 0 for those that are yet to come or are leaving.
// The model may overwrite the old degrees.
type move struct {
	Options
	round    chunk.Seed // differs from one move of a graph to the next
	graph    edgeset.Graph
	memory   []byte
	from, to aim
}

// An aim is a profile at the scale of a graph, and each node's part in it.
type aim struct {
	profile *Profile
	degrees [2][]uint32
}

// patch returns the patch that takes a graph in a state, drawn at oldScale, to a
// scaled profile, and the model's new memory.
func (m method) patch(ctx context.Context, g edgeset.Graph, old *state, oldMemory []byte, oldScale float64, profile *Profile, nodes *lineup) (store.Patch, memory, error) {
	oldProfile, err := old.profile.scaled(store.WithObserver(ctx, nil), oldScale)
	if err != nil {
		return store.Patch{}, nil, err
	}
	step := &move{Options: m.Options, round: chunk.Seed(m.Seed).Sub(roundBranch).Sub(old.rounds), graph: g, memory: oldMemory,
		from: aim{profile: oldProfile}, to: aim{profile: profile}}
	var patch store.Patch
	for side, s := range nodes {
		step.from.degrees[side] = append(old.degrees[side], make([]uint32, len(s.newcomers))...)
		step.to.degrees[side], patch.NewNodes[side] = s.degrees, s.newcomers
	}
	change, remembered, err := m.follow(ctx, step)
	if err != nil {
		return store.Patch{}, nil, err
	}
	change = change.Exact(g)
	patch.Remove, patch.Add = change.Remove, change.Add
	return patch, remembered, ctx.Err()
}
