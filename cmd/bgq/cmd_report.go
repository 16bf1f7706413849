package main

import (
	"slices"

	"github.com/bgq/bgq/cmd/bgq/internal/report"
)

func reportCommand() *command {
	return &command{
		usage:   "report NAME...",
		summary: "Write one HTML page on some graphs",
		details: "The page compares the graphs with the first, and holds their curves, their most cohesive\n" +
			"nodes and edges, and their recipes. It needs no network. With -o - it is printed.",
		example:   "bgq report papers papers-cl papers-bter -o papers.html",
		ownFormat: true,
		run:       runReport,
	}
}

func runReport(c *call) error {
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
func (c *call) checkReport(path string) error {
	if err := c.checkOutput(path); err != nil {
		return err
	}
	if extension := extensionOf(path); !slices.Contains([]string{"", "html", "htm"}, extension) {
		return usagef("a report is HTML, not %q; name a file that ends in .html", "."+extension)
	}
	return nil
}

func (c *call) writeReport(path string, graphs []measured) error {
	page, err := report.New(c.ctx, c.engine, pictured(graphs))
	if err != nil {
		return err
	}
	return c.writeTo(path, page.Write)
}
