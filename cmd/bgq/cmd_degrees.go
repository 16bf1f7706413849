package main

import (
	"iter"
	"math"
	"slices"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A degreesQuery holds the flags of bgq degrees.
type degreesQuery struct {
	planning
	list   *selection
	sides  []store.Side
	degree int // negative for all
}

func degreesCommand() *command {
	q := &degreesQuery{list: newSelection(), sides: bothSides(), degree: -1}
	var binned bool
	return &command{
		usage:   "degrees NAME",
		summary: "List each degree's nodes and their mean metamorphosis",
		details: "Isolated nodes have degree 0. A bin runs from a power of two up to the next; its\nvalues are its sums divided by its width, as in the paper.",
		example: "bgq degrees papers --side left --binned",
		flags: append(q.list.flags(
			sideFlag(&q.sides, "only the degrees of `SIDE`: left or right"),
			valueFlag(&q.degree, "degree", "only degree `D`, or the bin that holds it", between(0, math.MaxInt)),
			switchFlag(&binned, "binned", "a row for each bin, with its lower end as the degree"),
		), q.flags()...),
		run: q.explained(func(c *call) error {
			if binned {
				return q.printBins(c)
			}
			return q.printDegrees(c)
		}),
	}
}

func (q *degreesQuery) printDegrees(c *call) error {
	return printList(c, q.list, []query.Column[query.Degree]{
		textColumn("side", func(d query.Degree) string { return d.Side.String() }),
		sizeColumn("degree", func(d query.Degree) int { return d.Degree }),
		sizeColumn("nodes", func(d query.Degree) int { return d.Nodes }),
		realColumn("metamorphosis", func(d query.Degree) float64 { return d.Metamorphosis }),
	}, func() (iter.Seq[query.Degree], error) {
		if q.degree >= 0 {
			return listed(c.engine.Degree(c.ctx, c.args[0], q.degree, q.sides, q.options()...))
		}
		summary, _, err := c.engine.Summary(c.ctx, c.args[0], q.options()...)
		if err != nil {
			return nil, err
		}
		return listed(slices.DeleteFunc(summary.Degrees, func(d query.Degree) bool { return !slices.Contains(q.sides, d.Side) }), nil)
	})
}

func (q *degreesQuery) printBins(c *call) error {
	var highest float64
	return printList(c, q.list, []query.Column[query.Bin]{
		textColumn("side", func(b query.Bin) string { return b.Side.String() }),
		sizeColumn("degree", func(b query.Bin) int { return b.Degree }),
		realColumn("nodes", func(b query.Bin) float64 { return b.Nodes }),
		realColumn("metamorphosis", func(b query.Bin) float64 { return b.Metamorphosis }),
	}, func() (iter.Seq[query.Bin], error) {
		summary, _, err := c.engine.Summary(c.ctx, c.args[0], q.options()...)
		if err != nil {
			return nil, err
		}
		highest = highestBin(summary)
		return listed(slices.DeleteFunc(summary.Bins(), func(b query.Bin) bool {
			return !slices.Contains(q.sides, b.Side) || q.degree >= 0 && q.degree/b.Degree != 1
		}), nil)
	}, textColumn("", func(b query.Bin) string { return console.Bar(b.Metamorphosis/highest, barWidth) }))
}
