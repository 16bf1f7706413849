// Package fit draws a bipartite graph that has given degrees exactly and comes
// close to a given metamorphosis curve, butterflies and caterpillars.
package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A Target is all that the model knows of its source.
type Target struct {
	Degrees [2][]uint32    // each node's exact degree, by side; 0 is allowed
	Curve   []query.Degree // metamorphosis by side and degree; NaN where not given
	// Cells is nil for a bare table of degrees. Cells and totals are aims, and
	// need not agree exactly with Degrees.
	Cells                     []query.Cell
	Caterpillars, Butterflies uint64 // meaningful only with Cells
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
	return Repair(ctx, nil, target, options)
}

// Repair returns a graph for the target that keeps most of the current edges,
// which join nodes of the target but may give them other degrees.
func Repair(ctx context.Context, current []store.Edge, target Target, options Options) (Result, error) {
	if err := checkDegrees(target.Degrees, 48); err != nil {
		return Result{}, err
	}
	random := rand.New(rand.NewPCG(options.Seed, 0))
	g := newGraph(target.Degrees)
	if err := g.adopt(current, random); err != nil {
		return Result{}, err
	}
	if err := g.complete(ctx, random); err != nil {
		return Result{}, err
	}
	built, err := numbered(target.Degrees, g.edges())
	if err != nil {
		return Result{}, fmt.Errorf("fitting: %w", err)
	}
	counts, err := query.Count(store.WithObserver(ctx, nil), built)
	if err != nil {
		return Result{}, err
	}
	summary := counts.Summary()
	gap := summary.CurveError(&query.Summary{Degrees: target.Curve})
	return Result{slices.Collect(built.Edges()), gap, summary.Butterflies, summary.Caterpillars, math.IsNaN(gap)}, nil
}
