package main

import (
	"fmt"
	"iter"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/listing"
	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
)

type trialRow struct {
	measure string
	gen.Spread[float64]
}

func trialColumns() []query.Column[trialRow] {
	return []query.Column[trialRow]{
		textColumn("measure", func(r trialRow) string { return r.measure }),
		realColumn("source", func(r trialRow) float64 { return r.Source }),
		realColumn("mean", func(r trialRow) float64 { return r.Mean }),
		realColumn("sd", func(r trialRow) float64 { return r.SD }),
		realColumn("min", func(r trialRow) float64 { return r.Min }),
		realColumn("max", func(r trialRow) float64 { return r.Max }),
		realColumn("z", func(r trialRow) float64 { return r.Z }),
		realColumn("p", func(r trialRow) float64 { return r.P }),
	}
}

type trialsOptions struct {
	gen.Options
	list       *listFlags
	count      int
	measures   string
	resolution float64
}

func trialsCommand() *cli.Command {
	o := &trialsOptions{list: newListFlags(), count: 100, measures: "edges,caterpillars,butterflies,metamorphosis"}
	return &cli.Command{
		Name:        "trials",
		ArgsUsage:   "SOURCE",
		Usage:       "Set a graph beside many random ones",
		Description: "It stores no graph. p is two-sided and never 0. For a test of significance use\n--model shuffle, which keeps every degree.",
		UsageText:   "bgq trials papers --model shuffle --count 1000\nbgq trials visits --model shuffle --measure nodf,modularity",
		Flags: o.list.flags(append(modelFlags(&o.Options),
			valueFlag(&o.count, "count", "draw `N` graphs (default: 100)", intParser(1, math.MaxInt)),
			textFlag(&o.measures, "measure", "test the columns `A,B` of bgq stats, in place of the usual four"),
			resolutionFlag(&o.resolution))...),
		Action: action(o.run),
	}
}

func (o *trialsOptions) run(c *invocation) error {
	if err := o.Check(); err != nil {
		return err
	}
	measures, err := listing.PickColumns(query.GraphColumns(), "--measure", o.measures)
	if err != nil {
		return usageError{err}
	}
	if _, err := query.Pick(measures, "name"); err == nil {
		return usagef("--measure: name is not a number")
	}
	return printList(c, o.list, trialColumns(), func() (iter.Seq[trialRow], error) {
		if _, err := c.catalog.Info(c.ctx, c.args[0]); err != nil {
			return nil, err
		}
		c.console.Notice(fmt.Sprintf("%d trials of %s with seed %d", o.count, o.Model, o.Seed))
		spreads, err := gen.TrialsOf(c.ctx, c.engine, c.args[0], measures, o.count, o.Options, query.Resolution(o.resolution))
		rows := make([]trialRow, len(spreads))
		for i, spread := range spreads {
			rows[i] = trialRow{measures[i].Name, spread}
		}
		return asSeq(rows, err)
	})
}
