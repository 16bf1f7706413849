// A measurement is an exact count of the working graph. Tuning and polishing
// steer by estimates in between, but only a counted graph is ever returned.

package fit

import (
	"cmp"
	"context"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

type measurement struct {
	graph       *store.Graph
	butterflies []uint32 // in the order of graph.Edges
	summary     *query.Summary
	values      termValues
	loss        float64
	cost        int64 // the work that it took
}

// measure connects any blocks, counts the graph, and keeps it if it is the best so far.
func (f *fitter) measure(ctx context.Context) (*measurement, error) {
	if err := cmp.Or(f.connectBlocks(ctx), ctx.Err()); err != nil {
		return nil, err
	}
	edges := f.edges()
	graph, err := numbered(f.degrees, edges)
	if err != nil {
		return nil, err
	}
	counts, err := query.Count(store.WithObserver(ctx, nil), graph)
	if err != nil {
		return nil, err
	}
	m := &measurement{graph: graph, butterflies: counts.Butterflies(), summary: counts.Summary()}
	m.values = f.objective.valuesOf(m.summary)
	m.loss = f.objective.loss(m.values)
	for _, e := range edges {
		m.cost += edgeCost + int64(min(f.degrees[store.Left][e.Left], f.degrees[store.Right][e.Right]))/2
	}
	f.work += m.cost
	f.report()
	if f.best == nil || m.loss < f.best.loss || f.objective.met(m.values, 1) {
		f.best = m
	}
	return m, nil
}
