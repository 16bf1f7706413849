// Package fit draws a bipartite graph that has given degrees exactly and comes
// close to a given metamorphosis curve, butterflies and caterpillars.
//
// Draw plans a graph of complete blocks (plan.go), loosens each pair of degree
// bins until it is about right (build.go, tune.go), and polishes the rest by
// swaps (polish.go). Repair starts from earlier edges instead (keep.go).
//
// A target may also divide the nodes into blocks (blocks.go, blockpairs.go), which it
// then keeps connected (connect.go) and mixes as asked (remix.go).
package fit

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A Target is all that the model knows of its source.
type Target struct {
	Degrees [2][]uint32    // each node's exact degree, by side; 0 is allowed
	Curve   []query.Degree // metamorphosis by side and degree; NaN where not given
	// Cells is nil for a bare table of degrees. Cells and totals are only
	// approached, and need not agree exactly with Degrees.
	Cells                     []query.Cell
	Caterpillars, Butterflies uint64  // meaningful only with Cells
	Blocks                    *Blocks // nil for none
}

// DefaultTolerance is the curve error at which fitting stops unless told otherwise.
const DefaultTolerance = 0.005

// Options steer a fit. A Tolerance or Effort of 0 means the default.
type Options struct {
	Seed      uint64
	Tolerance float64 // the curve error that is close enough; the totals may miss by twice that share
	Effort    float64 // a multiple of the default work
}

// A Result is a graph with the target's degrees, and its exact figures.
type Result struct {
	Edges                     []store.Edge // in the order of store.Edge.Compare
	CurveError                float64      // over the degrees with a value; NaN if the target has no butterflies
	Butterflies, Caterpillars uint64
	Converged                 bool // all that the target gives is met within the tolerance
}

// Draw returns a new graph for the target. It fails if no simple graph has
// the degrees. The result depends on the target and the options alone.
func Draw(ctx context.Context, target Target, options Options) (Result, error) {
	f, err := newFitter(ctx, target, options)
	if err != nil {
		return Result{}, err
	}
	if f.objective.none() && f.blocks == nil {
		err = f.mix(ctx)
	} else {
		err = f.tune(ctx, target)
	}
	if err != nil {
		return Result{}, err
	}
	return f.finish(ctx, false)
}

// Repair returns a graph for the target that keeps most of the current edges,
// which join nodes of the target but may give them other degrees.
func Repair(ctx context.Context, current []store.Edge, target Target, options Options) (Result, error) {
	f, err := newFitter(ctx, target, options)
	if err != nil {
		return Result{}, err
	}
	if err := f.keepEdges(ctx, current, f.random); err != nil {
		return Result{}, err
	}
	if err := f.completeKept(ctx); err != nil {
		return Result{}, err
	}
	if _, err := f.measure(ctx); err != nil {
		return Result{}, err
	}
	return f.finish(ctx, true)
}

// A fitter holds what the steps of one fit share.
type fitter struct {
	*graph
	blocks    *blockIndex // nil if there are none
	objective *objective
	random    *rand.Rand
	observer  store.Observer
	budget    int64
	best      *measurement // the graph of least loss so far
}

// bytesPerEdge is a low estimate of the memory that a fit takes.
const bytesPerEdge = 48

func newFitter(ctx context.Context, target Target, options Options) (*fitter, error) {
	if !(options.Tolerance >= 0 && options.Effort >= 0) {
		return nil, fmt.Errorf("tolerance and effort must be 0 or more, not %v and %v", options.Tolerance, options.Effort)
	}
	if err := checkDegrees(target.Degrees, bytesPerEdge); err != nil {
		return nil, err
	}
	g := newGraph(target.Degrees)
	var blocks *blockIndex
	if target.Blocks != nil {
		blocks = newBlockIndex(g, target.Blocks)
	}
	return &fitter{
		graph:     g,
		blocks:    blocks,
		objective: newObjective(target, cmp.Or(options.Tolerance, DefaultTolerance)),
		random:    rand.New(rand.NewPCG(options.Seed, 0)),
		observer:  store.ObserverFrom(ctx),
		budget:    budget(g.size(), cmp.Or(options.Effort, 1)),
	}, nil
}

// finish polishes the best graph so far and returns the outcome.
func (f *fitter) finish(ctx context.Context, fewChanges bool) (Result, error) {
	if err := f.polish(ctx, fewChanges); err != nil {
		return Result{}, err
	}
	f.observer.Progress(phase, f.budget, f.budget)
	best := f.best
	return Result{
		Edges:        slices.AppendSeq(make([]store.Edge, 0, f.size()), best.graph.Edges()),
		CurveError:   f.objective.known(best.summary).CurveError(&f.objective.source),
		Butterflies:  best.summary.Butterflies,
		Caterpillars: best.summary.Caterpillars,
		Converged:    f.objective.met(best.values, 1),
	}, nil
}
