package regen

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/gen/internal/model"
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

// ReadProfile returns the profile of one version of a stored graph, or an ErrConflict.
// It counts the graph, and finds any communities, unless those are saved.
func ReadProfile(ctx context.Context, engine *query.Engine, name string, withCommunities bool, options ...query.Option) (*profile.Profile, store.Info, error) {
	summary, info, err := engine.Summary(ctx, name)
	if err != nil {
		return nil, info, err
	}
	p, err := profile.Of(summary)
	if err != nil || !withCommunities {
		return p, info, err
	}
	partition, err := engine.Partition(ctx, name, options...)
	if err != nil {
		return nil, info, err
	}
	if partition.Info.Version != info.Version {
		return nil, info, store.ErrConflict
	}
	p.Communities = profile.CommunitiesOf(partition)
	return p, info, nil
}

// ReadSource is ReadProfile with all else that a generator needs. Only for communities
// does it read the edges of a counted graph.
func ReadSource(ctx context.Context, engine *query.Engine, name string, generator model.Generator) (*Source, error) {
	p, info, err := ReadProfile(ctx, engine, name, generator.NeedsCommunities())
	if err != nil {
		return nil, err
	}
	s := &Source{Profile: p, SideNames: info.SideNames, Version: info.Version, Expect: []store.Version{info.Version}}
	if generator.Scale != 1 {
		return s, nil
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
func SourceOf(ctx context.Context, g *store.Graph, generator model.Generator) (*Source, error) {
	counts, err := query.Count(ctx, g)
	if err != nil {
		return nil, err
	}
	s, nodes := new(Source), new(nodeset.Set)
	for _, side := range store.Sides() {
		s.SideNames[side] = g.Labels(side).Name()
		nodes.Labels[side], nodes.Degrees[side] = g.Labels(side), g.Degrees(side)
	}
	if generator.Scale == 1 {
		s.Nodes = nodes
	}
	s.Profile, err = profile.Of(counts.Summary())
	if err != nil || !generator.NeedsCommunities() {
		return s, err
	}
	partition, err := query.PartitionOf(ctx, g)
	if err == nil {
		s.Profile.Communities = profile.CommunitiesOf(partition)
	}
	return s, err
}
