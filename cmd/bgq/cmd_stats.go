package main

import (
	"iter"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A measuredGraph is a stored graph with its measures.
type measuredGraph struct {
	info store.Info
	*query.Summary
	// source is the graph that it is compared with.
	source *query.Summary
}

func statsColumns() []query.Column[measuredGraph] {
	return []query.Column[measuredGraph]{
		textColumn("name", func(m measuredGraph) string { return m.info.Name }),
		intColumn("left_nodes", func(m measuredGraph) int { return m.LeftNodes }),
		intColumn("right_nodes", func(m measuredGraph) int { return m.RightNodes }),
		intColumn("edges", func(m measuredGraph) int { return m.Edges }),
		countColumn("caterpillars", func(m measuredGraph) uint64 { return m.Caterpillars }),
		countColumn("butterflies", func(m measuredGraph) uint64 { return m.Butterflies }),
		realColumn("metamorphosis", measuredGraph.Metamorphosis),
	}
}

func compareColumns() []query.Column[measuredGraph] {
	return append(statsColumns(),
		realColumn("degree_error", func(m measuredGraph) float64 { return m.DegreeError(m.source) }),
		realColumn("curve_error", func(m measuredGraph) float64 { return m.CurveError(m.source) }))
}

func statsCommand() *cli.Command {
	var planner plannerFlags
	return &cli.Command{
		Name:        "stats",
		ArgsUsage:   "NAME",
		Usage:       "Count a graph's butterflies, caterpillars and metamorphosis",
		Description: "The counts are saved, so asking again counts nothing.",
		UsageText:   "bgq stats papers",
		Flags:       planner.flags(),
		Action:      action(planner.withExplanation(func(c *invocation) error { return runStats(c, planner.options()) })),
	}
}

func runStats(c *invocation, options []query.Option) error {
	summary, info, err := c.engine.Summary(c.ctx, c.args[0], options...)
	if err != nil {
		return err
	}
	return printSummary(c, statsColumns(), measuredGraph{info: info, Summary: summary})
}

func compareCommand() *cli.Command {
	list := newListFlags()
	return &cli.Command{
		Name:        "compare",
		ArgsUsage:   "A B...",
		Usage:       "Compare graphs with the first",
		Description: "degree_error and curve_error are 0 where the degrees, or the binned metamorphosis,\nmatch those of A.",
		UsageText:   "bgq compare papers papers-cl papers-bter",
		Flags:       list.flags(),
		Action: action(func(c *invocation) error {
			return printList(c, list, compareColumns(), func() (iter.Seq[measuredGraph], error) { return asSeq(c.measure(c.args)) })
		}),
	}
}

// measure measures graphs against the first, once it knows that they all exist.
func (c *invocation) measure(names []string) ([]measuredGraph, error) {
	for _, name := range names {
		if _, err := c.catalog.Info(c.ctx, name); err != nil {
			return nil, err
		}
	}
	graphs := make([]measuredGraph, len(names))
	for i, name := range names {
		summary, info, err := c.engine.Summary(c.ctx, name)
		if err != nil {
			return nil, err
		}
		graphs[i] = measuredGraph{info: info, Summary: summary}
		graphs[i].source = graphs[0].Summary
	}
	return graphs, nil
}
