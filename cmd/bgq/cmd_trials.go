package main

import (
	"fmt"
	"iter"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
)

type trialRow struct {
	measure string
	gen.Spread[float64]
}

func countRow(measure string, s gen.Spread[uint64]) trialRow {
	return trialRow{measure, gen.Spread[float64]{
		Source: float64(s.Source), Min: float64(s.Min), Max: float64(s.Max), Mean: s.Mean, SD: s.SD, Z: s.Z, P: s.P}}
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

func trialsCommand() *cli.Command {
	var options gen.Options
	list, count := newListFlags(), 100
	return &cli.Command{
		Name:        "trials",
		ArgsUsage:   "SOURCE",
		Usage:       "Set a graph beside many random ones",
		Description: "It stores no graph. p is two-sided and never 0. For a test of significance use\n--model shuffle, which keeps every degree.",
		UsageText:   "bgq trials papers --model shuffle --count 1000",
		Flags: list.flags(append(modelFlags(&options),
			valueFlag(&count, "count", "draw `N` graphs (default: 100)", intParser(1, math.MaxInt)))...),
		Action: action(func(c *invocation) error { return runTrials(c, list, count, options) }),
	}
}

func runTrials(c *invocation, list *listFlags, count int, options gen.Options) error {
	if err := options.Check(); err != nil {
		return err
	}
	return printList(c, list, trialColumns(), func() (iter.Seq[trialRow], error) {
		source, _, err := c.engine.Summary(c.ctx, c.args[0])
		if err != nil {
			return nil, err
		}
		c.console.Notice(fmt.Sprintf("%d trials of %s with seed %d", count, options.Model, options.Seed))
		t, err := gen.Trials(c.ctx, source, count, options)
		if err != nil {
			return nil, err
		}
		return asSeq([]trialRow{countRow("edges", t.Edges), countRow("caterpillars", t.Caterpillars),
			countRow("butterflies", t.Butterflies), {"metamorphosis", t.Metamorphosis}}, nil)
	})
}
