package query

import (
	"context"
	"slices"

	"github.com/bgq/bgq/store"
)

// A GraphRow is a whole graph, for the functions of GraphColumns and ComparisonColumns to read.
type GraphRow struct {
	table *table
	first *Summary // of the graph that it is compared with
}

// Info describes the revision that was measured.
func (g GraphRow) Info() store.Info { return g.table.info }

// Summary returns nil unless one of the columns needed the butterflies or caterpillars.
func (g GraphRow) Summary() *Summary { return g.table.summary }

// Has reports whether the row has the value of a column.
func (g GraphRow) Has(c Column[GraphRow]) bool {
	in := inputsOf([]Column[GraphRow]{c}, store.Left)
	lacks := func(r *result) bool { return !g.table.has(r) }
	return !slices.ContainsFunc(in.results, lacks) && (!in.summary || g.table.summary != nil)
}

func (g GraphRow) pairs(side store.Side) float64 {
	return float64(pairsOf(uint64(g.table.info.Nodes[side])))
}

func (g GraphRow) name() string           { return g.table.info.Name }
func (g GraphRow) leftNodes() uint64      { return uint64(g.table.info.Nodes[store.Left]) }
func (g GraphRow) rightNodes() uint64     { return uint64(g.table.info.Nodes[store.Right]) }
func (g GraphRow) edges() uint64          { return uint64(g.table.info.Edges) }
func (g GraphRow) caterpillars() uint64   { return g.table.summary.Caterpillars }
func (g GraphRow) butterflies() uint64    { return g.table.summary.Butterflies }
func (g GraphRow) metamorphosis() float64 { return g.table.summary.Metamorphosis() }
func (g GraphRow) degreeError() float64   { return g.table.summary.DegreeError(g.first) }
func (g GraphRow) curveError() float64    { return g.table.summary.CurveError(g.first) }

// GraphRows returns a row for each graph with the values of some of GraphColumns and
// ComparisonColumns. It computes only what those need and is not yet saved, and saves
// that. It starts once it knows that all the graphs exist, and loads one at a time.
func (e *Engine) GraphRows(ctx context.Context, graphs []string, columns []Column[GraphRow], options ...Option) ([]GraphRow, error) {
	for _, graph := range graphs[min(1, len(graphs)):] {
		if _, err := e.catalog.Info(ctx, graph); err != nil {
			return nil, err
		}
	}
	rows := make([]GraphRow, len(graphs))
	for i, graph := range graphs {
		t, err := e.table(ctx, graph, inputsOf(columns, store.Left), options, nil)
		if err != nil {
			return nil, err
		}
		rows[i].table = t.withoutGraph()
		rows[i].first = rows[0].table.summary
	}
	return rows, nil
}

func (t *table) withoutGraph() *table {
	return &table{info: t.info, summary: t.summary, results: t.results}
}

// Measure returns the row of a graph in memory with the values of some of GraphColumns.
// Of the options it heeds those for communities.
func Measure(ctx context.Context, g *store.Graph, columns []Column[GraphRow], options ...Option) (GraphRow, error) {
	state, err := newQueryState(options)
	if err != nil {
		return GraphRow{}, err
	}
	t := tableOf(g, state.communities)
	in := inputsOf(columns, store.Left)
	if in.summary {
		counts, err := Count(ctx, g)
		if err != nil {
			return GraphRow{}, err
		}
		t.summary = counts.Summary()
	}
	for _, wanted := range in.results {
		if err := t.compute(ctx, wanted, keepUnsaved); err != nil {
			return GraphRow{}, err
		}
	}
	return GraphRow{t.withoutGraph(), t.summary}, nil
}
