package query

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bgq/bgq/store"
)

// Check does all that store.Catalog.Check does, and also computes each graph's saved
// counts and columns again and compares them. It never writes.
func (e *Engine) Check(ctx context.Context) ([]store.Finding, error) {
	stored, tooLarge := e.catalog.Check(ctx)
	if tooLarge != nil && !errors.Is(tooLarge, store.ErrLimit) {
		return nil, tooLarge
	}
	var findings []store.Finding
	for _, finding := range stored {
		var err error
		if finding.Err == nil {
			err = e.checkResults(ctx, finding.Graph)
		}
		switch {
		case errors.Is(err, store.ErrLimit):
			tooLarge = errors.Join(tooLarge, fmt.Errorf("could not check %q: %w", finding.Graph, err))
			continue
		case errors.Is(err, store.ErrDamaged):
			finding.Err, finding.OnlyResults = err, true
		case err != nil && !errors.Is(err, store.ErrNotFound):
			return nil, err
		}
		findings = append(findings, finding)
	}
	return findings, tooLarge
}

func (e *Engine) checkResults(ctx context.Context, name string) error {
	if err := e.checkCounts(ctx, name); err != nil {
		return err
	}
	return e.checkColumns(ctx, name)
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

// A savedResult is a result as the catalog has it.
type savedResult struct {
	*result
	communities communityOptions
	numbers     []uint32
}

func (e *Engine) checkColumns(ctx context.Context, name string) error {
	var all []savedResult
	var g *store.Graph
	err := e.catalog.View(store.WithObserver(ctx, nil), name, func(v *store.View) (err error) {
		all, err = readKnownResults(v)
		if err == nil && len(all) > 0 {
			g, err = v.Graph()
		}
		return err
	})
	if err != nil {
		return err
	}
	tables := map[communityOptions]*table{}
	for _, saved := range all {
		t := tables[saved.communities]
		if t == nil {
			t = tableOf(g, saved.communities)
			tables[saved.communities] = t
		}
		if err := t.compute(ctx, saved.result, keepUnsaved); err != nil {
			return err
		}
		if !saved.agree(saved.numbersIn(t), saved.numbers) {
			return fmt.Errorf("the saved column %s differs from a fresh one, so it is %w", saved.name, store.ErrDamaged)
		}
	}
	return nil
}

// readKnownResults leaves out the names and options of other releases.
func readKnownResults(v *store.View) (all []savedResult, err error) {
	known := allResults()
	for name, options := range v.Columns() {
		i := slices.IndexFunc(known, func(r *result) bool { return r.name == name })
		saved := savedResult{communities: parseCommunityOptions(options)}
		if i < 0 || known[i].options(saved.communities) != options {
			continue
		}
		saved.result = known[i]
		saved.numbers, err = v.Column(name, options)
		if err != nil {
			return nil, err
		}
		all = append(all, saved)
	}
	return all, nil
}
