package gen

import (
	"bytes"
	"context"
	"fmt"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A regenerator takes graphs one at a time, sources first.
type regenerator struct {
	engine *query.Engine
	RegenOptions
	// foreseen holds what a dry run would have made of the graphs that others follow.
	foreseen map[string]*store.Graph
}

// A job is the regeneration of one graph.
type job struct {
	method
	engine *query.Engine
	info   store.Info
	from   *basis
}

// An outcome is a graph's next revision: a patch, or a whole graph where a
// patch cannot do.
type outcome struct {
	Regeneration
	patch  store.Patch
	before *store.Graph // what the patch applies to, if that was loaded
	graph  *store.Graph
	state  []byte
}

func (r *regenerator) regenerate(ctx context.Context, name string, foresee bool) (Regeneration, error) {
	j := &job{engine: r.engine}
	var err error
	if j.info, err = r.engine.Catalog().Info(ctx, name); err != nil {
		return Regeneration{}, err
	}
	if err = r.allow(j.info); err != nil {
		return Regeneration{}, err
	}
	if j.method, err = methodOf(j.info.Recipe); err != nil {
		return Regeneration{}, err
	}
	if r.Profile != nil {
		j.Scale = 1
	}
	afresh := r.Full || j.info.Edited
	if j.from, err = r.basisOf(ctx, j, afresh); err != nil {
		return Regeneration{}, err
	}
	var out *outcome
	switch {
	case j.from == nil:
	case afresh || j.follow == nil:
		out, err = j.redraw(ctx)
	default:
		out, err = j.advance(ctx)
	}
	switch {
	case err != nil:
		return Regeneration{}, err
	case out == nil:
		return Regeneration{Name: name, Kept: j.info.Edges}, nil
	case foresee:
		r.foreseen[name], err = j.patched(ctx, out)
	case !r.DryRun:
		if err = j.commit(ctx, out); err == nil && r.Profile != nil {
			noteNewProfile(store.ObserverFrom(ctx), j.info)
		}
	}
	return out.Regeneration, err
}

// noteNewProfile tells what a graph has given up for a profile.
func noteNewProfile(observer store.Observer, was store.Info) {
	if was.Source != "" {
		observer.Notice(fmt.Sprintf("%q now follows the profile, and no longer %q", was.Name, was.Source))
	}
	if was.Recipe.Scale != 1 {
		observer.Notice(fmt.Sprintf("%q now has the size of the profile: its scale is 1, and no longer %v", was.Name, was.Recipe.Scale))
	}
}

// basisOf returns what a graph should follow, or nil if it need not change.
func (r *regenerator) basisOf(ctx context.Context, j *job, afresh bool) (*basis, error) {
	info, labelled := j.info, j.Scale == 1
	if r.Profile != nil {
		return j.profileBasis(ctx, r.Profile, afresh)
	}
	if g := r.foreseen[info.Source]; g != nil {
		return basisOfGraph(ctx, g, labelled)
	}
	if info.Source == "" {
		if afresh {
			return j.storedBasis(ctx)
		}
		return nil, nil
	}
	source, err := r.engine.Catalog().Info(ctx, info.Source)
	switch {
	case err != nil:
		return nil, err
	case source.Version == info.Recipe.Source && !afresh:
		return nil, nil
	}
	from, err := readBasis(ctx, r.engine, info.Source, labelled)
	if err == nil && from.source.ID != info.Recipe.Source.ID {
		err = store.ErrConflict
	}
	return from, err
}

func basisOfGraph(ctx context.Context, g *store.Graph, withNodes bool) (*basis, error) {
	counts, err := query.Count(ctx, g)
	if err != nil {
		return nil, err
	}
	b, nodes := new(basis), new(roster)
	for _, side := range store.Sides() {
		b.sideNames[side], nodes.labels[side], nodes.degrees[side] = g.Labels(side).Name(), g.Labels(side), g.Degrees(side)
	}
	if withNodes {
		b.nodes = nodes
	}
	b.profile, err = ProfileOf(counts.Summary())
	return b, err
}

// redraw draws the graph afresh. It returns nil if that changes nothing.
func (j *job) redraw(ctx context.Context) (*outcome, error) {
	g, state, err := j.drawFrom(ctx, j.from)
	if err != nil {
		return nil, err
	}
	var old *store.Graph
	var oldState []byte
	err = viewAt(ctx, j.engine, j.info, func(v *store.View) (err error) {
		if oldState, err = v.State(); err == nil {
			old, err = v.Graph()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	kept, same, err := overlap(ctx, old, g)
	if err != nil {
		return nil, err
	}
	if same && !j.info.Edited && *j.recipe(j.from.source) == *j.info.Recipe && bytes.Equal(state, oldState) {
		return nil, nil
	}
	return &outcome{Regeneration: Regeneration{j.info.Name, kept, g.NumEdges() - kept, old.NumEdges() - kept}, graph: g, state: state}, nil
}

// patched returns the graph of an outcome, or nil if its patch is empty.
func (j *job) patched(ctx context.Context, out *outcome) (*store.Graph, error) {
	if out.graph != nil || out.patch.Empty() {
		return out.graph, nil
	}
	if out.before == nil {
		err := viewAt(ctx, j.engine, j.info, func(v *store.View) (err error) {
			out.before, err = v.Graph()
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return out.before.Apply(out.patch)
}

// sweeping reports whether a patch touches so much of a large graph that it is
// written out whole, in bounded transactions, instead of being edited in one.
func (out *outcome) sweeping() bool { return out.Added+out.Removed > max(out.Kept/16, 50_000) }

func (j *job) commit(ctx context.Context, out *outcome) error {
	expect, recipe := j.from.expect(), j.recipe(j.from.source)
	if out.graph == nil && !out.sweeping() {
		_, err := j.engine.Apply(ctx, j.info.Name, j.info.Version, out.before,
			store.Change{Patch: out.patch, Expect: append(expect, j.info.Version), Recipe: recipe, State: out.state})
		return err
	}
	g, err := j.patched(ctx, out)
	if err != nil {
		return err
	}
	_, err = j.engine.Catalog().Put(ctx, j.info.Name, g,
		store.PutOptions{Replaces: j.info.Version, Expect: expect, Origin: j.info.Origin, Recipe: recipe, State: out.state})
	if err == nil && j.info.Counted {
		_, _, err = j.engine.Summary(ctx, j.info.Name)
	}
	return err
}
