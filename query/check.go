package query

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bgq/bgq/store"
)

// Check does all that store.Catalog.Check does, and also counts each graph that
// has saved counts again and compares them. It never writes.
func (e *Engine) Check(ctx context.Context) ([]store.Finding, error) {
	findings, err := e.catalog.Check(ctx)
	if err != nil {
		return nil, err
	}
	for i, finding := range findings {
		if finding.Err != nil {
			continue
		}
		err := e.checkCounts(ctx, finding.Graph)
		switch {
		case errors.Is(err, store.ErrDamaged):
			findings[i].Err, findings[i].OnlyResults = err, true
		case err != nil && !errors.Is(err, store.ErrNotFound):
			return nil, err
		}
	}
	return findings, nil
}

func (e *Engine) checkCounts(ctx context.Context, name string) error {
	var g *loadedGraph
	// Catalog.Check has given the warnings about this file already.
	err := e.catalog.View(store.WithObserver(ctx, nil), name, func(v *store.View) (err error) {
		if v.Info().Counted {
			g, err = load(v, Saved, false)
		}
		return err
	})
	if err != nil || g == nil {
		return err
	}
	if err := g.sweep(ctx); err != nil {
		return err
	}
	if !slices.EqualFunc(g.encode(summarySumsOf(g.Counts)), g.results, bytes.Equal) {
		return fmt.Errorf("the saved counts differ from a fresh count, so they are %w", store.ErrDamaged)
	}
	return nil
}
