// A census is an exact count of the working graph. Tuning and polishing steer
// by estimates in between, but only a counted graph is ever returned.

package fit

import (
	"context"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

type census struct {
	graph       *store.Graph
	butterflies []uint32 // in the order of graph.Edges
	summary     *query.Summary
	figures     figures
	loss        float64
	cost        int64 // the work that it took
}

// count takes a census, and keeps it if it is the best so far.
func (f *fitter) count(ctx context.Context) (*census, error) {
	edges := f.edges()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	graph, err := numbered(f.degrees, edges)
	if err != nil {
		return nil, err
	}
	counts, err := query.Count(store.WithObserver(ctx, nil), graph)
	if err != nil {
		return nil, err
	}
	c := &census{graph: graph, butterflies: counts.Butterflies(), summary: counts.Summary()}
	c.figures = f.aims.figuresOf(c.summary)
	c.loss = f.aims.loss(c.figures)
	for _, e := range edges {
		c.cost += edgeCost + int64(min(f.degrees[store.Left][e.Left], f.degrees[store.Right][e.Right]))/2
	}
	f.work += c.cost
	f.report()
	if f.best == nil || c.loss < f.best.loss || f.aims.met(c.figures, 1) {
		f.best = c
	}
	return c, nil
}
