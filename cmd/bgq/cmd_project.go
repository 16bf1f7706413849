package main

import (
	"fmt"
	"iter"
	"maps"
	"os"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func projectCommand() *command {
	weights := map[string]query.Column[query.Link]{
		"count":   sizeColumn("weight", func(l query.Link) int { return l.Shared }),
		"jaccard": realColumn("weight", func(l query.Link) float64 { return l.Jaccard }),
		"overlap": realColumn("weight", func(l query.Link) float64 { return l.Overlap }),
		"newman":  realColumn("weight", func(l query.Link) float64 { return l.Newman }),
	}
	var sides []store.Side
	list, weight := newSelection(), "count"
	return &command{
		usage:   "project NAME",
		summary: "List the pairs of nodes of one side that share a neighbour",
		details: "One hub of degree d makes d(d-1)/2 pairs. They stream, unless sorted without a limit.",
		example: "bgq project papers --side left --weight newman -o coauthors.csv",
		flags: list.flags(
			sideFlag(&sides, "project onto `SIDE`: left or right"),
			choiceFlag(&weight, "weight", "weigh pairs by `WEIGHT`: %s (default: count)", slices.Sorted(maps.Keys(weights))...)),
		run: func(c *call) error {
			if sides == nil {
				return usagef("say which side to project onto, with --side left or --side right")
			}
			return printList(c, list, []query.Column[query.Link]{
				textColumn("source", func(l query.Link) string { return l.Source }),
				textColumn("target", func(l query.Link) string { return l.Target }),
				weights[weight],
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
		},
	}
}
