package query

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/bgq/bgq/store"
)

// A Method is a way to get counts. All give identical values.
type Method string

// The methods.
const (
	Auto   Method = "auto"   // saved counts if there are any, else the cheaper of the others
	Bitmap Method = "bitmap" // intersect the bitmaps of the neighbourhood
	Sweep  Method = "sweep"  // count all edges at once
	Saved  Method = "saved"  // what Auto reports when it had nothing to count
	// Computed is what Auto reports when it had nothing to count, but a column to compute.
	Computed Method = "computed"
)

// An Option adjusts one query.
type Option func(*queryState)

// Using makes a query use Bitmap or Sweep, and ignore saved counts.
func Using(method Method) Option { return func(r *queryState) { r.method = method } }

// Recount makes a query compute all that it needs afresh for the whole graph, and fail
// unless it can save that.
func Recount() Option { return func(r *queryState) { r.recount = true } }

// Affordable makes Engine.GraphRows leave out what is not saved and would take minutes to
// compute, or too much memory, unless a required column reads it. GraphRow.Has tells which columns are there.
func Affordable(required ...Column[GraphRow]) Option {
	return func(r *queryState) { r.skipsLong, r.required = true, inputsOf(required, store.Left).results }
}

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
	method      Method
	recount     bool
	communities communityOptions
	// These are behind a pointer so that the type stays comparable, as released programs may have seen it.
	*columnOptions
	// savedAreDamaged is set once the saved counts have proved damaged.
	savedAreDamaged bool
	cannotSave      bool
	work            *Explanation
	info            store.Info
}

type columnOptions struct {
	readBlocks func(*store.View) ([2][]uint32, error)
	// With skipsLong, only the required results may take long.
	skipsLong bool
	required  []*result
}

func newQueryState(options []Option) (*queryState, error) {
	r := &queryState{method: Auto, communities: communityOptions{resolution: 1, seed: 1}, columnOptions: &columnOptions{readBlocks: noBlocks}, work: new(Explanation)}
	for _, option := range options {
		option(r)
	}
	if r.method != Auto && r.method != Bitmap && r.method != Sweep {
		return nil, fmt.Errorf("the method must be auto, bitmap or sweep, not %q", r.method)
	}
	if resolution := r.communities.resolution; !(resolution > 0) || math.IsInf(resolution, 0) {
		return nil, fmt.Errorf("the resolution must be a positive number, not %v", resolution)
	}
	*r.work = Explanation{}
	return r, nil
}

// requiredOf returns those results that a query cannot leave out.
func (r *queryState) requiredOf(results []*result) []*result {
	return slices.DeleteFunc(slices.Clone(results), func(wanted *result) bool { return !r.requires(wanted) })
}

func (r *queryState) requires(wanted *result) bool {
	return !r.skipsLong || slices.Contains(r.required, wanted)
}
