package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/cmd/bgq/internal/matrix"
	"github.com/bgq/bgq/cmd/bgq/internal/network"
	"github.com/bgq/bgq/store"
)

type plotKind string

const (
	curvesPlot  plotKind = "curves"
	matrixPlot  plotKind = "matrix"
	networkPlot plotKind = "network"
)

type plotOptions struct {
	kind        plotKind
	communities communityFlags
}

func plotCommand() *cli.Command {
	o := &plotOptions{kind: curvesPlot}
	kind := choiceFlag(&o.kind, "kind", "draw a picture of `KIND`: %s (default: curves)", curvesPlot, matrixPlot, networkPlot)
	return &cli.Command{
		Name:      "plot",
		ArgsUsage: "NAME...",
		Usage:     "Draw the paper's curves, the matrix or the network",
		Description: "curves overlays the graphs' binned degrees and metamorphosis. matrix shows each graph's\n" +
			"edges in the order of its communities. network draws one small graph. The extension of\n" +
			"--output gives the format: .svg, .png or .pdf. With -o - it prints SVG.",
		UsageText: "bgq plot papers papers-cl papers-bter -o curves.pdf\nbgq plot papers --kind matrix -o matrix.png",
		Flags:     append([]cli.Flag{kind}, o.communities.flags()...),
		Action:    actionWithOwnFormat(o.run),
	}
}

func (o *plotOptions) run(c *invocation) error {
	format := figure.Format(extensionOf(c.output))
	if c.output == "-" {
		format = figure.SVG
	}
	if !slices.Contains(figure.Formats, format) {
		return usagef("name a file that ends in .svg, .png or .pdf, as in -o %s.svg", o.kind)
	}
	switch o.kind {
	case matrixPlot:
		return o.plotMatrices(c, format)
	case networkPlot:
		return o.plotNetwork(c, format)
	}
	if flags := o.communities.typed(); flags != "" {
		return usagef("the curves show no communities; leave out%s, or add --kind matrix", flags)
	}
	graphs, err := c.measure(c.args)
	if err != nil {
		return err
	}
	return c.writeTo(c.output, func(w io.Writer) error { return figure.WriteCurves(c.ctx, w, format, graphs) })
}

func (o *plotOptions) plotMatrices(c *invocation, format figure.Format) error {
	for _, name := range c.args {
		if _, err := c.catalog.Info(c.ctx, name); err != nil {
			return err
		}
	}
	matrices := make([]*matrix.Matrix, len(c.args))
	for i, name := range c.args {
		partition, err := c.engine.Partition(c.ctx, name, o.communities.options()...)
		if err != nil {
			return err
		}
		matrices[i], err = matrix.New(c.ctx, partition)
		if err != nil {
			return err
		}
	}
	return c.writeTo(c.output, func(w io.Writer) error { return figure.WriteMatrices(c.ctx, w, format, matrices) })
}

func (o *plotOptions) plotNetwork(c *invocation, format figure.Format) error {
	if len(c.args) > 1 {
		return usagef("--kind network draws one graph; name one, or set them side by side with --kind matrix")
	}
	info, err := c.catalog.Info(c.ctx, c.args[0])
	if err != nil {
		return err
	}
	if err := o.checkNetworkSize(c, info); err != nil {
		return err
	}
	partition, err := c.engine.Partition(c.ctx, info.Name, o.communities.options()...)
	if err != nil {
		return err
	}
	// Another process may have replaced the graph in between.
	if err := o.checkNetworkSize(c, partition.Info); err != nil {
		return err
	}
	return c.writeTo(c.output, func(w io.Writer) error { return figure.WriteNetwork(c.ctx, w, format, partition) })
}

// checkNetworkSize refuses a graph that is too large to draw, with commands that can be pasted.
func (o *plotOptions) checkNetworkSize(c *invocation, info store.Info) error {
	nodes := info.Nodes[store.Left] + info.Nodes[store.Right]
	if nodes <= network.MaxNodes {
		return nil
	}
	return fmt.Errorf("%q has %s nodes, and a network shows at most %d. Use --kind matrix, or cut a subgraph and plot that:\n"+
		"  %s\n  %s\nFor a smaller part, take a later community (bgq communities lists their sizes) or a higher core",
		info.Name, humanize.Comma(int64(nodes)), network.MaxNodes,
		c.subgraphLine(info.Name, "-part", "--where 'left_community == 1 && right_community == 1'"+o.communities.typed()),
		c.subgraphLine(info.Name, "-dense", "--core 5,5"))
}

// subgraphLine is the command that stores a part of a graph under its name with a suffix.
func (c *invocation) subgraphLine(name, suffix, flags string) string {
	if c.db != defaultSettings().db {
		flags += " --db " + shellQuoted(c.db)
	}
	names := shellQuoted(name) + " " + shellQuoted(name+suffix)
	if strings.HasPrefix(name, "-") {
		return "bgq subgraph " + flags + " -- " + names
	}
	return "bgq subgraph " + names + " " + flags
}
