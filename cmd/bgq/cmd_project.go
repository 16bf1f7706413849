package main

import (
	"fmt"
	"iter"
	"maps"
	"os"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func projectCommand() *cli.Command {
	weights := map[string]query.Column[query.Link]{
		"count":   intColumn("weight", func(l query.Link) int { return l.Shared }),
		"jaccard": realColumn("weight", func(l query.Link) float64 { return l.Jaccard }),
		"overlap": realColumn("weight", func(l query.Link) float64 { return l.Overlap }),
		"newman":  realColumn("weight", func(l query.Link) float64 { return l.Newman }),
	}
	var sides []store.Side
	list, weight := newListFlags(), "count"
	return &cli.Command{
		Name:        "project",
		ArgsUsage:   "NAME",
		Usage:       "List the pairs of nodes of one side that share a neighbour",
		Description: "One hub of degree d makes d(d-1)/2 pairs. They stream, unless sorted without a limit.",
		UsageText:   "bgq project papers --side left --weight newman -o coauthors.csv",
		Flags: list.flags(
			sideFlag(&sides, "project onto `SIDE`: left or right"),
			choiceFlag(&weight, "weight", "weigh pairs by `WEIGHT`: %s (default: count)", slices.Sorted(maps.Keys(weights))...)),
		Action: action(func(c *invocation) error { return runProject(c, list, sides, weights[weight]) }),
	}
}

func runProject(c *invocation, list *listFlags, sides []store.Side, weight query.Column[query.Link]) error {
	if sides == nil {
		return usagef("say which side to project onto, with --side left or --side right")
	}
	return printList(c, list, []query.Column[query.Link]{
		textColumn("source", func(l query.Link) string { return l.Source }),
		textColumn("target", func(l query.Link) string { return l.Target }),
		weight,
	}, func() (iter.Seq[query.Link], error) {
		g, _, err := c.catalog.Load(c.ctx, c.args[0])
		if err != nil {
			return nil, err
		}
		if console.IsTerminal(os.Stderr) {
			c.console.Notice(fmt.Sprintf("the projection has up to %s pairs", humanize.Comma(int64(query.MaxLinks(g, sides[0])))))
		}
		return query.Project(g, sides[0]), nil
	})
}
