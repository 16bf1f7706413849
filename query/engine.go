// Package query measures bipartite graphs: butterflies, caterpillars and
// metamorphosis for an edge, a node, a degree or the whole graph, as defined by
// Aksoy, Kolda and Pinar.
//
// An Engine answers for the graphs of a catalog, and keeps their saved counts
// current when they change. Count measures a graph in memory.
package query

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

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

// A Method is a way to get counts. All give identical values.
type Method string

// The methods.
const (
	Auto   Method = "auto"   // saved counts if there are any, else the cheaper of the others
	Bitmap Method = "bitmap" // intersect the bitmaps of the neighbourhood
	Sweep  Method = "sweep"  // count all edges at once
	Saved  Method = "saved"  // what Auto reports when it had nothing to count
)

// An Option adjusts one query.
type Option func(*queryState)

// Using makes a query use Bitmap or Sweep, and ignore saved counts.
func Using(method Method) Option { return func(r *queryState) { r.method = method } }

// Recount makes a query count the whole graph afresh and fail unless it can save
// the counts.
func Recount() Option { return func(r *queryState) { r.recount = true } }

// Explain makes a query describe its work in x.
func Explain(x *Explanation) Option { return func(r *queryState) { r.work = x } }

// An Explanation says how a query was answered.
type Explanation struct {
	Method        Method
	EdgesLoaded   int // all of the graph's, or none
	BitmapsRead   int // from the file, one at a time
	Intersections int
	CacheHits     int
	CacheBytes    int64 // that the cache then held
	Elapsed       time.Duration
}

// A queryState is the options of a query, and what it has found out so far.
type queryState struct {
	method  Method
	recount bool
	// savedAreDamaged is set once the saved counts have proved damaged.
	savedAreDamaged bool
	work            *Explanation
	info            store.Info
}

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
	fromCounts func(*Counts) error
}

// run plans and answers a query.
func (e *Engine) run(ctx context.Context, name string, options []Option, q queryRoutes) (store.Info, error) {
	r := &queryState{method: Auto, work: new(Explanation)}
	for _, option := range options {
		option(r)
	}
	if r.method != Auto && r.method != Bitmap && r.method != Sweep {
		return store.Info{}, fmt.Errorf("the method must be auto, bitmap or sweep, not %q", r.method)
	}
	start := time.Now()
	*r.work = Explanation{}
	answer := func(ctx context.Context) error {
		err := e.attempt(ctx, name, r, q)
		if !errors.Is(err, errBadResults) {
			return err
		}
		message.Warnf(ctx, "the saved counts of %q are damaged; counting again", name)
		r.savedAreDamaged, r.method = true, Sweep
		return e.attempt(ctx, name, r, q)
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

// optionalSaveWait is how long a query that was not asked to save waits to do so.
const optionalSaveWait = time.Second

// count completes the counts of a loaded graph by the chosen method, and saves them.
func (e *Engine) count(ctx context.Context, g *loadedGraph, r *queryState) (sums *summarySums, err error) {
	switch r.work.Method {
	case Saved:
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
	if !r.recount && r.info.OlderFormat {
		message.Noticef(ctx, "the counts were not saved: that would upgrade the catalog's format, which only a write does")
		return sums, nil
	}
	wait := optionalSaveWait
	if r.recount {
		wait = math.MaxInt64
	}
	err = e.catalog.SaveResults(ctx, r.info.Version, g.encode(sums), wait)
	switch {
	case err == nil:
		r.info.Counted = true
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case r.recount:
		return nil, fmt.Errorf("the counts cannot be saved: %w", err)
	case errors.Is(err, store.ErrLocked):
		message.Noticef(ctx, "the counts were not saved: another process has locked the catalog")
	default:
		message.Noticef(ctx, "the counts were not saved: %v", err)
	}
	return sums, nil
}
