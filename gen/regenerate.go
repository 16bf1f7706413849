package gen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// ErrEdited is wrapped by the refusal to regenerate a graph that was changed by
// other means since it was generated.
var ErrEdited = errors.New("was edited since it was generated")

// RegenOptions say how to regenerate graphs.
type RegenOptions struct {
	// Full draws afresh from the recipe, giving what Generate would. A graph that
	// has no source keeps its labels.
	Full bool
	// Replace allows a graph that was edited to be drawn afresh, edits lost.
	Replace bool
	// DryRun reports what would change and leaves the graphs as they are.
	DryRun bool
	// Profile, unless nil, takes the place of the graph's source for good. It
	// is the target as it stands, so the graph's scale becomes 1.
	Profile *Profile
}

// A Regeneration counts the edges of a graph that were kept, added and removed.
type Regeneration struct {
	Name                 string
	Kept, Added, Removed int
}

// Regenerate brings generated graphs up to date with their sources, keeping as
// many edges as it can, and writes nothing to those that are current. It takes
// them in order of dependence and writes each whole or not at all. When one
// fails it skips those that depend on it and goes on; it then returns the first
// failure together with the graphs that it has done.
func Regenerate(ctx context.Context, engine *query.Engine, names []string, options RegenOptions) ([]Regeneration, error) {
	var graphs []store.Info
	for _, name := range names {
		info, err := engine.Catalog().Info(ctx, name)
		if err == nil {
			err = options.allow(info)
		}
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(graphs, func(other store.Info) bool { return other.Name == name }) {
			graphs = append(graphs, info)
		}
	}
	// In a damaged list, a source that cannot be read would pass for a removed one.
	all, err := engine.Catalog().List(ctx)
	if err != nil {
		return nil, err
	}
	return regenerateEach(ctx, engine, graphs, all, options)
}

// RegenerateAll is Regenerate for every generated graph in the catalog. It passes
// over the edited ones that it may not replace, and then returns an ErrEdited if
// any of them is out of date.
func RegenerateAll(ctx context.Context, engine *query.Engine, options RegenOptions) ([]Regeneration, error) {
	if options.Profile != nil {
		return nil, fmt.Errorf("%w: a new profile needs the names of the graphs that are to follow it", ErrOption)
	}
	all, err := engine.Catalog().List(ctx)
	if err != nil {
		return nil, err
	}
	var graphs, edited []store.Info
	for _, info := range all {
		if err := options.allow(info); err == nil {
			graphs = append(graphs, info)
		} else if errors.Is(err, ErrEdited) {
			edited = append(edited, info)
		}
	}
	done, err := regenerateEach(ctx, engine, graphs, all, options)
	for _, info := range edited {
		if err == nil && (info.Stale || options.Full) {
			err = options.allow(info)
		} else {
			store.ObserverFrom(ctx).Notice(fmt.Sprintf("passed over %q, which %v", info.Name, ErrEdited))
		}
	}
	return done, err
}

func (o RegenOptions) allow(info store.Info) error {
	switch {
	case info.Recipe == nil:
		return fmt.Errorf("%q was not generated, so it has no recipe to follow", info.Name)
	case info.Edited && !o.Replace:
		return fmt.Errorf("%q %w; draw it afresh and lose the edits with --replace", info.Name, ErrEdited)
	}
	return nil
}

func regenerateEach(ctx context.Context, engine *query.Engine, graphs, all []store.Info, options RegenOptions) ([]Regeneration, error) {
	sources := map[string]string{}
	for _, info := range all {
		sources[info.Name] = info.Source
	}
	depth := func(info store.Info) (n int) {
		for name := info.Source; name != "" && n < len(all); name = sources[name] {
			n++
		}
		return n
	}
	slices.SortStableFunc(graphs, func(a, b store.Info) int { return cmp.Compare(depth(a), depth(b)) })

	r := regenerator{engine: engine, RegenOptions: options, foreseen: map[string]*store.Graph{}}
	observer, done, undone := store.ObserverFrom(ctx), []Regeneration{}, map[string]bool{}
	var failure error
	for _, info := range graphs {
		if options.Profile == nil && undone[info.Source] {
			undone[info.Name] = true
			observer.Notice(fmt.Sprintf("skipped %q, since its source %q was not regenerated", info.Name, info.Source))
			continue
		}
		foresee := options.DryRun && slices.ContainsFunc(graphs, func(other store.Info) bool { return other.Source == info.Name })
		result, err := retry(ctx, func() (Regeneration, error) { return r.regenerate(ctx, info.Name, foresee) })
		if err == nil {
			if done = append(done, result); options.Profile == nil {
				noteSource(observer, info, all, done)
			}
			continue
		}
		undone[info.Name], err = true, fmt.Errorf("regenerating %q: %w", info.Name, err)
		if ctx.Err() != nil || errors.Is(err, store.ErrLocked) { // the rest would fare no better
			if failure != nil {
				observer.Notice(failure.Error())
			}
			return done, err
		}
		if failure != nil {
			observer.Notice(err.Error())
		}
		failure = cmp.Or(failure, err)
	}
	if len(undone) > 1 {
		failure = fmt.Errorf("%w\n%d of the %d graphs were not regenerated", failure, len(undone), len(graphs))
	}
	return done, failure
}

// noteSource tells why a regenerated graph may not be what its user expects.
func noteSource(observer store.Observer, info store.Info, all []store.Info, done []Regeneration) {
	switch source := info.Source; {
	case source == "" && info.Recipe.Source.ID != 0:
		observer.Notice(fmt.Sprintf("the source of %q was removed, so it follows its stored profile", info.Name))
	case stale(all, source) && !slices.ContainsFunc(done, func(d Regeneration) bool { return d.Name == source }):
		observer.Notice(fmt.Sprintf("%q stays stale until its source %q is regenerated too", info.Name, source))
	}
}

func stale(all []store.Info, name string) bool {
	return slices.ContainsFunc(all, func(info store.Info) bool { return info.Name == name && info.Stale })
}
