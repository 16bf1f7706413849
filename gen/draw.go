package gen

import (
	"context"

	"github.com/bgq/bgq/gen/internal/chunk"
	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/store"
)

// The branches of a graph's seed.
const (
	orderBranch = iota
	drawBranch
	roundBranch
	trialBranch
)

// nodeBytes is the least memory that drawing a graph takes for each node.
const nodeBytes = 48

// A roster lists the nodes of a graph with their target degrees.
type roster struct {
	labels  [2]*store.Labels
	degrees [2][]uint32
}

// A target is what a model draws for.
type target struct {
	Options
	profile *Profile    // at the scale of the graph
	order   [2][]uint32 // the node of each rank
}

func drawSeed(seed uint64) chunk.Seed { return chunk.Seed(seed).Sub(drawBranch) }

// degreesByRank returns the target degrees in ascending order.
func (t *target) degreesByRank() [2][]uint32 {
	return [2][]uint32{t.profile.classes[store.Left].Expand(), t.profile.classes[store.Right].Expand()}
}

// toNodes turns edges between ranks into edges between nodes, in place. A model
// that works on ranks cannot depend on how the nodes are numbered.
func (t *target) toNodes(edges []store.Edge) [][]store.Edge {
	for i, e := range edges {
		edges[i] = store.Edge{Left: t.order[store.Left][e.Left], Right: t.order[store.Right][e.Right]}
	}
	return [][]store.Edge{edges}
}

// Draw returns a random graph for a profile, with nodes labelled from "1" in
// ascending order of target degree. It is the graph that GenerateFrom stores.
func Draw(ctx context.Context, profile *Profile, options Options) (*store.Graph, error) {
	m, err := options.resolve()
	if err != nil {
		return nil, err
	}
	scaled, err := m.scale(ctx, profile)
	if err != nil {
		return nil, err
	}
	g, _, err := m.build(ctx, scaled, numbered(scaled, [2]string{}))
	return g, err
}

// scale returns the profile at the method's scale, if such a graph fits in memory.
func (m method) scale(ctx context.Context, profile *Profile) (*Profile, error) {
	scaled, err := profile.scaled(ctx, m.Scale)
	if err != nil {
		return nil, err
	}
	lefts, rights := scaled.classes[store.Left].Nodes(), scaled.classes[store.Right].Nodes()
	return scaled, store.CheckSize(int64(lefts), int64(rights), int64(scaled.edges()), m.bytes(scaled))
}

func (m method) bytes(p *Profile) int64 {
	return int64(p.edges())*m.edgeBytes + int64(p.classes[store.Left].Nodes()+p.classes[store.Right].Nodes())*nodeBytes
}

func numbered(p *Profile, sideNames [2]string) *roster {
	r := new(roster)
	for side, classes := range p.classes {
		r.labels[side], r.degrees[side] = store.NumberedLabels(sideNames[side], classes.Nodes()), classes.Expand()
	}
	return r
}

// build draws a graph for a scaled profile on nodes that have its degrees.
func (m method) build(ctx context.Context, p *Profile, nodes *roster) (*store.Graph, memory, error) {
	store.ObserverFrom(ctx).Progress("drawing", 0, int64(p.edges()))
	t := &target{Options: m.Options, profile: p}
	for _, side := range store.Sides() {
		seed := chunk.Seed(m.Seed).Sub(orderBranch).Sub(uint64(side))
		var err error
		if t.order[side], err = degrees.Order(ctx, seed, nodes.labels[side], nodes.degrees[side], p.classes[side]); err != nil {
			return nil, nil, err
		}
	}
	edges, remembered, err := m.draw(ctx, t)
	if err != nil {
		return nil, nil, err
	}
	g, err := store.NewGraph(nodes.labels[store.Left], nodes.labels[store.Right], edges...)
	return g, remembered, err
}
