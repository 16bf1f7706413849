package gen

import (
	"context"
	"errors"
	"slices"

	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// Fit takes a few seconds at most on a graph within both of these.
const (
	quickFitEdges        = 100_000
	quickFitCaterpillars = 20_000_000
)

// StudyOptions say which graphs a study generates, and how it stores them.
type StudyOptions struct {
	// Models are by default ChungLu and BTER, and Fit where that is quick.
	Models []Model
	Seed   uint64
	// Replace allows other graphs that have the study's names to be overwritten,
	// and has the study's own drawn afresh if they have been regenerated.
	Replace bool
	// Origin says where the graph came from, as in store.PutOptions.
	Origin string
}

// Study prepares the paper's experiment: it stores a graph under a name and
// generates NAME-MODEL for each model. It returns all these names, the source's
// first. Whatever is already stored as it would store it is used again, and if
// any name is taken by something else it writes nothing. A graph that has its
// recipe but came to it by regeneration is used with a notice, unless replaced.
func Study(ctx context.Context, engine *query.Engine, name string, g *store.Graph, options StudyOptions) ([]string, error) {
	if len(options.Models) == 0 {
		options.Models = defaultModels(g)
	}
	names, optionsOf := []string{name}, map[string]Options{}
	for _, m := range options.Models {
		o := Options{Model: m, Seed: options.Seed, Replace: options.Replace}
		generator, err := o.generator()
		if err != nil {
			return nil, err
		}
		generated := name + "-" + generator.Model
		if !slices.Contains(names, generated) {
			names = append(names, generated)
			optionsOf[generated] = o
		}
	}
	catalog := engine.Catalog()
	source, err := storedCopy(ctx, catalog, name, g)
	if err == nil && source.ID == 0 {
		err = catalog.CanPut(ctx, name, options.Replace)
	}
	if err != nil {
		return nil, err
	}
	var missing []string
	for _, generated := range names[1:] {
		needed, err := needsGenerating(ctx, catalog, source, generated, optionsOf[generated])
		if err != nil {
			return nil, err
		}
		if needed {
			missing = append(missing, generated)
		}
	}
	if source.ID == 0 {
		if _, err := catalog.Put(ctx, name, g, store.PutOptions{Replace: options.Replace, Origin: options.Origin}); err != nil {
			return nil, err
		}
	}
	for _, generated := range missing {
		if _, err := Generate(ctx, engine, name, generated, optionsOf[generated]); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// needsGenerating reports whether a study must generate a graph under a name, and
// fails if it may not. The source is zero if it is yet to be stored.
func needsGenerating(ctx context.Context, catalog *store.Catalog, source store.Version, name string, options Options) (bool, error) {
	generator, err := options.generator()
	if err != nil {
		return false, err
	}
	generator.Source = source
	info, err := infoOrZero(ctx, catalog, name)
	if err != nil {
		return false, err
	}
	if source.ID == 0 || info.Recipe == nil || info.Edited || *info.Recipe != generator.Recipe {
		return true, catalog.CanPut(ctx, name, options.Replace)
	}
	var fresh bool
	err = catalog.View(ctx, name, func(v *store.View) error {
		state, err := model.ReadState(v)
		fresh = err == nil && state.Rounds == 0
		return err
	})
	if fresh || err != nil && !errors.Is(err, model.ErrState) {
		return false, err
	}
	if !options.Replace {
		message.Noticef(ctx, "%q was regenerated from an earlier graph, so it is not what its seed gives; draw it afresh with %v", name, message.Replace)
	}
	return options.Replace, nil
}

func defaultModels(g *store.Graph) []Model {
	if g.NumEdges() > quickFitEdges {
		return []Model{ChungLu, BTER}
	}
	lefts, rights, caterpillars := g.Degrees(store.Left), g.Degrees(store.Right), 0
	for e := range g.Edges() {
		caterpillars += int(lefts[e.Left]-1) * int(rights[e.Right]-1)
	}
	if caterpillars > quickFitCaterpillars {
		return []Model{ChungLu, BTER}
	}
	return []Model{ChungLu, BTER, Fit}
}

// infoOrZero is Catalog.Info with a zero Info in place of an error for a free name.
func infoOrZero(ctx context.Context, catalog *store.Catalog, name string) (store.Info, error) {
	if err := catalog.CanPut(ctx, name, false); !errors.Is(err, store.ErrExists) {
		return store.Info{}, err
	}
	return catalog.Info(ctx, name)
}

// storedCopy returns the version of the graph of that name if it has just the
// nodes and edges of g, and otherwise zero.
func storedCopy(ctx context.Context, catalog *store.Catalog, name string, g *store.Graph) (store.Version, error) {
	info, err := infoOrZero(ctx, catalog, name)
	if err != nil || info.ID == 0 || info.Edges != g.NumEdges() {
		return store.Version{}, err
	}
	stored, info, err := catalog.Load(ctx, name)
	if err != nil {
		return store.Version{}, err
	}
	if _, same, err := edgeset.Overlap(ctx, stored, g); err != nil || !same {
		return store.Version{}, err
	}
	return info.Version, nil
}
