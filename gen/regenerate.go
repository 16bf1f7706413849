package gen

import (
	"context"
	"fmt"

	"github.com/bgq/bgq/gen/internal/regen"
	"github.com/bgq/bgq/query"
)

// ErrEdited is wrapped by the refusal to regenerate a graph that was changed by
// other means since it was generated.
var ErrEdited = regen.ErrEdited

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
	return regenerations(regen.Regenerate(ctx, engine, names, options.unwrap()))
}

// RegenerateAll is Regenerate for every generated graph in the catalog. It passes
// over the edited ones that it may not replace, and then returns an ErrEdited if
// any of them is out of date.
func RegenerateAll(ctx context.Context, engine *query.Engine, options RegenOptions) ([]Regeneration, error) {
	if options.Profile != nil {
		return nil, fmt.Errorf("%w: a new profile needs the names of the graphs that are to follow it", ErrOption)
	}
	return regenerations(regen.RegenerateAll(ctx, engine, options.unwrap()))
}

func (o RegenOptions) unwrap() regen.Options {
	return regen.Options{Full: o.Full, Replace: o.Replace, DryRun: o.DryRun, Profile: o.Profile.unwrap()}
}

func regenerations(results []regen.Result, err error) ([]Regeneration, error) {
	if results == nil {
		return nil, err
	}
	list := make([]Regeneration, len(results))
	for i, result := range results {
		list[i] = Regeneration(result)
	}
	return list, err
}
