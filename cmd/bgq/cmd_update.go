package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func updateCommand() *command {
	var read reading
	var add, remove []string
	return &command{
		usage:   "update NAME",
		summary: "Add and remove edges",
		details: "Removals apply first. Nodes are created as needed and stay when their last edge\ngoes. Saved counts stay current.",
		example: "bgq update papers --add this-week.csv --remove retracted.csv",
		flags: append([]cli.Flag{
			listFlag(&add, "add", "add the edges in `FILE`"),
			listFlag(&remove, "remove", "remove the edges in `FILE`"),
		}, read.flags()...),
		run: func(c *call) error { return runUpdate(c, &read, remove, add) },
	}
}

func runUpdate(c *call, read *reading, remove, add []string) error {
	if len(remove)+len(add) == 0 {
		return usagef("give --add FILE, --remove FILE or both")
	}
	if err := read.check(slices.Concat(remove, add)); err != nil {
		return err
	}
	info, err := c.catalog.Info(c.ctx, c.args[0])
	if err != nil {
		return err
	}
	read.options.SideNames = info.SideNames
	var graphs [2]*store.Graph
	for i, paths := range [][]string{remove, add} {
		if graphs[i], err = read.graph(c, paths); err != nil {
			return err
		}
	}
	report, info, err := c.engine.Update(c.ctx, info.Name, graphs[0], graphs[1])
	if err != nil {
		return err
	}
	return printSummary(c, slices.Insert(sizeColumns(), 1, []query.Column[store.Info]{
		sizeColumn("added", func(store.Info) int { return report.Added }),
		sizeColumn("removed", func(store.Info) int { return report.Removed }),
		sizeColumn("already_there", func(store.Info) int { return report.AlreadyThere }),
		sizeColumn("not_found", func(store.Info) int { return report.NotFound }),
		sizeColumn("new_nodes", func(store.Info) int { return report.NewNodes[store.Left] + report.NewNodes[store.Right] }),
	}...), info)
}
