package gen

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bgq/bgq/gen/internal/wire"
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
	names, methods := []string{name}, []method{}
	for _, model := range options.Models {
		m, err := Options{Model: model, Seed: options.Seed, Replace: options.Replace}.resolve()
		if err != nil {
			return nil, err
		}
		if twin := name + "-" + string(m.name); !slices.Contains(names, twin) {
			names, methods = append(names, twin), append(methods, m)
		}
	}
	catalog := engine.Catalog()
	source, err := storedCopy(ctx, catalog, name, g)
	if err == nil && source == (store.Version{}) {
		err = catalog.CanPut(ctx, name, options.Replace)
	}
	var wanted []int
	for i, m := range methods {
		if err != nil {
			return nil, err
		}
		var needed bool
		if needed, err = m.needsTwin(ctx, engine, source, names[1+i]); needed {
			wanted = append(wanted, i)
		}
	}
	if err == nil && source.ID == 0 {
		_, err = catalog.Put(ctx, name, g, store.PutOptions{Replace: options.Replace, Origin: options.Origin})
	}
	for _, i := range wanted {
		if err == nil {
			_, err = Generate(ctx, engine, name, names[1+i], methods[i].Options)
		}
	}
	if err != nil {
		return nil, err
	}
	return names, nil
}

// needsTwin reports whether a study must generate a graph under a name, and
// fails if it may not. The source is zero if it is yet to be stored.
func (m method) needsTwin(ctx context.Context, engine *query.Engine, source store.Version, name string) (bool, error) {
	twin, err := find(ctx, engine.Catalog(), name)
	if err != nil {
		return false, err
	}
	if source.ID == 0 || twin.Recipe == nil || twin.Edited || *twin.Recipe != *m.recipe(source) {
		return true, engine.Catalog().CanPut(ctx, name, m.Replace)
	}
	var fresh bool
	err = engine.Catalog().View(ctx, name, func(v *store.View) error {
		s, _, err := readState(v)
		if fresh = err == nil && s.rounds == 0; errors.Is(err, wire.ErrDamaged) {
			return nil
		}
		return err
	})
	if err != nil || fresh {
		return false, err
	}
	if !m.Replace {
		store.ObserverFrom(ctx).Notice(fmt.Sprintf(
			"%q was regenerated from an earlier graph, so it is not what its seed gives; draw it afresh with --replace", name))
	}
	return m.Replace, nil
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

// find is Catalog.Info with a zero Info in place of an error for a free name.
func find(ctx context.Context, catalog *store.Catalog, name string) (store.Info, error) {
	if err := catalog.CanPut(ctx, name, false); !errors.Is(err, store.ErrExists) {
		return store.Info{}, err
	}
	return catalog.Info(ctx, name)
}

// storedCopy returns the version of the graph of that name if it has just the
// nodes and edges of g, and otherwise zero.
func storedCopy(ctx context.Context, catalog *store.Catalog, name string, g *store.Graph) (store.Version, error) {
	info, err := find(ctx, catalog, name)
	if err != nil || info.ID == 0 || info.Edges != g.NumEdges() {
		return store.Version{}, err
	}
	stored, info, err := catalog.Load(ctx, name)
	if err != nil {
		return store.Version{}, err
	}
	if _, same, err := overlap(ctx, stored, g); err != nil || !same {
		return store.Version{}, err
	}
	return info.Version, nil
}
