package query

import (
	"context"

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
		rows[i].table = &table{info: t.info, summary: t.summary, results: t.results}
		rows[i].first = rows[0].table.summary
	}
	return rows, nil
}
