package gen

import (
	"context"
	"fmt"
	"math"

	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/store"
)

func drawFit(ctx context.Context, t *target) ([][]store.Edge, memory, error) {
	goal := fitTarget(t.profile, t.degreesByRank())
	result, err := fit.Draw(ctx, goal, fit.Options{Seed: uint64(drawSeed(t.Seed)), Tolerance: t.Tolerance, Effort: t.Effort})
	if err != nil {
		return nil, nil, err
	}
	reportFit(ctx, goal, result)
	return t.toNodes(result.Edges), nil, nil
}

func followFit(ctx context.Context, m *move) (edgeset.Change, memory, error) {
	goal, current := fitTarget(m.to.profile, m.to.degrees), edgeset.All(m.graph)
	result, err := fit.Repair(ctx, current, goal, fit.Options{Seed: uint64(m.round), Tolerance: m.Tolerance, Effort: m.Effort})
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	reportFit(ctx, goal, result)
	return edgeset.Between(m.graph, result.Edges), nil, nil
}

func fitTarget(p *Profile, degrees [2][]uint32) fit.Target {
	return fit.Target{Degrees: degrees, Curve: p.rows(), Cells: p.cells, Caterpillars: p.caterpillars, Butterflies: p.butterflies}
}

// reportFit tells how close the graph came to whatever the profile gives.
func reportFit(ctx context.Context, goal fit.Target, result fit.Result) {
	text := "fit kept every degree"
	if !math.IsNaN(result.CurveError) {
		text += fmt.Sprintf(" and reached a curve error of %.4f", result.CurveError)
	}
	if goal.Cells != nil && goal.Butterflies > 0 {
		text += fmt.Sprintf(", with %.1f%% of the butterflies and %.1f%% of the caterpillars",
			100*float64(result.Butterflies)/float64(goal.Butterflies), 100*float64(result.Caterpillars)/float64(goal.Caterpillars))
	}
	if !result.Converged {
		text += "; it stopped short of its tolerance, and more effort may bring it closer"
	}
	store.ObserverFrom(ctx).Notice(text)
}
