package main

import (
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
)

func plotCommand() *cli.Command {
	return &cli.Command{
		Name:        "plot",
		ArgsUsage:   "NAME...",
		Usage:       "Draw each side's binned degrees and metamorphosis",
		Description: "The graphs are overlaid in the paper's four panels. The extension of --output gives the\nformat: .svg, .png or .pdf. With -o - it prints SVG.",
		UsageText:   "bgq plot papers papers-cl papers-bter -o curves.pdf",
		Action:      actionWithOwnFormat(runPlot),
	}
}

func runPlot(c *invocation) error {
	format := figure.Format(extensionOf(c.output))
	if c.output == "-" {
		format = figure.SVG
	}
	if !slices.Contains(figure.Formats, format) {
		return usagef("name a file that ends in .svg, .png or .pdf, as in -o curves.svg")
	}
	graphs, err := c.measure(c.args)
	if err != nil {
		return err
	}
	return c.writeTo(c.output, func(w io.Writer) error { return figure.Write(c.ctx, w, format, graphs) })
}
