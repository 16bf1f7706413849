package regen

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A Source is what a graph is generated from.
type Source struct {
	Profile   *profile.Profile
	Nodes     *nodeset.Set // nil at a scale other than 1, and for a profile alone
	SideNames [2]string
	Version   store.Version // for the recipe; zero for a profile alone
	// Expect holds the version too if that is in the catalog, and so could change.
	Expect []store.Version
}

// ReadSource reads one version of a stored graph, or returns an ErrConflict. It
// counts the graph if no results are saved, and otherwise reads no edge.
func ReadSource(ctx context.Context, engine *query.Engine, name string, scale float64) (*Source, error) {
	summary, info, err := engine.Summary(ctx, name)
	if err != nil {
		return nil, err
	}
	s := &Source{SideNames: info.SideNames, Version: info.Version, Expect: []store.Version{info.Version}}
	s.Profile, err = profile.Of(summary)
	if err != nil || scale != 1 {
		return s, err
	}
	s.Nodes = new(nodeset.Set)
	g := graphVersion{info, engine.Catalog()}
	var group errgroup.Group
	for _, side := range store.Sides() {
		group.Go(func() (err error) {
			s.Nodes.Labels[side], err = readFromView(ctx, g, func(v *store.View) (*store.Labels, error) { return v.Labels(side) })
			return err
		})
		group.Go(func() (err error) {
			s.Nodes.Degrees[side], err = readFromView(ctx, g, func(v *store.View) ([]uint32, error) { return v.Degrees(side) })
			return err
		})
	}
	return s, group.Wait()
}

// SourceOf is ReadSource for a graph in memory.
func SourceOf(ctx context.Context, g *store.Graph, scale float64) (*Source, error) {
	counts, err := query.Count(ctx, g)
	if err != nil {
		return nil, err
	}
	s, nodes := new(Source), new(nodeset.Set)
	for _, side := range store.Sides() {
		s.SideNames[side] = g.Labels(side).Name()
		nodes.Labels[side], nodes.Degrees[side] = g.Labels(side), g.Degrees(side)
	}
	if scale == 1 {
		s.Nodes = nodes
	}
	s.Profile, err = profile.Of(counts.Summary())
	return s, err
}
