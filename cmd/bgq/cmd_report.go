package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/cmd/bgq/internal/report"
	"github.com/bgq/bgq/query"
)

func reportCommand() *cli.Command {
	var communities communityFlags
	return &cli.Command{
		Name:      "report",
		ArgsUsage: "NAME...",
		Usage:     "Write one HTML page on some graphs",
		Description: "The page compares the graphs with the first, and holds their curves, matrices and largest\n" +
			"communities, their most cohesive nodes and edges, and their recipes. It needs no network.\n" +
			"With -o - it is printed.",
		UsageText: "bgq report papers papers-cl papers-bter -o papers.html",
		Flags:     communities.flags(),
		Action:    actionWithOwnFormat(func(c *invocation) error { return runReport(c, communities.options()) }),
	}
}

func runReport(c *invocation, options []query.Option) error {
	if c.output == "" {
		return usagef("name a file for the page, as in -o report.html")
	}
	if err := c.checkReport(c.output); err != nil {
		return err
	}
	graphs, err := c.measure(c.args)
	if err != nil {
		return err
	}
	return c.writeReport(c.output, graphs, options...)
}

// checkReport refuses a path for a report before any work is done for it.
func (c *invocation) checkReport(path string) error {
	if err := c.checkOutput(path); err != nil {
		return err
	}
	extension := extensionOf(path)
	if !slices.Contains([]string{"", "html", "htm"}, extension) {
		return usagef("a report is HTML, not %q; name a file that ends in .html", "."+extension)
	}
	return nil
}

func (c *invocation) writeReport(path string, graphs []figure.Graph, options ...query.Option) error {
	page, err := report.New(c.ctx, c.engine, graphs, options...)
	if err != nil {
		return err
	}
	return c.writeTo(path, page.Write)
}
