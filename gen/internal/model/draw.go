package model

import (
	"context"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/store"
)

// A drawRequest asks a model for a fresh graph.
type drawRequest struct {
	recipe  store.Recipe
	seed    rng.Seed
	profile *profile.Profile // at the scale of the graph
	order   [2][]uint32      // the node of each rank
	share   chunglu.Share
}

// degreesByRank returns the target degrees in ascending order.
func (r *drawRequest) degreesByRank() [2][]uint32 {
	return [2][]uint32{r.profile.Classes[store.Left].Expand(), r.profile.Classes[store.Right].Expand()}
}

// toNodes turns edges between ranks into edges between nodes, in place. A model
// that works on ranks cannot depend on how the nodes are numbered.
func (r *drawRequest) toNodes(edges []store.Edge) [][]store.Edge {
	for i, e := range edges {
		edges[i] = store.Edge{Left: r.order[store.Left][e.Left], Right: r.order[store.Right][e.Right]}
	}
	return [][]store.Edge{edges}
}

// Draw returns a graph for a scaled profile, on nodes that have its degrees.
func (g Generator) Draw(ctx context.Context, p *profile.Profile, nodes *nodeset.Set) (*store.Graph, Data, error) {
	store.ObserverFrom(ctx).Progress("drawing", 0, int64(p.Edges()))
	request := &drawRequest{recipe: g.withDefaults(), seed: g.branch(drawBranch), profile: p, share: g.share}
	for _, side := range store.Sides() {
		order, err := degrees.Order(ctx, g.branch(orderBranch).Sub(uint64(side)), nodes.Labels[side], nodes.Degrees[side], p.Classes[side])
		if err != nil {
			return nil, nil, err
		}
		request.order[side] = order
	}
	edges, data, err := g.row.draw(ctx, request)
	if err != nil {
		return nil, nil, err
	}
	graph, err := store.NewGraph(nodes.Labels[store.Left], nodes.Labels[store.Right], edges...)
	large.Free(edges...)
	return graph, data, err
}

// DrawWithState is Draw for a graph that will be stored with its encoded State.
func (g Generator) DrawWithState(ctx context.Context, p *profile.Profile, nodes *nodeset.Set) (*store.Graph, []byte, error) {
	graph, data, err := g.Draw(ctx, p, nodes)
	if err != nil {
		return nil, nil, err
	}
	state, err := NewState(p.Unscaled(), nodes).Encode(data)
	return graph, state, err
}
