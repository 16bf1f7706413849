package query

import (
	"context"
	"errors"
	"time"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store"
)

// inputs say which parts of a table some columns read.
type inputs struct {
	graph    bool // with its labels and degrees
	counts   bool
	summary  bool
	nodeSums [2]bool
	blocks   bool
	results  []*result
}

func needCounts(in *inputs, _ store.Side)      { in.counts = true }
func needSummary(in *inputs, _ store.Side)     { in.summary = true }
func needNodeSums(in *inputs, side store.Side) { in.counts, in.nodeSums[side] = true, true }

// A table holds what some columns read of one revision of a graph, and nothing else.
// That of a point query numbers its few nodes and edges afresh, and has no graph.
type table struct {
	info        store.Info
	graph       *store.Graph
	labels      [2]func(node uint32) string
	degrees     [2][]uint32
	rightEnds   []labelAndDegree // for edges, if there is room
	butterflies []uint32         // by edge
	summary     *Summary
	nodeSums    [2][]edgeSum
	blocks      [2][]uint32
	results     map[*result][]uint32
	communities communityOptions
}

// table loads what is saved of some inputs, and computes and saves the rest. locate, if it
// is not nil, sees the same revision first.
func (e *Engine) table(ctx context.Context, graph string, in inputs, options []Option, locate func(*store.View) error) (*table, error) {
	state, err := newQueryState(options)
	if err != nil {
		return nil, err
	}
	// A recount that names nothing else counts the butterflies.
	in.summary = in.summary || state.recount && !in.counts && !in.blocks && len(in.results) == 0
	var t *table
	q := queryRoutes{
		locate: func(v *store.View) error {
			if locate != nil {
				if err := locate(v); err != nil {
					return err
				}
			}
			t = &table{info: v.Info(), results: map[*result][]uint32{}, communities: state.communities}
			return t.read(ctx, v, in, state)
		},
		finish: func(ctx context.Context) error { return e.complete(ctx, t, in.results, state) },
	}
	switch {
	case in.counts:
		q.fromCounts = func(c *Counts) error {
			t.setCounts(c, in)
			return nil
		}
	case in.summary:
		q.fromSums = func(sums *summarySums) { t.summary = sums.summary() }
	}
	info, err := e.runWith(ctx, graph, state, q)
	if err != nil {
		return nil, err
	}
	t.info = info
	return t, nil
}

// read takes from a view all but the counts, which bring the graph with them.
func (t *table) read(ctx context.Context, v *store.View, in inputs, state *queryState) (err error) {
	if in.blocks {
		t.blocks, err = state.readBlocks(v)
		if err != nil {
			return err
		}
	}
	for _, wanted := range in.results {
		if !state.recount {
			if err := t.readResult(ctx, v, wanted); err != nil {
				return err
			}
		}
		in.graph = in.graph || !t.has(wanted)
	}
	if err := t.reserveFor(state.requiredOf(in.results)); err != nil {
		return err
	}
	if !in.graph || in.counts {
		return nil
	}
	c, err := readUncounted(v, true)
	if err == nil {
		state.work.EdgesLoaded = t.info.Edges
		t.setCounts(c, in)
	}
	return err
}

func (t *table) has(r *result) bool {
	_, has := t.results[r]
	return has
}

// readResult reads a result if it is saved, and else what it is computed from.
func (t *table) readResult(ctx context.Context, v *store.View, r *result) error {
	if r == nil || t.has(r) {
		return nil
	}
	numbers, err := v.Column(r.name, r.options(t.communities))
	switch {
	case err == nil && len(numbers) == r.length(t.info):
		t.results[r] = numbers
		return nil
	case err == nil || errors.Is(err, store.ErrDamaged):
		message.Warnf(ctx, "the saved column %s of %q is damaged; computing it again", r.name, t.info.Name)
	case !errors.Is(err, store.ErrNotFound):
		return err
	}
	return t.readResult(ctx, v, r.from)
}

func (t *table) setCounts(c *Counts, in inputs) {
	t.graph, t.degrees, t.butterflies = c.graph, c.degrees, c.butterflies
	for _, side := range store.Sides() {
		t.labels[side] = c.graph.Labels(side).Label
		if in.nodeSums[side] {
			t.nodeSums[side] = c.nodeSums(side)
		}
	}
}

// tableOf returns a table that is ready to compute results.
func tableOf(g *store.Graph, communities communityOptions) *table {
	return &table{graph: g, results: map[*result][]uint32{}, communities: communities, info: sizeOf(g)}
}

func sizeOf(g *store.Graph) store.Info {
	return store.Info{Nodes: [2]int{g.NumNodes(store.Left), g.NumNodes(store.Right)}, Edges: g.NumEdges()}
}

func (c *Counts) table() *table {
	t := new(table)
	t.setCounts(c, inputs{})
	return t
}

// complete computes the results that a table lacks. It saves each at once, so that an
// interruption loses only the one under way.
func (e *Engine) complete(ctx context.Context, t *table, results []*result, state *queryState) error {
	save := func(computed *result) error {
		if state.work.Method == Saved {
			state.work.Method = Computed
		}
		column := store.Column{Name: computed.name, Options: computed.options(t.communities), Numbers: t.results[computed]}
		_, err := state.save(ctx, "the values of "+computed.name, func(wait time.Duration) error {
			return e.catalog.SaveColumn(ctx, t.info.Version, column, wait)
		})
		return err
	}
	for _, wanted := range results {
		ctx := ctx
		if !state.requires(wanted) {
			ctx = estimate.WithLimit(ctx, estimate.Long)
		}
		switch err := t.compute(ctx, wanted, save); {
		case errors.Is(err, estimate.ErrDeclined), errors.Is(err, store.ErrLimit) && !state.requires(wanted):
		case err != nil:
			return err
		case wanted.remark != nil:
			wanted.remark(ctx, t, wanted)
		}
	}
	return nil
}

func keepUnsaved(*result) error { return nil }

// compute adds a result, after what that is computed from, and calls done for each that it adds.
func (t *table) compute(ctx context.Context, r *result, done func(*result) error) error {
	if r == nil || t.has(r) {
		return nil
	}
	if err := t.reserveFor([]*result{r}); err != nil {
		return err
	}
	if err := t.compute(ctx, r.from, done); err != nil {
		return err
	}
	numbers, err := r.compute(ctx, t)
	if err != nil {
		return err
	}
	t.results[r] = numbers
	return done(r)
}
