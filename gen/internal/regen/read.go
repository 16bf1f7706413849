package regen

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// inputs are what read gives, but for the nodes.
type inputs struct {
	graph     graphVersion
	current   bool             // the graph needs no change, and nothing below is set
	afresh    bool             // it is to be drawn afresh
	generator model.Generator  // of its next recipe
	profile   *profile.Profile // the source's, at that recipe's scale
	state     *model.State     // the graph's; nil if afresh
	expect    []store.Version  // as in Source
}

// read gets what the later steps need from the catalog, except for edges. The nodes
// come apart from the rest, since they are large and only match needs them.
func read(ctx context.Context, engine *query.Engine, name string, options Options, dryRunSource *store.Graph) (inputs, nodeLists, error) {
	in, err := readRecipe(ctx, engine.Catalog(), name, options)
	if err != nil {
		return in, nodeLists{}, err
	}
	source, err := readChangedSource(ctx, engine, in, options, dryRunSource)
	if err != nil || source == nil {
		return inputs{graph: in.graph, current: true}, nodeLists{}, err
	}
	in.generator.Source, in.expect = source.Version, source.Expect
	in.profile, err = in.generator.Scaled(ctx, source.Profile)
	if err != nil {
		return in, nodeLists{}, err
	}
	nodes := nodeLists{source: source.Nodes, classes: in.profile.Classes, sideNames: source.SideNames}
	err = in.graph.view(ctx, func(v *store.View) (err error) {
		switch {
		case !in.afresh:
			in.state, nodes.old, err = readStateAndNodes(v, source)
		case options.Profile != nil:
			nodes.old, err = readNodesForProfile(v, options.forces(in.graph.Info))
		}
		return err
	})
	return in, nodes, err
}

func readRecipe(ctx context.Context, catalog *store.Catalog, name string, options Options) (inputs, error) {
	info, err := catalog.Info(ctx, name)
	if err == nil {
		err = options.allow(info)
	}
	if err != nil {
		return inputs{}, err
	}
	generator, err := model.NewGenerator(*info.Recipe)
	if err != nil {
		return inputs{}, fmt.Errorf("this bgq cannot follow its recipe, for the model %q; upgrade bgq", info.Recipe.Model)
	}
	if options.Profile != nil {
		generator.Scale = 1
	}
	return inputs{graph: graphVersion{info, catalog}, afresh: options.forces(info) || !generator.CanFollow(), generator: generator}, nil
}

// readChangedSource returns what a graph should follow, or nil if it need not change.
func readChangedSource(ctx context.Context, engine *query.Engine, in inputs, options Options, dryRunSource *store.Graph) (*Source, error) {
	g := in.graph
	forced := options.forces(g.Info)
	switch {
	case options.Profile != nil:
		if !forced && g.Recipe.Source.ID == 0 && g.Recipe.Scale == 1 {
			state, err := readFromView(ctx, g, model.ReadState)
			if err != nil || state.Profile.Equal(options.Profile) {
				return nil, err
			}
		}
		return &Source{Profile: options.Profile, SideNames: g.SideNames}, nil
	case dryRunSource != nil:
		return SourceOf(ctx, dryRunSource, in.generator)
	case g.Source == "" && forced:
		return readFromView(ctx, g, readSourceFromState)
	case g.Source == "":
		return nil, nil
	}
	info, err := g.catalog.Info(ctx, g.Source)
	if err != nil || info.Version == g.Recipe.Source && !forced {
		return nil, err
	}
	source, err := ReadSource(ctx, engine, g.Source, in.generator)
	if err == nil && source.Version.ID != g.Recipe.Source.ID {
		return nil, store.ErrConflict
	}
	return source, err
}

// readSourceFromState returns what a graph without a source in the catalog has kept
// of it. At scale 1 that includes its nodes, which nothing else could give back.
func readSourceFromState(v *store.View) (*Source, error) {
	state, err := model.ReadState(v)
	if err != nil {
		return nil, err
	}
	info := v.Info()
	source := &Source{Profile: state.Profile, SideNames: info.SideNames, Version: info.Recipe.Source}
	if info.Recipe.Scale == 1 {
		source.Nodes, err = readNodesWithTargets(v, state.Degrees)
	}
	return source, err
}

// readStateAndNodes leaves out the labels of a side if their digest shows that the
// source begins with them, as one does that has only been updated.
func readStateAndNodes(v *store.View, source *Source) (*model.State, *nodeset.Set, error) {
	info := v.Info()
	var digests [2]*uint64 // of the source's first labels, where it could begin with the graph's
	var group sync.WaitGroup
	for _, side := range store.Sides() {
		if source.Nodes != nil && source.SideNames[side] == info.SideNames[side] && source.Nodes.Labels[side].Len() >= info.Nodes[side] {
			group.Go(func() { digests[side] = new(nodeset.Digest(source.Nodes.Labels[side], info.Nodes[side])) })
		}
	}
	state, err := model.ReadState(v)
	group.Wait()
	if err != nil {
		return nil, nil, err
	}
	nodes := &nodeset.Set{Degrees: state.Degrees}
	for _, side := range store.Sides() {
		if info.Nodes[side] != len(state.Degrees[side]) {
			return nil, nil, model.ErrState
		}
		if digests[side] != nil && *digests[side] == state.Digests[side] {
			continue
		}
		nodes.Labels[side], err = v.Labels(side)
		if err != nil {
			return nil, nil, err
		}
	}
	return state, nodes, nil
}

// readNodesForProfile returns the nodes of a graph that is to be drawn afresh for a
// new profile. If that is forced, their degrees stand in for an unreadable state.
func readNodesForProfile(v *store.View, forced bool) (*nodeset.Set, error) {
	state, err := model.ReadState(v)
	if err == nil {
		return readNodesWithTargets(v, state.Degrees)
	}
	if !forced || !errors.Is(err, model.ErrState) {
		return nil, err
	}
	var degrees [2][]uint32
	for _, side := range store.Sides() {
		degrees[side], err = v.Degrees(side)
		if err != nil {
			return nil, err
		}
	}
	return readNodesWithTargets(v, degrees)
}

// readNodesWithTargets leaves out the nodes that edits have added.
func readNodesWithTargets(v *store.View, targets [2][]uint32) (*nodeset.Set, error) {
	nodes := &nodeset.Set{Degrees: targets}
	for _, side := range store.Sides() {
		n := len(targets[side])
		labels, err := v.Labels(side)
		switch {
		case err != nil:
		case labels.Len() < n:
			err = model.ErrState
		case labels.Len() > n:
			labels, err = store.NewLabels(labels.Name(), nodeset.LabelsFrom(labels, 0)[:n])
		}
		if err != nil {
			return nil, err
		}
		nodes.Labels[side] = labels
	}
	return nodes, nil
}
