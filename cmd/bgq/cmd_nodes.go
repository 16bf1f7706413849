package main

import (
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func nodeColumns() []query.Column[query.Node] {
	return []query.Column[query.Node]{
		textColumn("side", func(n query.Node) string { return n.Side.String() }),
		textColumn("node", func(n query.Node) string { return n.Label }),
		intColumn("degree", func(n query.Node) int { return n.Degree }),
		countColumn("caterpillars", func(n query.Node) uint64 { return n.Caterpillars }),
		countColumn("butterflies", func(n query.Node) uint64 { return n.Butterflies }),
		realColumn("metamorphosis", func(n query.Node) float64 { return n.Metamorphosis }),
	}
}

type nodesOptions struct {
	planner plannerFlags
	sides   []store.Side
	labels  [2][]string // by side
}

func nodesCommand() *cli.Command {
	o, list := &nodesOptions{sides: allSides()}, newListFlags()
	return &cli.Command{
		Name:      "nodes",
		ArgsUsage: "NAME",
		Usage:     "List nodes with their measures",
		UsageText: "bgq nodes papers --side left --where 'degree >= 5' --sort metamorphosis:desc --limit 10",
		Flags: append(list.flags(
			sideFlag(&o.sides, "only the nodes of `SIDE`: left or right"),
			repeatedFlag(&o.labels[store.Left], "left", "only the left node `LABEL`"),
			repeatedFlag(&o.labels[store.Right], "right", "only the right node `LABEL`"),
		), o.planner.flags()...),
		Action: action(o.planner.withExplanation(func(c *invocation) error {
			return printList(c, list, nodeColumns(), func() (iter.Seq[query.Node], error) { return o.nodes(c) })
		})),
	}
}

func (o *nodesOptions) nodes(c *invocation) (iter.Seq[query.Node], error) {
	for _, side := range store.Sides() {
		if len(o.labels[side]) > 0 && !slices.Contains(o.sides, side) {
			return nil, usagef("--side %v and --%v contradict each other", side.Other(), side)
		}
	}
	left, right := o.labels[store.Left], o.labels[store.Right]
	if len(left)+len(right) > 0 {
		return asSeq(c.engine.Nodes(c.ctx, c.args[0], left, right, o.planner.options()...))
	}
	counts, _, err := c.engine.Counts(c.ctx, c.args[0], o.planner.options()...)
	return nodesOf(counts, o.sides), err
}

func nodesOf(counts *query.Counts, sides []store.Side) iter.Seq[query.Node] {
	return func(yield func(query.Node) bool) {
		for _, side := range sides {
			for node := range counts.Nodes(side) {
				if !yield(node) {
					return
				}
			}
		}
	}
}
