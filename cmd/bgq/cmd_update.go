package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func updateCommand() *cli.Command {
	var read readFlags
	var add, remove []string
	return &cli.Command{
		Name:        "update",
		ArgsUsage:   "NAME",
		Usage:       "Add and remove edges",
		Description: "Removals apply first. Nodes are created as needed and stay when their last edge\ngoes. Saved counts stay current.",
		UsageText:   "bgq update papers --add this-week.csv --remove retracted.csv",
		Flags: append([]cli.Flag{
			repeatedFlag(&add, "add", "add the edges in `FILE`"),
			repeatedFlag(&remove, "remove", "remove the edges in `FILE`"),
		}, read.flags()...),
		Action: action(func(c *invocation) error { return runUpdate(c, &read, remove, add) }),
	}
}

func runUpdate(c *invocation, read *readFlags, remove, add []string) error {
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
	if read.options.Fold || read.options.Undirected {
		err = c.catalog.View(c.ctx, info.Name, func(v *store.View) error {
			left, leftErr := v.Labels(store.Left)
			right, rightErr := v.Labels(store.Right)
			read.options.Known = [2]*store.Labels{left, right}
			return cmp.Or(leftErr, rightErr)
		})
		if err != nil {
			return err
		}
	}
	removals, err := read.graph(c, remove)
	if err != nil {
		return err
	}
	additions, err := read.graph(c, add)
	if err != nil {
		return err
	}
	report, info, err := c.engine.Update(c.ctx, info.Name, removals, additions)
	if err != nil {
		return err
	}
	return printSummary(c, slices.Insert(storedColumns(), 1, []query.Column[store.Info]{
		intColumn("added", func(store.Info) int { return report.Added }),
		intColumn("removed", func(store.Info) int { return report.Removed }),
		intColumn("already_there", func(store.Info) int { return report.AlreadyThere }),
		intColumn("not_found", func(store.Info) int { return report.NotFound }),
		intColumn("new_nodes", func(store.Info) int { return report.NewNodes[store.Left] + report.NewNodes[store.Right] }),
	}...), info)
}
