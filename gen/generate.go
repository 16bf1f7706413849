package gen

import (
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// Generate stores, under a name and with its recipe, a random graph for the
// profile of a stored source. At scale 1 it has the source's nodes, each with
// its own degree as its target; at any other they are numbered. It counts the
// source if no results are saved, and otherwise reads none of its edges.
func Generate(ctx context.Context, engine *query.Engine, source, name string, options Options) (store.Info, error) {
	m, err := checkGenerate(ctx, engine, name, options)
	if err != nil {
		return store.Info{}, err
	}
	if source == name {
		return store.Info{}, fmt.Errorf("%q would be generated from itself; choose another name", name)
	}
	return retry(ctx, func() (store.Info, error) {
		from, err := readBasis(ctx, engine, source, m.Scale == 1)
		if err != nil {
			return store.Info{}, err
		}
		return m.generate(ctx, engine, from, name)
	})
}

// GenerateFrom stores the graph that Draw gives, under a name and with its recipe.
func GenerateFrom(ctx context.Context, engine *query.Engine, profile *Profile, name string, options Options) (store.Info, error) {
	m, err := checkGenerate(ctx, engine, name, options)
	if err != nil {
		return store.Info{}, err
	}
	return m.generate(ctx, engine, &basis{profile: profile}, name)
}

func checkGenerate(ctx context.Context, engine *query.Engine, name string, options Options) (method, error) {
	m, err := options.resolve()
	if err != nil {
		return m, err
	}
	return m, engine.Catalog().CanPut(ctx, name, options.Replace)
}

func (m method) generate(ctx context.Context, engine *query.Engine, from *basis, name string) (store.Info, error) {
	g, s, err := m.drawFrom(ctx, from)
	if err != nil {
		return store.Info{}, err
	}
	return engine.Catalog().Put(ctx, name, g, store.PutOptions{Replace: m.Replace, Expect: from.expect(), Recipe: m.recipe(from.source), State: s})
}

// drawFrom returns a fresh graph and its encoded state.
func (m method) drawFrom(ctx context.Context, from *basis) (*store.Graph, []byte, error) {
	profile, err := m.scale(ctx, from.profile)
	if err != nil {
		return nil, nil, err
	}
	nodes := from.nodes
	if nodes == nil {
		nodes = numbered(profile, from.sideNames)
	}
	g, remembered, err := m.build(ctx, profile, nodes)
	if err != nil {
		return nil, nil, err
	}
	encoded, err := newState(from.profile, g, nodes.degrees, 0).encode(remembered)
	return g, encoded, err
}

func (m method) recipe(source store.Version) *store.Recipe {
	return &store.Recipe{Source: source, Model: string(m.name), Seed: m.Seed, Scale: m.Scale, Tolerance: m.Tolerance, Effort: m.Effort}
}

func methodOf(r *store.Recipe) (method, error) {
	m, err := Options{Model: Model(r.Model), Seed: r.Seed, Scale: r.Scale, Tolerance: r.Tolerance, Effort: r.Effort}.resolve()
	if err != nil {
		return m, fmt.Errorf("this bgq cannot follow its recipe, for the model %q; upgrade bgq", r.Model)
	}
	return m, nil
}

// A basis is what a graph is generated from.
type basis struct {
	profile   *Profile
	nodes     *roster // nil if the graph's nodes are numbered
	sideNames [2]string
	source    store.Version // zero for a profile alone
	removed   bool          // the source is no longer in the catalog
}

func (b *basis) expect() []store.Version {
	if b.source.ID == 0 || b.removed {
		return nil
	}
	return []store.Version{b.source}
}

// readBasis reads one revision of a stored source, or returns an ErrConflict.
func readBasis(ctx context.Context, engine *query.Engine, source string, withNodes bool) (*basis, error) {
	summary, info, err := engine.Summary(ctx, source)
	if err != nil {
		return nil, err
	}
	b := &basis{sideNames: info.SideNames, source: info.Version}
	if b.profile, err = ProfileOf(summary); err != nil || !withNodes {
		return b, err
	}
	b.nodes = new(roster)
	var group errgroup.Group
	for _, side := range store.Sides() {
		group.Go(func() error {
			return viewAt(ctx, engine, info, func(v *store.View) (err error) {
				b.nodes.labels[side], err = v.Labels(side)
				return err
			})
		})
		group.Go(func() error {
			return viewAt(ctx, engine, info, func(v *store.View) (err error) {
				b.nodes.degrees[side], err = v.Degrees(side)
				return err
			})
		})
	}
	return b, group.Wait()
}

// viewAt views a graph that must still be as info describes it.
func viewAt(ctx context.Context, engine *query.Engine, info store.Info, do func(*store.View) error) error {
	return engine.Catalog().View(ctx, info.Name, func(v *store.View) error {
		if now := v.Info(); now.Version != info.Version || (now.Recipe == nil) != (info.Recipe == nil) || now.Recipe != nil && *now.Recipe != *info.Recipe {
			return store.ErrConflict
		}
		return do(v)
	})
}

// retry starts work again for as long as other writers get in before it, within reason.
func retry[T any](ctx context.Context, work func() (T, error)) (T, error) {
	const attempts = 50
	for attempt := 1; ; attempt++ {
		result, err := work()
		if !errors.Is(err, store.ErrConflict) || attempt == attempts {
			return result, err
		}
		if attempt == 1 {
			store.ObserverFrom(ctx).Notice("another writer changed the graphs meanwhile; starting again")
		}
	}
}
