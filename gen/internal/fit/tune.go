// Tuning finds the share of the plan that each cell should keep: it builds,
// counts, and moves every cell's share towards the source's metamorphosis there.
// One build moves more edges than a long polish, so on a large graph this step
// does most of the fitting.

package fit

import (
	"context"
	"math"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

const (
	maxBuilds = 8
	// A butterfly survives if its four edges do, so it goes with the fourth
	// power of the share, and the share moves by the fourth root of its error.
	fourthRoot = 0.25
)

// tune leaves the best of its builds in f.best.
func (f *fitter) tune(ctx context.Context, target Target) error {
	minorSide := f.minorSide()
	build, err := f.newBuilder(ctx, target, minorSide)
	if err != nil {
		return err
	}
	// Without cells to aim at, a cell answers for the two bins that it joins.
	byCell := func(cells []query.Cell, curve termValues) *cellTable {
		if target.Cells == nil {
			return f.objective.binSums(curve, minorSide)
		}
		return tabulate(cells, minorSide, func(cell query.Cell) float64 { return cell.Metamorphosis })
	}
	want := byCell(target.Cells, f.objective.want)
	var kept, rates, lastErrors cellTable
	for i, j := range everyCell {
		kept[i][j], rates[i][j] = min(1, math.Pow(want[i][j], fourthRoot)), fourthRoot
	}
	for range maxBuilds {
		if err := build(ctx, &kept); err != nil {
			return err
		}
		m, err := f.measure(ctx)
		if err != nil {
			return err
		}
		if f.objective.met(m.values, 1) || f.work > f.budget/2 {
			break
		}
		have := byCell(m.summary.Cells, m.values)
		for i, j := range everyCell {
			// Chance butterflies weaken a share's effect, so it moves faster until it overshoots.
			miss := logRatio(want[i][j], have[i][j])
			agreement := miss * lastErrors[i][j]
			if agreement > 0 {
				rates[i][j] *= 1.25
			} else if agreement < 0 {
				rates[i][j] *= 0.75
			}
			kept[i][j] = min(1, kept[i][j]*math.Exp(rates[i][j]*miss))
			lastErrors[i][j] = miss
		}
	}
	return nil
}

// binSums gives each cell the sum of the figures of its two bins.
func (o *objective) binSums(f termValues, minorSide store.Side) *cellTable {
	t := new(cellTable)
	for i, minorBin := range o.bins(f, minorSide) {
		for j, majorBin := range o.bins(f, minorSide.Other()) {
			t[i][j] = minorBin + majorBin
		}
	}
	return t
}

// logRatio is log(a/b), kept within bounds so that either may be 0.
func logRatio(a, b float64) float64 {
	const bound = 2
	if a == b {
		return 0
	}
	return max(-bound, min(bound, math.Log(a/b)))
}
