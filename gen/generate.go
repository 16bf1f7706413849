package gen

import (
	"context"
	"fmt"

	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/gen/internal/regen"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// Draw returns a random graph for a profile, with nodes labelled from "1" in
// ascending order of target degree. It is the graph that GenerateFrom stores.
func Draw(ctx context.Context, profile *Profile, options Options) (*store.Graph, error) {
	generator, err := options.generator()
	if err != nil {
		return nil, err
	}
	return drawNumbered(ctx, generator, profile)
}

// DrawPart is Draw with all the nodes but only a share of the edges, and with memory for only
// those. Parts count from 1. For one seed their union is the whole, and an edge may be in two.
// It takes ChungLu and BTER.
func DrawPart(ctx context.Context, profile *Profile, options Options, part, parts int) (*store.Graph, error) {
	generator, err := options.generator()
	if err != nil {
		return nil, err
	}
	generator, err = generator.Share(part, parts)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrOption, err)
	}
	return drawNumbered(ctx, generator, profile)
}

func drawNumbered(ctx context.Context, generator model.Generator, profile *Profile) (*store.Graph, error) {
	scaled, err := generator.Scaled(ctx, profile.unwrap())
	if err != nil {
		return nil, err
	}
	g, _, err := generator.Draw(ctx, scaled, nodeset.Numbered(scaled.Classes, [2]string{}))
	return g, err
}

// Generate stores, under a name and with its recipe, a random graph for the
// profile of a stored source. At scale 1 it has the source's nodes, each with
// its own degree as its target; at any other they are numbered. It counts the
// source if no results are saved, and otherwise reads its edges only for Planted.
func Generate(ctx context.Context, engine *query.Engine, source, name string, options Options) (store.Info, error) {
	generator, err := checkGenerate(ctx, engine, name, options)
	if err != nil {
		return store.Info{}, err
	}
	if source == name {
		return store.Info{}, fmt.Errorf("%q would be generated from itself; choose another name", name)
	}
	info, err := engine.Catalog().Info(ctx, source)
	if err == nil && generator.Scale >= 1 { // before the source is counted
		err = generator.Cost().Reserve(int64(info.Nodes[store.Left]+info.Nodes[store.Right]), int64(info.Edges))
	}
	if err != nil {
		return store.Info{}, err
	}
	err = engine.Catalog().Retry(ctx, func(ctx context.Context) error {
		from, err := regen.ReadSource(ctx, engine, source, generator)
		if err == nil {
			info, err = drawAndPut(ctx, engine.Catalog(), generator, from, name, options.Replace)
		}
		return err
	})
	return info, err
}

// GenerateFrom stores the graph that Draw gives, under a name and with its recipe.
func GenerateFrom(ctx context.Context, engine *query.Engine, profile *Profile, name string, options Options) (store.Info, error) {
	generator, err := checkGenerate(ctx, engine, name, options)
	if err != nil {
		return store.Info{}, err
	}
	return drawAndPut(ctx, engine.Catalog(), generator, &regen.Source{Profile: profile.unwrap()}, name, options.Replace)
}

func checkGenerate(ctx context.Context, engine *query.Engine, name string, options Options) (model.Generator, error) {
	generator, err := options.generator()
	if err != nil {
		return generator, err
	}
	return generator, engine.Catalog().CanPut(ctx, name, options.Replace)
}

func drawAndPut(ctx context.Context, catalog *store.Catalog, generator model.Generator, source *regen.Source, name string, replace bool) (store.Info, error) {
	scaled, err := generator.Scaled(ctx, source.Profile)
	if err != nil {
		return store.Info{}, err
	}
	nodes := source.Nodes
	if nodes == nil {
		nodes = nodeset.Numbered(scaled.Classes, source.SideNames)
	}
	g, state, err := generator.DrawWithState(ctx, scaled, nodes)
	if err != nil {
		return store.Info{}, err
	}
	recipe := generator.Recipe
	recipe.Source = source.Version
	return catalog.Put(ctx, name, g, store.PutOptions{Replace: replace, Expect: source.Expect, Recipe: &recipe, State: state})
}
