package main

import (
	"iter"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

type degreesOptions struct {
	planner plannerFlags
	binned  bool
	list    *listFlags
	sides   []store.Side
	degree  int // negative for all
}

func degreesCommand() *cli.Command {
	o := &degreesOptions{list: newListFlags(), sides: allSides(), degree: -1}
	return &cli.Command{
		Name:        "degrees",
		ArgsUsage:   "NAME",
		Usage:       "List each degree's nodes and their mean metamorphosis",
		Description: "Isolated nodes have degree 0. A bin runs from a power of two up to the next; its\nvalues are its sums divided by its width, as in the paper.",
		UsageText:   "bgq degrees papers --side left --binned",
		Flags: append(o.list.flags(
			sideFlag(&o.sides, "only the degrees of `SIDE`: left or right"),
			valueFlag(&o.degree, "degree", "only degree `D`, or the bin that holds it", intParser(0, math.MaxInt)),
			switchFlag(&o.binned, "binned", "a row for each bin, with its lower end as the degree"),
		), o.planner.flags()...),
		Action: action(o.planner.withExplanation(o.run)),
	}
}

func (o *degreesOptions) run(c *invocation) error {
	if o.binned {
		return o.printBins(c)
	}
	return printList(c, o.list, []query.Column[query.Degree]{
		textColumn("side", func(d query.Degree) string { return d.Side.String() }),
		intColumn("degree", func(d query.Degree) int { return d.Degree }),
		intColumn("nodes", func(d query.Degree) int { return d.Nodes }),
		realColumn("metamorphosis", func(d query.Degree) float64 { return d.Metamorphosis }),
	}, func() (iter.Seq[query.Degree], error) {
		if o.degree >= 0 {
			return asSeq(c.engine.Degree(c.ctx, c.args[0], o.degree, o.sides, o.planner.options()...))
		}
		summary, _, err := c.engine.Summary(c.ctx, c.args[0], o.planner.options()...)
		if err != nil {
			return nil, err
		}
		return asSeq(slices.DeleteFunc(summary.Degrees, func(d query.Degree) bool { return !slices.Contains(o.sides, d.Side) }), nil)
	})
}

func (o *degreesOptions) printBins(c *invocation) error {
	var highest float64
	return printList(c, o.list, []query.Column[query.Bin]{
		textColumn("side", func(b query.Bin) string { return b.Side.String() }),
		intColumn("degree", func(b query.Bin) int { return b.Degree }),
		realColumn("nodes", func(b query.Bin) float64 { return b.Nodes }),
		realColumn("metamorphosis", func(b query.Bin) float64 { return b.Metamorphosis }),
	}, func() (iter.Seq[query.Bin], error) {
		summary, _, err := c.engine.Summary(c.ctx, c.args[0], o.planner.options()...)
		if err != nil {
			return nil, err
		}
		highest = highestBin(summary)
		return asSeq(slices.DeleteFunc(summary.Bins(), func(b query.Bin) bool {
			return !slices.Contains(o.sides, b.Side) || o.degree >= 0 && o.degree/b.Degree != 1
		}), nil)
	}, textColumn("", func(b query.Bin) string { return console.Bar(b.Metamorphosis/highest, barWidth) }))
}
