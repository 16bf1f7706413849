package gen

import (
	"cmp"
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
	reportFit(ctx, t.profile, t.Options, result)
	return t.toNodes(result.Edges), nil, nil
}

func followFit(ctx context.Context, m *move) (edgeset.Change, memory, error) {
	goal, current := fitTarget(m.to.profile, m.to.degrees), edgeset.All(m.graph)
	result, err := fit.Repair(ctx, current, goal, fit.Options{Seed: uint64(m.round), Tolerance: m.Tolerance, Effort: m.Effort})
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	reportFit(ctx, m.to.profile, m.Options, result)
	return edgeset.Between(m.graph, result.Edges), nil, nil
}

func fitTarget(p *Profile, byNode [2][]uint32) fit.Target {
	return fit.Target{Degrees: byNode, Curve: p.rows(), Cells: p.cells, Caterpillars: p.caterpillars, Butterflies: p.butterflies}
}

// reportFit tells how close the graph came to whatever the profile gives.
func reportFit(ctx context.Context, p *Profile, options Options, result fit.Result) {
	text := "fit kept every degree"
	if !math.IsNaN(result.CurveError) {
		text += fmt.Sprintf(" and reached a curve error of %.4f", result.CurveError)
	}
	if p.butterflies > 0 {
		text += fmt.Sprintf(", with %.1f%% of the butterflies and %.1f%% of the caterpillars",
			100*float64(result.Butterflies)/float64(p.butterflies), 100*float64(result.Caterpillars)/float64(p.caterpillars))
	}
	if !result.Converged {
		text += "; it stopped short of its tolerance, and " + outlook(p, options)
	}
	store.ObserverFrom(ctx).Notice(text)
}

// outlook says what to expect of a fit that fell short of a scaled profile.
func outlook(p *Profile, options Options) string {
	tolerance := cmp.Or(options.Tolerance, fit.DefaultTolerance)
	if sums := imbalance(cmp.Or(p.unscaled, p), tolerance); sums != "" {
		return "no graph can meet the profile: degree times nodes times metamorphosis must add up to the same on both sides, not to " + sums
	}
	if options.Scale < 1 || imbalance(p, tolerance) != "" {
		return fmt.Sprintf("at scale %v the target may be out of reach", options.Scale)
	}
	return "more effort may bring it closer"
}

// imbalance describes each side's sum of its edges' metamorphosis, unless the
// two can agree within a tolerance. In a graph they sum the same edges.
func imbalance(p *Profile, tolerance float64) string {
	var given, free [2]float64
	for _, row := range p.rows() {
		if ends := float64(row.Degree * row.Nodes); math.IsNaN(row.Metamorphosis) {
			free[row.Side] += ends
		} else {
			given[row.Side] += ends * row.Metamorphosis
		}
	}
	for _, high := range store.Sides() {
		low := high.Other()
		if most := given[low] + free[low]; most < given[high]*(1-tolerance) {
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
