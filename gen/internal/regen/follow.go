package regen

import (
	"bytes"
	"cmp"
	"context"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// A change is small if it moves at most one edge end for so many edges. Reading
// the neighbourhoods that its patch needs is then quicker, and locks the file no
// longer, than loading the graph.
const edgesPerSmallChange = 30

// followCost is that of a change that is not small, with the graph, which it reads at random.
var followCost = memory.Cost{Node: 96, Edge: 24, Spillable: 16}

// A Result is a gen.Regeneration.
type Result struct {
	Name                 string
	Kept, Added, Removed int
}

// A revision is what a graph is to become: by a patch, or whole where a patch
// cannot do.
type revision struct {
	Result
	old       graphVersion
	unchanged bool // there is nothing to write
	patch     store.Patch
	loaded    *store.Graph // old, if that had to be loaded
	whole     *store.Graph
	recipe    store.Recipe
	state     []byte
}

func unchanged(g graphVersion) *revision {
	return &revision{Result: Result{Name: g.Name, Kept: g.Edges}, old: g, unchanged: true}
}

// graph returns the revision as a graph in memory.
func (r *revision) graph(ctx context.Context) (g *store.Graph, err error) {
	if r.whole != nil {
		return r.whole, nil
	}
	g = r.loaded
	if g == nil {
		g, err = readFromView(ctx, r.old, (*store.View).Graph)
	}
	if err != nil {
		return nil, err
	}
	return g.Apply(r.patch)
}

// follow has the model take a graph to the mapped nodes and the new profile,
// keeping as many edges as it can. It overwrites the degrees of in.state.
func follow(ctx context.Context, in inputs, mapping [2]nodeMapping) (*revision, error) {
	if in.afresh {
		return drawAfresh(ctx, in, finalNodes(mapping))
	}
	next := &revision{old: in.graph, recipe: in.generator.Recipe}
	state := &model.State{Profile: in.profile.Unscaled(), Digests: in.state.Digests}
	for side, m := range mapping {
		next.patch.NewNodes[side], state.Degrees[side] = m.added, m.degrees
		for _, label := range m.added {
			state.Digests[side] = nodeset.ExtendDigest(state.Digests[side], label)
		}
	}
	small := onlyAdds(mapping) && degrees.Moved(in.state.Degrees, state.Degrees) <= in.graph.Edges/edgesPerSmallChange
	var err error
	if !small || !in.generator.FollowsLocally() {
		if err := followCost.Reserve(int64(len(state.Degrees[store.Left])+len(state.Degrees[store.Right])), int64(in.graph.Edges)); err != nil {
			return nil, err
		}
		next.loaded, err = readFromView(ctx, in.graph, (*store.View).Graph)
		if err != nil {
			return nil, err
		}
	}
	change, data, err := changeEdges(ctx, in, next.loaded, model.Target{Profile: in.profile, Degrees: state.Degrees})
	if err != nil {
		return nil, err
	}
	next.patch.Remove, next.patch.Add = change.Remove, change.Add
	next.Result = Result{in.graph.Name, in.graph.Edges - len(change.Remove), len(change.Add), len(change.Remove)}

	if !onlyAdds(mapping) {
		next.whole, mapping, err = renumber(next.loaded, next.patch, mapping)
		if err != nil {
			return nil, err
		}
		state = model.NewState(state.Profile, finalNodes(mapping))
		if data != nil {
			data.Renumber([2][]uint32{mapping[store.Left].numbers, mapping[store.Right].numbers})
		}
	}
	state.Rounds = in.state.Rounds + 1
	next.state, err = state.Encode(data)
	return next, err
}

// changeEdges asks the model for its change. Unless the graph is loaded, the model
// reads only the neighbourhoods that it needs.
func changeEdges(ctx context.Context, in inputs, loaded *store.Graph, to model.Target) (change edgeset.Change, data model.Data, err error) {
	oldScale := in.graph.Recipe.Scale
	if loaded != nil {
		return in.generator.Follow(ctx, loaded, in.state, oldScale, to)
	}
	err = in.graph.view(ctx, func(v *store.View) (err error) {
		g := &lazyGraph{view: v, nodes: in.graph.Nodes}
		change, data, err = in.generator.Follow(ctx, g, in.state, oldScale, to)
		return cmp.Or(g.err, err)
	})
	return change, data, err
}

// renumber returns a graph after a patch and without the nodes that leave, which
// then have no edges, and the mapping with the labels and numbers of both sides.
func renumber(old *store.Graph, patch store.Patch, mapping [2]nodeMapping) (*store.Graph, [2]nodeMapping, error) {
	patched, err := old.Apply(patch)
	if err != nil {
		return nil, mapping, err
	}
	for _, side := range store.Sides() {
		m := &mapping[side]
		if m.labels == nil {
			m.labels = patched.Labels(side)
			m.numbers = nodeset.NumbersIn(m.labels, m.labels)
		}
	}
	left, right := mapping[store.Left], mapping[store.Right]
	edges := large.Spillable[store.Edge](patched.NumEdges())[:0]
	for e := range patched.Edges() {
		edges = append(edges, store.Edge{Left: left.numbers[e.Left], Right: right.numbers[e.Right]})
	}
	g, err := store.NewGraph(left.labels, right.labels, edges)
	return g, mapping, err
}

// drawAfresh draws a whole graph, and counts the edges that it shares with the old.
func drawAfresh(ctx context.Context, in inputs, nodes *nodeset.Set) (*revision, error) {
	g, state, err := in.generator.DrawWithState(ctx, in.profile, nodes)
	if err != nil {
		return nil, err
	}
	old, err := readFromView(ctx, in.graph, (*store.View).Graph)
	if err != nil {
		return nil, err
	}
	kept, same, err := edgeset.Overlap(ctx, old, g)
	if err != nil {
		return nil, err
	}
	if same && !in.graph.Edited && in.generator.Recipe == *in.graph.Recipe {
		oldState, err := readFromView(ctx, in.graph, (*store.View).State)
		if err != nil || bytes.Equal(state, oldState) {
			return unchanged(in.graph), err
		}
	}
	result := Result{in.graph.Name, kept, g.NumEdges() - kept, old.NumEdges() - kept}
	return &revision{Result: result, old: in.graph, whole: g, recipe: in.generator.Recipe, state: state}, nil
}
