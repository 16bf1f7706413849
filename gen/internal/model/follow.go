package model

import (
	"context"

	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/store"
)

// A Target is a profile at the scale of a graph, and each node's degree in it.
type Target struct {
	Profile *profile.Profile
	Degrees [2][]uint32
}

// A followRequest asks a model to take its graph from one target to another. Both
// cover the same nodes, with a degree of 0 for those that are yet to come or are
// leaving. The model may overwrite the old degrees.
type followRequest struct {
	recipe   store.Recipe
	seed     rng.Seed // the one that the graph was drawn with
	round    rng.Seed // differs from one request for a graph to the next
	graph    edgeset.Graph
	data     []byte // the model's own, encoded
	from, to Target
}

// CanFollow reports whether the model can keep edges. If not, only Draw serves.
func (g Generator) CanFollow() bool { return g.row.follow != nil }

// FollowsLocally reports whether, for a small change, Follow is quick and reads
// little of the graph.
func (g Generator) FollowsLocally() bool { return g.row.local }

// Follow returns the exact change that takes a graph, which has the old state and
// scale, to a target whose new nodes come last. It overwrites the old degrees.
func (g Generator) Follow(ctx context.Context, graph edgeset.Graph, old *State, oldScale float64, to Target) (edgeset.Change, Data, error) {
	oldProfile, err := old.Profile.Scaled(store.WithObserver(ctx, nil), oldScale)
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	from := Target{Profile: oldProfile}
	for side, degrees := range old.Degrees {
		from.Degrees[side] = append(degrees, make([]uint32, len(to.Degrees[side])-len(degrees))...)
	}
	change, data, err := g.row.follow(ctx, &followRequest{
		recipe: g.withDefaults(), seed: g.branch(drawBranch), round: g.branch(roundBranch).Sub(old.Rounds),
		graph: graph, data: old.data, from: from, to: to,
	})
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	return change.Exact(graph), data, ctx.Err()
}
