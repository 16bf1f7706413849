package main

import (
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

type nodesOptions struct {
	planner     plannerFlags
	communities communityFlags
	scope       query.NodeScope
}

func nodesCommand() *cli.Command {
	o, list := &nodesOptions{scope: query.NodeScope{Sides: allSides()}}, newListFlags()
	return &cli.Command{
		Name:        "nodes",
		ArgsUsage:   "NAME",
		Usage:       "List nodes with their measures",
		Description: "Left nodes come first." + onDemandHelp(query.NodeColumns()),
		UsageText: "bgq nodes papers --side left --where 'degree >= 5' --sort metamorphosis:desc --limit 10\n" +
			"bgq nodes papers --columns side,node,community,tip --sort tip:desc --limit 20",
		Flags: slices.Concat(list.flags(
			sideFlag(&o.scope.Sides, "only the nodes of `SIDE`: left or right"),
			repeatedFlag(&o.scope.Labels[store.Left], "left", "only the left node `LABEL`"),
			repeatedFlag(&o.scope.Labels[store.Right], "right", "only the right node `LABEL`"),
		), o.communities.flags(), o.planner.flags()),
		Action: action(o.planner.withExplanation(func(c *invocation) error {
			return printListOnDemand(c, list, query.NodeColumns(), func(used []query.Column[query.NodeRow]) (iter.Seq[query.NodeRow], error) {
				return o.nodes(c, used)
			})
		})),
	}
}

func (o *nodesOptions) nodes(c *invocation, columns []query.Column[query.NodeRow]) (iter.Seq[query.NodeRow], error) {
	for _, side := range store.Sides() {
		if len(o.scope.Labels[side]) > 0 && !slices.Contains(o.scope.Sides, side) {
			return nil, usagef("--side %v and --%v contradict each other", side.Other(), side)
		}
	}
	return c.engine.NodeRows(c.ctx, c.args[0], columns, o.scope, append(o.planner.options(), o.communities.options()...)...)
}
