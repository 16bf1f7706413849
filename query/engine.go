// Package query measures bipartite graphs: butterflies, caterpillars and
// metamorphosis for an edge, a node, a degree or the whole graph, as defined by
// Aksoy, Kolda and Pinar.
//
// An Engine answers for the graphs of a catalog, and keeps their saved counts
// current when they change. Count measures a graph in memory.
//
// Every measure, communities and cores among them, is also a column: see NodeColumns,
// EdgeColumns and GraphColumns. A column costs nothing unless it is asked for.
package query

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store"
)

// An Engine answers queries on a catalog. It is safe for concurrent use, holds no
// lock between calls, and each answer is of one revision of its graph.
//
// A query that has to count a whole graph saves the counts. If it cannot, it
// says so to the context's observer and answers anyway.
type Engine struct {
	catalog *store.Catalog
	cache   *cache
}

// NewEngine returns an engine whose cache of bitmaps and counts takes at most
// cacheBytes, or that has none if that is 0. Close it when done.
func NewEngine(catalog *store.Catalog, cacheBytes int64) *Engine {
	return &Engine{catalog, &cache{limit: cacheBytes}}
}

// Catalog returns the engine's catalog.
func (e *Engine) Catalog() *store.Catalog { return e.catalog }

// Close frees the cache. No call may be under way or follow.
func (e *Engine) Close() { e.cache.close() }

// queryRoutes are the ways to answer one query, among which the planner chooses.
type queryRoutes struct {
	// locate finds the nodes that the query is about. It may be nil.
	locate func(*store.View) error
	// localCost estimates the nanoseconds that local would take, and may stop adding once
	// past limit. It is nil if the query is about the whole graph.
	localCost func(n *localCounter, limit int) (int, error)
	local     func(*localCounter) error
	// fromSums, if set, answers from the sums, which are saved apart from the rest.
	fromSums func(*summarySums)
	// fromCounts answers from the counts of the whole graph, unless fromSums is set.
	// Both are nil if the query needs no counts.
	fromCounts func(*Counts) error
	// finish, if set, follows the answer, while the file is free.
	finish func(context.Context) error
}

// run plans and answers a query.
func (e *Engine) run(ctx context.Context, name string, options []Option, q queryRoutes) (store.Info, error) {
	r, err := newQueryState(options)
	if err != nil {
		return store.Info{}, err
	}
	return e.runWith(ctx, name, r, q)
}

func (e *Engine) runWith(ctx context.Context, name string, r *queryState, q queryRoutes) (store.Info, error) {
	start := time.Now()
	answer := func(ctx context.Context) error {
		err := e.attempt(ctx, name, r, q)
		if errors.Is(err, errBadResults) {
			message.Warnf(ctx, "the saved counts of %q are damaged; counting again", name)
			r.savedAreDamaged, r.method = true, Sweep
			err = e.attempt(ctx, name, r, q)
		}
		if err != nil || q.finish == nil {
			return err
		}
		return q.finish(ctx)
	}
	var err error
	if r.recount {
		err = e.catalog.Retry(ctx, answer)
	} else {
		err = answer(ctx)
	}
	r.work.Elapsed, r.work.CacheBytes = time.Since(start), e.cache.bytesUsed()
	return r.info, err
}

func (e *Engine) attempt(ctx context.Context, name string, r *queryState, q queryRoutes) error {
	var loaded *loadedGraph
	err := e.catalog.View(ctx, name, func(v *store.View) error {
		r.info, r.work.Method = v.Info(), r.method
		if r.method == Auto {
			r.work.Method = Sweep
			if r.info.Counted && !r.recount {
				r.work.Method = Saved
			}
		}
		if q.locate != nil {
			if err := q.locate(v); err != nil {
				return err
			}
		}
		if q.fromSums == nil && q.fromCounts == nil {
			r.work.Method = Saved
			return nil
		}
		if answered, err := e.answerLocally(ctx, v, r, q); answered || err != nil {
			return err
		}
		var err error
		loaded, err = load(v, r.work.Method, q.fromSums == nil)
		return err
	})
	if err != nil || loaded == nil {
		return err
	}
	r.work.EdgesLoaded = r.info.Edges
	sums, err := e.count(ctx, loaded, r)
	if err != nil {
		return err
	}
	if q.fromSums != nil {
		q.fromSums(sums)
		large.Free(loaded.neighbors, loaded.butterflies)
		return nil
	}
	return q.fromCounts(loaded.Counts)
}

// answerLocally answers without loading the graph, if that is asked for or cheaper.
func (e *Engine) answerLocally(ctx context.Context, v *store.View, r *queryState, q queryRoutes) (answered bool, err error) {
	saved := r.work.Method == Saved
	if saved && q.fromSums != nil {
		sums, err := newSavedRows(v.Result).summarySums()
		if err == nil {
			q.fromSums(sums)
		}
		return true, err
	}
	if q.localCost == nil || r.recount || r.method == Sweep {
		return false, nil
	}
	n := newLocalCounter(ctx, v, e.cache.forRevision(r.info), saved, r.work)
	if r.method == Auto {
		limit := sweepCost(r.info)
		if saved {
			limit = loadCost(r.info)
		}
		if cost, err := q.localCost(n, limit); err != nil || cost > limit {
			return false, err
		}
	}
	if !saved {
		r.work.Method = Bitmap
	}
	return true, q.local(n)
}

// count completes the counts of a loaded graph by the chosen method, and saves them.
func (e *Engine) count(ctx context.Context, g *loadedGraph, r *queryState) (sums *summarySums, err error) {
	switch r.work.Method {
	case Saved:
		defer large.Free(g.results...)
		return g.decode(g.results)
	case Bitmap:
		err = g.intersectAll(ctx, r.work)
	default:
		err = g.sweep(ctx)
	}
	if err != nil {
		return nil, err
	}
	sums = summarySumsOf(g.Counts)
	if !r.recount && (r.work.Method == Bitmap || r.info.Counted && !r.savedAreDamaged) {
		return sums, nil
	}
	saved, err := r.save(ctx, "the counts", func(wait time.Duration) error {
		pages := g.encode(sums)
		defer large.Free(pages...)
		return e.catalog.SaveResults(ctx, r.info.Version, pages, wait)
	})
	r.info.Counted = r.info.Counted || saved
	return sums, err
}

// optionalSaveWait is how long a query that was not asked to save waits to do so.
const optionalSaveWait = time.Second

// save keeps what a query has computed. Unless that is a recount, a failure is only a
// notice, and the query tries to save nothing more.
func (r *queryState) save(ctx context.Context, what string, write func(wait time.Duration) error) (saved bool, err error) {
	if r.cannotSave {
		return false, nil
	}
	switch {
	case r.recount:
		err = write(math.MaxInt64)
	case r.info.OlderFormat:
		err = errors.New("that would upgrade the catalog's format, which only a write does")
	default:
		err = write(optionalSaveWait)
	}
	switch {
	case err == nil:
		return true, nil
	case ctx.Err() != nil:
		return false, ctx.Err()
	case r.recount:
		return false, fmt.Errorf("%s cannot be saved: %w", what, err)
	case errors.Is(err, store.ErrLocked):
		err = errors.New("another process has locked the catalog")
	}
	message.Noticef(ctx, "%s were not saved: %v", what, err)
	r.cannotSave = true
	return false, nil
}
