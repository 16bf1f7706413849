package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/cmd/bgq/internal/report"
)

func reportCommand() *cli.Command {
	return &cli.Command{
		Name:      "report",
		ArgsUsage: "NAME...",
		Usage:     "Write one HTML page on some graphs",
		Description: "The page compares the graphs with the first, and holds their curves, their most cohesive\n" +
			"nodes and edges, and their recipes. It needs no network. With -o - it is printed.",
		UsageText: "bgq report papers papers-cl papers-bter -o papers.html",
		Action:    actionWithOwnFormat(runReport),
	}
}

func runReport(c *invocation) error {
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
	return c.writeReport(c.output, graphs)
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

func (c *invocation) writeReport(path string, graphs []figure.Graph) error {
	page, err := report.New(c.ctx, c.engine, graphs)
	if err != nil {
		return err
	}
	return c.writeTo(path, page.Write)
}
