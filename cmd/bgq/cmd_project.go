package main

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"maps"
	"os"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/cmd/bgq/internal/listing"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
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
		Description: "One hub of degree d makes d(d-1)/2 pairs. They stream, unless sorted without a limit.\nWith -o FILE.graphml it writes a network: every node of the side, and the pairs as edges.",
		UsageText:   "bgq project papers --side left --weight newman -o coauthors.csv\nbgq project papers --side left --where 'weight > 1' -o coauthors.graphml",
		Flags: list.flags(
			sideFlag(&sides, "project onto `SIDE`: left or right"),
			choiceFlag(&weight, "weight", "weigh pairs by `WEIGHT`: %s (default: count)", slices.Sorted(maps.Keys(weights))...)),
		Action: actionWithOwnFormat(func(c *invocation) error { return runProject(c, list, sides, weights[weight]) }),
	}
}

func runProject(c *invocation, list *listFlags, sides []store.Side, weight query.Column[query.Link]) error {
	if sides == nil {
		return usagef("say which side to project onto, with --side left or --side right")
	}
	columns := []query.Column[query.Link]{
		textColumn("source", func(l query.Link) string { return l.Source }),
		textColumn("target", func(l query.Link) string { return l.Target }),
		weight,
	}
	extension, _ := outputExtension(c.output)
	if extension == "graphml" && c.format == "" {
		return writeProjection(c, list, sides[0], columns, weight)
	}
	return printList(c, list, columns, func() (iter.Seq[query.Link], error) {
		_, links, err := project(c, sides[0])
		return links, err
	})
}

func project(c *invocation, side store.Side) (*store.Labels, iter.Seq[query.Link], error) {
	g, _, err := c.catalog.Load(c.ctx, c.args[0])
	if err != nil {
		return nil, nil, err
	}
	if console.IsTerminal(os.Stderr) {
		c.console.Notice(fmt.Sprintf("the projection has up to %s pairs", humanize.Comma(int64(query.MaxLinks(g, side)))))
	}
	return g.Labels(side), query.Project(g, side), nil
}

// writeProjection writes the selected pairs as GraphML.
func writeProjection(c *invocation, flags *listFlags, side store.Side, columns []query.Column[query.Link], weight query.Column[query.Link]) error {
	if flags.Columns != "" {
		return usagef("GraphML has no columns to choose; leave out --columns")
	}
	list, err := listing.New(columns, listing.Selection(*flags))
	if err != nil {
		return usageError{err}
	}
	nodes, links, err := project(c, side)
	if err != nil {
		return err
	}
	_, compressed := outputExtension(c.output)
	return c.writeOutput(compressed, func(w io.Writer) error {
		var failure, err error
		links = list.Select(c.ctx, links, &failure)
		if weight.Count != nil {
			err = formats.WriteProjection(c.ctx, w, nodes, weighted(links, weight.Count))
		} else {
			err = formats.WriteProjection(c.ctx, w, nodes, weighted(links, weight.Real))
		}
		return cmp.Or(failure, err)
	})
}

func weighted[Weight any](links iter.Seq[query.Link], weigh func(query.Link) Weight) iter.Seq2[[2]string, Weight] {
	return func(yield func([2]string, Weight) bool) {
		links(func(l query.Link) bool { return yield([2]string{l.Source, l.Target}, weigh(l)) })
	}
}
