package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
)

func plotCommand() *command {
	return &command{
		usage:     "plot NAME...",
		summary:   "Draw each side's binned degrees and metamorphosis",
		details:   "The graphs are overlaid in the paper's four panels. The extension of --output gives the\nformat: .svg, .png or .pdf. With -o - it prints SVG.",
		example:   "bgq plot papers papers-cl papers-bter -o curves.pdf",
		ownFormat: true,
		run:       runPlot,
	}
}

func runPlot(c *call) error {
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
	return c.writeTo(c.output, func(w io.Writer) error { return figure.Write(c.ctx, w, format, pictured(graphs)) })
}

// extensionOf returns a path's last extension in lower case, without the dot.
func extensionOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func pictured(graphs []measured) []figure.Graph {
	result := make([]figure.Graph, len(graphs))
	for i, g := range graphs {
		result[i] = figure.Graph{Info: g.info, Summary: g.Summary}
	}
	return result
}
