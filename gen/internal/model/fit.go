package model

import (
	"context"
	"fmt"
	"math"

	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store"
)

func drawFit(ctx context.Context, r *drawRequest) ([][]store.Edge, Data, error) {
	goal := fitTarget(r.profile, r.degreesByRank())
	result, err := fit.Draw(ctx, goal, fitOptions(r.seed, r.recipe))
	if err != nil {
		return nil, nil, err
	}
	reportFit(ctx, r.profile, r.recipe, result)
	return r.toNodes(result.Edges), nil, nil
}

func followFit(ctx context.Context, r *followRequest) (edgeset.Change, Data, error) {
	goal, current := fitTarget(r.to.Profile, r.to.Degrees), edgeset.All(r.graph)
	result, err := fit.Repair(ctx, current, goal, fitOptions(r.round, r.recipe))
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	reportFit(ctx, r.to.Profile, r.recipe, result)
	return edgeset.Between(r.graph, result.Edges), nil, nil
}

func fitOptions(seed rng.Seed, r store.Recipe) fit.Options {
	return fit.Options{Seed: uint64(seed), Tolerance: r.Tolerance, Effort: r.Effort}
}

func fitTarget(p *profile.Profile, byNode [2][]uint32) fit.Target {
	return fit.Target{Degrees: byNode, Curve: p.Rows(), Cells: p.Cells, Caterpillars: p.Caterpillars, Butterflies: p.Butterflies}
}

// reportFit tells how close the graph came to whatever the profile gives.
func reportFit(ctx context.Context, p *profile.Profile, recipe store.Recipe, result fit.Result) {
	text := recipe.Model + " kept every degree"
	if !math.IsNaN(result.CurveError) {
		text += fmt.Sprintf(" and reached a curve error of %.4f", result.CurveError)
	}
	if p.Butterflies > 0 {
		text += fmt.Sprintf(", with %.1f%% of the butterflies and %.1f%% of the caterpillars",
			100*float64(result.Butterflies)/float64(p.Butterflies), 100*float64(result.Caterpillars)/float64(p.Caterpillars))
	}
	if !result.Converged {
		text += "; it stopped short of its tolerance, and " + shortfallReason(p, recipe)
	}
	message.Noticef(ctx, "%s", text)
}

// shortfallReason says why a fit may have fallen short of a scaled profile.
func shortfallReason(p *profile.Profile, recipe store.Recipe) string {
	tolerance := recipe.Tolerance
	sums := imbalance(p.Unscaled(), tolerance)
	if sums != "" {
		return "no graph can meet the profile: degree times nodes times metamorphosis must add up to the same on both sides, not to " + sums
	}
	if recipe.HasMixing {
		return fmt.Sprintf("at a mixing of %v the target may be out of reach", recipe.Mixing)
	}
	if recipe.Scale < 1 || imbalance(p, tolerance) != "" {
		return fmt.Sprintf("at scale %v the target may be out of reach", recipe.Scale)
	}
	return "more effort may bring it closer"
}

// imbalance describes each side's sum of its edges' metamorphosis, unless the
// two can agree within a tolerance. In a graph they sum the same edges.
func imbalance(p *profile.Profile, tolerance float64) string {
	var given, free [2]float64
	for _, row := range p.Rows() {
		ends := float64(row.Degree * row.Nodes)
		if math.IsNaN(row.Metamorphosis) {
			free[row.Side] += ends
		} else {
			given[row.Side] += ends * row.Metamorphosis
		}
	}
	for _, high := range store.Sides() {
		low := high.Other()
		most := given[low] + free[low]
		if most < given[high]*(1-tolerance) {
			var sums [2]string
			sums[low], sums[high] = fmt.Sprintf("%.6g", most), fmt.Sprintf("%.6g", given[high])
			if free[low] > 0 {
				sums[low] = "at most " + sums[low]
			}
			if free[high] > 0 {
				sums[high] = "at least " + sums[high]
			}
			return fmt.Sprintf("%s on the left and %s on the right", sums[store.Left], sums[store.Right])
		}
	}
	return ""
}
