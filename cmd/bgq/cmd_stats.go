package main

import (
	"iter"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A measured is a stored graph with its measures.
type measured struct {
	info store.Info
	*query.Summary
	// source is the graph that it is compared with.
	source *query.Summary
}

func statsColumns() []query.Column[measured] {
	return []query.Column[measured]{
		textColumn("name", func(m measured) string { return m.info.Name }),
		sizeColumn("left_nodes", func(m measured) int { return m.LeftNodes }),
		sizeColumn("right_nodes", func(m measured) int { return m.RightNodes }),
		sizeColumn("edges", func(m measured) int { return m.Edges }),
		countColumn("caterpillars", func(m measured) uint64 { return m.Caterpillars }),
		countColumn("butterflies", func(m measured) uint64 { return m.Butterflies }),
		realColumn("metamorphosis", measured.Metamorphosis),
	}
}

func compareColumns() []query.Column[measured] {
	return append(statsColumns(),
		realColumn("degree_error", func(m measured) float64 { return m.DegreeError(m.source) }),
		realColumn("curve_error", func(m measured) float64 { return m.CurveError(m.source) }))
}

func statsCommand() *command {
	var plan planning
	return &command{
		usage:   "stats NAME",
		summary: "Count a graph's butterflies, caterpillars and metamorphosis",
		details: "The counts are saved, so asking again counts nothing.",
		example: "bgq stats papers",
		flags:   plan.flags(),
		run: plan.explained(func(c *call) error {
			summary, info, err := c.engine.Summary(c.ctx, c.args[0], plan.options()...)
			if err != nil {
				return err
			}
			return printSummary(c, statsColumns(), measured{info: info, Summary: summary})
		}),
	}
}

func compareCommand() *command {
	list := newSelection()
	return &command{
		usage:   "compare A B...",
		summary: "Compare graphs with the first",
		details: "degree_error and curve_error are 0 where the degrees, or the binned metamorphosis,\nmatch those of A.",
		example: "bgq compare papers papers-cl papers-bter",
		flags:   list.flags(),
		run: func(c *call) error {
			return printList(c, list, compareColumns(), func() (iter.Seq[measured], error) { return listed(c.measure(c.args)) })
		},
	}
}

// measure measures graphs against the first, once it knows that they all exist.
func (c *call) measure(names []string) ([]measured, error) {
	for _, name := range names {
		if _, err := c.catalog.Info(c.ctx, name); err != nil {
			return nil, err
		}
	}
	graphs := make([]measured, len(names))
	for i, name := range names {
		var err error
		if graphs[i].Summary, graphs[i].info, err = c.engine.Summary(c.ctx, name); err != nil {
			return nil, err
		}
		graphs[i].source = graphs[0].Summary
	}
	return graphs, nil
}
