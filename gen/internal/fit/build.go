// A build makes a whole graph from the plan. Each cell keeps a share of its
// planned edges and draws the rest of its quota at random, so the share sets
// the cell's butterflies and leaves the caterpillars nearly alone.

package fit

import (
	"context"
	"math/rand/v2"

	"github.com/bgq/bgq/store"
)

// A builder makes the working graph anew, given the share of each cell's planned edges to keep.
type builder func(ctx context.Context, kept *cellTable) error

func (f *fitter) newBuilder(ctx context.Context, target Target, minorSide store.Side) (builder, error) {
	if f.blocks != nil {
		return f.newPairBuilder(ctx, target.Cells, minorSide)
	}
	p, err := newPlan(ctx, f.graph, target.Cells, minorSide, f.random)
	return func(ctx context.Context, kept *cellTable) error { return p.build(ctx, f.graph, kept, f.random) }, err
}

// build makes g anew, keeping the given share of each cell's planned edges.
func (p *plan) build(ctx context.Context, g *graph, kept *cellTable, random *rand.Rand) error {
	g.clear()
	loose := *p.quotas
	for i := range p.edges {
		for j, edges := range p.edges[i] {
			for _, e := range edges {
				if err := ctx.Err(); err != nil {
					return err
				}
				if random.Float64() < kept[i][j] {
					g.join(p.minorSide, e.minor, e.major)
					loose[i][j]--
				}
			}
		}
	}
	var open [2][maxBins][]uint32
	for _, s := range store.Sides() {
		for bin, nodes := range g.bins[s] {
			if err := ctx.Err(); err != nil {
				return err
			}
			open[s][bin] = g.openEnds(s, nodes)
		}
	}
	// Hubs collide most, so they choose first.
	for i := maxBins - 1; i >= 0; i-- {
		for j := maxBins - 1; j >= 0; j-- {
			if err := p.scatter(ctx, g, &open[p.minorSide][i], &open[p.minorSide.Other()][j], int(loose[i][j]), random); err != nil {
				return err
			}
		}
	}
	return g.complete(ctx, random)
}

// scatter draws up to so many edges between open ends, which it uses up.
func (p *plan) scatter(ctx context.Context, g *graph, minors, majors *[]uint32, edges int, random *rand.Rand) error {
	for tries := edges * directTries; tries > 0 && min(edges, len(*minors), len(*majors)) > 0; tries-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		i, j := random.IntN(len(*minors)), random.IntN(len(*majors))
		minor, major := (*minors)[i], (*majors)[j]
		if !g.joined(p.minorSide, minor, major) {
			g.join(p.minorSide, minor, major)
			*minors, *majors = without(*minors, i), without(*majors, j)
			edges--
		}
	}
	return nil
}
