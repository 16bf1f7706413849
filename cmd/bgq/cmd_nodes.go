package main

import (
	"iter"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func nodeColumns() []query.Column[query.Node] {
	return []query.Column[query.Node]{
		textColumn("side", func(n query.Node) string { return n.Side.String() }),
		textColumn("node", func(n query.Node) string { return n.Label }),
		sizeColumn("degree", func(n query.Node) int { return n.Degree }),
		countColumn("caterpillars", func(n query.Node) uint64 { return n.Caterpillars }),
		countColumn("butterflies", func(n query.Node) uint64 { return n.Butterflies }),
		realColumn("metamorphosis", func(n query.Node) float64 { return n.Metamorphosis }),
	}
}

func nodesCommand() *command {
	var plan planning
	var labels [2][]string
	list, sides := newSelection(), bothSides()
	rows := func(c *call) (iter.Seq[query.Node], error) {
		for _, side := range store.Sides() {
			if len(labels[side]) > 0 && !slices.Contains(sides, side) {
				return nil, usagef("--side %v and --%v contradict each other", side.Other(), side)
			}
		}
		if len(labels[store.Left])+len(labels[store.Right]) > 0 {
			return listed(c.engine.Nodes(c.ctx, c.args[0], labels[store.Left], labels[store.Right], plan.options()...))
		}
		counts, _, err := c.engine.Counts(c.ctx, c.args[0], plan.options()...)
		return nodesOf(counts, sides), err
	}
	return &command{
		usage:   "nodes NAME",
		summary: "List nodes with their measures",
		example: "bgq nodes papers --side left --where 'degree >= 5' --sort metamorphosis:desc --limit 10",
		flags: append(list.flags(
			sideFlag(&sides, "only the nodes of `SIDE`: left or right"),
			listFlag(&labels[store.Left], "left", "only the left node `LABEL`"),
			listFlag(&labels[store.Right], "right", "only the right node `LABEL`"),
		), plan.flags()...),
		run: plan.explained(func(c *call) error {
			return printList(c, list, nodeColumns(), func() (iter.Seq[query.Node], error) { return rows(c) })
		}),
	}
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
