package regen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// Regenerate is gen.Regenerate.
func Regenerate(ctx context.Context, engine *query.Engine, names []string, options Options) ([]Result, error) {
	var graphs []store.Info
	for i, name := range names {
		info, err := engine.Catalog().Info(ctx, name)
		if err == nil {
			err = options.allow(info)
		}
		if err != nil {
			return nil, err
		}
		if !slices.Contains(names[:i], name) {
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

// RegenerateAll is gen.RegenerateAll.
func RegenerateAll(ctx context.Context, engine *query.Engine, options Options) ([]Result, error) {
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
			message.Noticef(ctx, "passed over %q, which %v", info.Name, ErrEdited)
		}
	}
	return done, err
}

// regenerateEach takes some of all the catalog's graphs, sources first.
func regenerateEach(ctx context.Context, engine *query.Engine, graphs, all []store.Info, options Options) ([]Result, error) {
	byName := map[string]store.Info{}
	for _, info := range all {
		byName[info.Name] = info
	}
	sortSourcesFirst(graphs, byName)

	done, failed := []Result{}, map[string]bool{}
	dryRunGraphs := map[string]*store.Graph{} // what the graphs that others follow would have become
	var failure error
	for _, info := range graphs {
		if options.Profile == nil && failed[info.Source] {
			failed[info.Name] = true
			message.Noticef(ctx, "skipped %q, since its source %q was not regenerated", info.Name, info.Source)
			continue
		}
		hasDependents := slices.ContainsFunc(graphs, func(other store.Info) bool { return other.Source == info.Name })
		var next *revision
		err := engine.Catalog().Retry(ctx, func(ctx context.Context) (err error) {
			next, err = regenerate(ctx, engine, info.Name, options, dryRunGraphs[info.Source])
			if err == nil && options.DryRun && hasDependents && !next.unchanged {
				dryRunGraphs[info.Name], err = next.graph(ctx)
			}
			return err
		})
		if err == nil {
			done = append(done, next.Result)
			if options.Profile == nil {
				noteSource(ctx, info, byName[info.Source], done)
			} else if !options.DryRun {
				noteNewProfile(ctx, next.old.Info)
			}
			continue
		}
		failed[info.Name] = true
		err = fmt.Errorf("regenerating %q: %w", info.Name, err)
		if ctx.Err() != nil || errors.Is(err, store.ErrLocked) { // the rest would fare no better
			if failure != nil {
				message.Noticef(ctx, "%v", failure)
			}
			return done, err
		}
		if failure != nil {
			message.Noticef(ctx, "%v", err)
		}
		failure = cmp.Or(failure, err)
	}
	if len(failed) > 1 {
		failure = fmt.Errorf("%w\n%d of the %d graphs were not regenerated", failure, len(failed), len(graphs))
	}
	return done, failure
}

func sortSourcesFirst(graphs []store.Info, byName map[string]store.Info) {
	depth := func(info store.Info) (n int) {
		for name := info.Source; name != "" && n < len(byName); name = byName[name].Source {
			n++
		}
		return n
	}
	slices.SortStableFunc(graphs, func(a, b store.Info) int { return cmp.Compare(depth(a), depth(b)) })
}

// noteSource tells why a regenerated graph may not be what its user expects.
func noteSource(ctx context.Context, info, source store.Info, done []Result) {
	switch {
	case info.Source == "" && info.Recipe.Source.ID != 0:
		message.Noticef(ctx, "the source of %q was removed, so it follows its stored profile", info.Name)
	case source.Stale && !slices.ContainsFunc(done, func(r Result) bool { return r.Name == source.Name }):
		message.Noticef(ctx, "%q stays stale until its source %q is regenerated too", info.Name, source.Name)
	}
}

// noteNewProfile tells what a graph has given up for a profile.
func noteNewProfile(ctx context.Context, old store.Info) {
	if old.Source != "" {
		message.Noticef(ctx, "%q now follows the profile, and no longer %q", old.Name, old.Source)
	}
	if old.Recipe.Scale != 1 {
		message.Noticef(ctx, "%q now has the size of the profile: its scale is 1, and no longer %v", old.Name, old.Recipe.Scale)
	}
}
