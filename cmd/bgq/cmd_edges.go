package main

import (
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
		intColumn("left_degree", func(e query.Edge) int { return e.LeftDegree }),
		intColumn("right_degree", func(e query.Edge) int { return e.RightDegree }),
		countColumn("caterpillars", query.Edge.Caterpillars),
		countColumn("butterflies", func(e query.Edge) uint64 { return e.Butterflies }),
		realColumn("metamorphosis", query.Edge.Metamorphosis),
	}
}

type edgesOptions struct {
	planner     plannerFlags
	left, right string
}

func edgesCommand() *cli.Command {
	o, list := new(edgesOptions), newListFlags()
	return &cli.Command{
		Name:        "edges",
		ArgsUsage:   "NAME",
		Usage:       "List edges with their measures",
		Description: "With both --left and --right, the one edge between them.",
		UsageText:   "bgq edges papers --sort butterflies:desc --limit 10\nbgq edges papers --left a17 --right p3",
		Flags: append(list.flags(
			textFlag(&o.left, "left", "only the edges of the left node `LABEL`"),
			textFlag(&o.right, "right", "only the edges of the right node `LABEL`"),
		), o.planner.flags()...),
		Action: action(o.planner.withExplanation(func(c *invocation) error {
			return printList(c, list, edgeColumns(), func() (iter.Seq[query.Edge], error) { return o.edges(c) })
		})),
	}
}

func (o *edgesOptions) edges(c *invocation) (iter.Seq[query.Edge], error) {
	name, options := c.args[0], o.planner.options()
	switch {
	case o.left != "" && o.right != "":
		edge, err := c.engine.Edge(c.ctx, name, o.left, o.right, options...)
		return asSeq([]query.Edge{edge}, err)
	case o.left != "":
		return asSeq(c.engine.EdgesOf(c.ctx, name, store.Left, o.left, options...))
	case o.right != "":
		return asSeq(c.engine.EdgesOf(c.ctx, name, store.Right, o.right, options...))
	}
	counts, _, err := c.engine.Counts(c.ctx, name, options...)
	return counts.Edges(), err
}

func subgraphCommand() *cli.Command {
	var where string
	var replace bool
	return &cli.Command{
		Name:        "subgraph",
		ArgsUsage:   "SOURCE NAME",
		Usage:       "Store the edges that match a condition as a new graph",
		Description: "The condition sees the columns of bgq edges. Only nodes with a matching edge are kept.",
		UsageText:   "bgq subgraph papers strong --where 'butterflies > 0'",
		Flags:       []cli.Flag{textFlag(&where, "where", "keep the edges for which `EXPR` holds"), replaceFlag(&replace)},
		Action:      action(func(c *invocation) error { return runSubgraph(c, c.args[0], c.args[1], where, replace) }),
	}
}

func runSubgraph(c *invocation, source, name, where string, replace bool) error {
	if where == "" {
		return usagef("say which edges to keep, as in --where 'butterflies > 0'")
	}
	keep, err := query.Filter(where, edgeColumns())
	if err != nil {
		return fmt.Errorf("--where: %w", err)
	}
	options := store.PutOptions{Replace: replace, Origin: fmt.Sprintf("edges of %s where %s", source, where)}
	info, err := c.engine.Subgraph(c.ctx, source, name, keep, options)
	if err != nil {
		return err
	}
	return printSummary(c, storedColumns(), info)
}
