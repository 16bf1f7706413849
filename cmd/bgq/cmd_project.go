package main

import (
	"context"
	"errors"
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

type projectOptions struct {
	list     *listFlags
	sides    []store.Side
	weight   string
	backbone query.BackboneOptions
}

func linkWeights() map[string]query.Column[query.TestedLink] {
	return map[string]query.Column[query.TestedLink]{
		"count":   intColumn("weight", func(l query.TestedLink) int { return l.Shared }),
		"jaccard": realColumn("weight", func(l query.TestedLink) float64 { return l.Jaccard }),
		"overlap": realColumn("weight", func(l query.TestedLink) float64 { return l.Overlap }),
		"newman":  realColumn("weight", func(l query.TestedLink) float64 { return l.Newman }),
	}
}

func projectCommand() *cli.Command {
	o := &projectOptions{list: newListFlags(), weight: "count"}
	return &cli.Command{
		Name:      "project",
		ArgsUsage: "NAME",
		Usage:     "List the pairs of nodes of one side that share a neighbour",
		Description: "One hub of degree d makes d(d-1)/2 pairs. They stream, unless sorted without a limit.\n" +
			"--backbone keeps those that share more than their degrees explain, and adds the column p.\n" +
			"With -o FILE.graphml it writes a network: every node of the side, and the pairs as edges.",
		UsageText: "bgq project papers --side left --weight newman -o coauthors.csv\nbgq project papers --side left --backbone sdsm -o coauthors.graphml",
		Flags: o.list.flags(
			sideFlag(&o.sides, "project onto `SIDE`: left or right"),
			choiceFlag(&o.weight, "weight", "weigh pairs by `WEIGHT`: %s (default: count)", slices.Sorted(maps.Keys(linkWeights()))...),
			choiceFlag(&o.backbone.Null, "backbone", "keep the pairs that share more than in the null `MODEL`: %s", query.SDSM, query.Hypergeometric),
			valueFlag(&o.backbone.Alpha, "alpha", "for a backbone: test at the level `A` (default: 0.05)", parseLevel),
			choiceFlag(&o.backbone.Correction, "correction", "for a backbone: correct for the many tests by `RULE`: %s (default: bh)",
				query.NoCorrection, query.Bonferroni, query.BenjaminiHochberg)),
		Action: actionWithOwnFormat(o.run),
	}
}

func parseLevel(text string) (float64, error) {
	level, err := parsePositive(text)
	if err != nil || level > 1 {
		return 0, errors.New("give a number above 0 and at most 1")
	}
	return level, nil
}

func (o *projectOptions) run(c *invocation) error {
	if o.sides == nil {
		return usagef("say which side to project onto, with --side left or --side right")
	}
	columns := []query.Column[query.TestedLink]{
		textColumn("source", func(l query.TestedLink) string { return l.Source }),
		textColumn("target", func(l query.TestedLink) string { return l.Target }),
		linkWeights()[o.weight],
	}
	if o.backbone.Null != "" {
		columns = append(columns, realColumn("p", func(l query.TestedLink) float64 { return l.P }))
	} else if o.backbone != (query.BackboneOptions{}) {
		return usagef("--alpha and --correction belong to a backbone; add --backbone sdsm")
	}
	extension, _ := outputExtension(c.output)
	if extension == "graphml" && c.format == "" {
		return o.writeGraphML(c, columns)
	}
	return printList(c, o.list, columns, func() (iter.Seq[query.TestedLink], error) {
		_, links, err := o.links(c)
		return links, err
	})
}

// links returns the side's nodes and their links, which have no P outside a backbone.
func (o *projectOptions) links(c *invocation) (*store.Labels, iter.Seq[query.TestedLink], error) {
	g, _, err := c.catalog.Load(c.ctx, c.args[0])
	if err != nil {
		return nil, nil, err
	}
	side := o.sides[0]
	if o.backbone.Null != "" {
		links, err := query.Backbone(c.ctx, g, side, o.backbone)
		return g.Labels(side), links, err
	}
	if o.list.Sort != "" && o.list.Where == "" && o.list.Limit < 0 {
		if err := checkSortable(g, side); err != nil {
			return nil, nil, err
		}
	}
	if console.IsTerminal(os.Stderr) {
		c.console.Notice(fmt.Sprintf("the projection has up to %s pairs", humanize.Comma(int64(query.MaxLinks(g, side)))))
	}
	return g.Labels(side), func(yield func(query.TestedLink) bool) {
		query.Project(g, side)(func(l query.Link) bool { return yield(query.TestedLink{Link: l}) })
	}, nil
}

// checkSortable refuses to sort a projection that may fit neither in memory nor on the disk.
func checkSortable(g *store.Graph, side store.Side) error {
	labels, text := g.Labels(side), 0
	for node := range uint32(labels.Len()) {
		text += len(labels.Label(node))
	}
	pairs := query.MaxLinks(g, side)
	if err := listing.CheckRoomToSort(pairs, 2*float64(text)/float64(labels.Len())); err != nil {
		return fmt.Errorf("up to %s pairs are too many to sort in memory; keep fewer with --limit or --where, or else: %w", humanize.Comma(int64(pairs)), err)
	}
	return nil
}

func (o *projectOptions) writeGraphML(c *invocation, columns []query.Column[query.TestedLink]) error {
	if o.list.Columns != "" {
		return usagef("GraphML has no columns to choose; leave out --columns")
	}
	list, err := listing.New(columns, listing.Selection(*o.list))
	if err != nil {
		return usageError{err}
	}
	nodes, links, err := o.links(c)
	if err != nil {
		return err
	}
	_, compressed := outputExtension(c.output)
	return c.writeOutput(compressed, func(w io.Writer) error {
		return list.Records(c.ctx, links, func(ctx context.Context, columns []query.Column[listing.Record], rows iter.Seq[listing.Record]) error {
			source, target := columns[0].Text, columns[1].Text
			var values []formats.LinkValue[listing.Record]
			for _, column := range columns[2:] {
				values = append(values, formats.LinkValue[listing.Record]{Name: column.Name, Count: column.Count, Real: column.Real})
			}
			return formats.WriteProjection(ctx, w, nodes, func(yield func([2]string, listing.Record) bool) {
				rows(func(r listing.Record) bool { return yield([2]string{source(r), target(r)}, r) })
			}, values...)
		})
	})
}
