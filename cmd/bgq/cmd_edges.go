package main

import (
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
)

type edgesOptions struct {
	planner     plannerFlags
	communities communityFlags
	scope       query.EdgeScope
}

func edgesCommand() *cli.Command {
	o, list := new(edgesOptions), newListFlags()
	return &cli.Command{
		Name:        "edges",
		ArgsUsage:   "NAME",
		Usage:       "List edges with their measures",
		Description: "With both --left and --right, the one edge between them." + onDemandHelp(query.EdgeColumns()),
		UsageText:   "bgq edges papers --sort butterflies:desc --limit 10\nbgq edges papers --left a17 --right p3",
		Flags: slices.Concat(list.flags(
			textFlag(&o.scope.Left, "left", "only the edges of the left node `LABEL`"),
			textFlag(&o.scope.Right, "right", "only the edges of the right node `LABEL`"),
		), o.communities.flags(), o.planner.flags()),
		Action: action(o.planner.withExplanation(func(c *invocation) error {
			return printListOnDemand(c, list, query.EdgeColumns(), func(used []query.Column[query.EdgeRow]) (iter.Seq[query.EdgeRow], error) {
				return c.engine.EdgeRows(c.ctx, c.args[0], used, o.scope, append(o.planner.options(), o.communities.options()...)...)
			})
		})),
	}
}
