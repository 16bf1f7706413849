// Tuning finds the share of the plan that each cell should keep: it builds,
// counts, and turns every cell's dial towards the source's metamorphosis there.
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
	// power of the share, and a dial turns by the fourth root of its error.
	fourthRoot = 0.25
)

// tune leaves the best of its builds in f.best.
func (f *fitter) tune(ctx context.Context, target Target) error {
	p, err := newPlan(ctx, f.graph, target, f.random)
	if err != nil {
		return err
	}
	// Without cells to aim at, a cell answers for the two bins that it joins.
	byCell := func(cells []query.Cell, curve figures) *table {
		if target.Cells == nil {
			return f.aims.binSums(curve, p.guests)
		}
		return tabulate(cells, p.guests, func(cell query.Cell) float64 { return cell.Metamorphosis })
	}
	want := byCell(target.Cells, f.aims.want)
	var kept, rates, lastErrors table
	for i, j := range everyCell {
		kept[i][j], rates[i][j] = min(1, math.Pow(want[i][j], fourthRoot)), fourthRoot
	}
	for range maxBuilds {
		if err := p.build(ctx, f.graph, &kept, f.random); err != nil {
			return err
		}
		c, err := f.count(ctx)
		if err != nil {
			return err
		}
		if f.aims.met(c.figures, 1) || f.work > f.budget/2 {
			break
		}
		have := byCell(c.summary.Cells, c.figures)
		for i, j := range everyCell {
			// Chance butterflies dull a dial, so it speeds up until it overshoots.
			miss := logRatio(want[i][j], have[i][j])
			if agreement := miss * lastErrors[i][j]; agreement > 0 {
				rates[i][j] *= 1.25
			} else if agreement < 0 {
				rates[i][j] *= 0.75
			}
			kept[i][j], lastErrors[i][j] = min(1, kept[i][j]*math.Exp(rates[i][j]*miss)), miss
		}
	}
	return nil
}

// binSums gives each cell the sum of the figures of its two bins.
func (a *aims) binSums(f figures, guests store.Side) *table {
	t := new(table)
	for i, guestBin := range a.bins(f, guests) {
		for j, hostBin := range a.bins(f, guests.Other()) {
			t[i][j] = guestBin + hostBin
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
