package main

import (
	"errors"
	"fmt"
	"iter"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func edgeColumns() []query.Column[query.Edge] {
	return []query.Column[query.Edge]{
		textColumn("left", func(e query.Edge) string { return e.Left }),
		textColumn("right", func(e query.Edge) string { return e.Right }),
		sizeColumn("left_degree", func(e query.Edge) int { return e.LeftDegree }),
		sizeColumn("right_degree", func(e query.Edge) int { return e.RightDegree }),
		countColumn("caterpillars", query.Edge.Caterpillars),
		countColumn("butterflies", func(e query.Edge) uint64 { return e.Butterflies }),
		realColumn("metamorphosis", query.Edge.Metamorphosis),
	}
}

func edgesCommand() *command {
	var plan planning
	var left, right string
	list := newSelection()
	rows := func(c *call) (iter.Seq[query.Edge], error) {
		switch name := c.args[0]; {
		case left != "" && right != "":
			edge, err := c.engine.Edge(c.ctx, name, left, right, plan.options()...)
			return listed([]query.Edge{edge}, err)
		case left != "":
			return listed(c.engine.EdgesOf(c.ctx, name, store.Left, left, plan.options()...))
		case right != "":
			return listed(c.engine.EdgesOf(c.ctx, name, store.Right, right, plan.options()...))
		default:
			counts, _, err := c.engine.Counts(c.ctx, name, plan.options()...)
			return counts.Edges(), err
		}
	}
	return &command{
		usage:   "edges NAME",
		summary: "List edges with their measures",
		details: "With both --left and --right, the one edge between them.",
		example: "bgq edges papers --sort butterflies:desc --limit 10\nbgq edges papers --left a17 --right p3",
		flags: append(list.flags(
			textFlag(&left, "left", "only the edges of the left node `LABEL`"),
			textFlag(&right, "right", "only the edges of the right node `LABEL`"),
		), plan.flags()...),
		run: plan.explained(func(c *call) error {
			return printList(c, list, edgeColumns(), func() (iter.Seq[query.Edge], error) { return rows(c) })
		}),
	}
}

func subgraphCommand() *command {
	var where string
	var replace bool
	return &command{
		usage:   "subgraph SOURCE NAME",
		summary: "Store the edges that match a condition as a new graph",
		details: "The condition sees the columns of bgq edges. Only nodes with a matching edge are kept.",
		example: "bgq subgraph papers strong --where 'butterflies > 0'",
		flags:   []cli.Flag{textFlag(&where, "where", "keep the edges for which `EXPR` holds"), replaceFlag(&replace)},
		run:     func(c *call) error { return runSubgraph(c, c.args[0], c.args[1], where, replace) },
	}
}

func runSubgraph(c *call, source, name, where string, replace bool) error {
	if where == "" {
		return usagef("say which edges to keep, as in --where 'butterflies > 0'")
	}
	keep, err := query.Filter(where, edgeColumns())
	if err != nil {
		return fmt.Errorf("--where: %w", err)
	}
	if err := c.catalog.CanPut(c.ctx, name, replace); err != nil {
		return err
	}
	for {
		counts, from, err := c.engine.Counts(c.ctx, source)
		if err != nil {
			return err
		}
		g, err := counts.Subgraph(c.ctx, keep)
		if err != nil {
			return err
		}
		options := store.PutOptions{Replace: replace, Expect: []store.Version{from.Version}, Origin: fmt.Sprintf("edges of %s where %s", source, where)}
		if name == source {
			options.Replaces = from.Version
		}
		info, err := c.catalog.Put(c.ctx, name, g, options)
		if err == nil {
			return printSummary(c, sizeColumns(), info)
		} else if !errors.Is(err, store.ErrConflict) {
			return err
		}
	}
}
