package regen

import (
	"context"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// commit writes a revision, or returns an ErrConflict if the graph or an expected
// version has changed. A graph that had saved counts has them afterwards too.
func commit(ctx context.Context, engine *query.Engine, next *revision, expect []store.Version) error {
	old := next.old
	if next.whole == nil {
		change := store.Change{Patch: next.patch, Expect: expect, Recipe: &next.recipe, State: next.state}
		_, err := engine.Apply(ctx, old.Name, old.Version, next.loaded, change)
		return err
	}
	options := store.PutOptions{Replaces: old.Version, Expect: expect, Origin: old.Origin, Recipe: &next.recipe, State: next.state}
	_, err := engine.Catalog().Put(ctx, old.Name, next.whole, options)
	if err == nil && old.Counted {
		_, _, err = engine.Summary(ctx, old.Name)
	}
	return err
}
