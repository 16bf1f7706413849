package main

import "github.com/urfave/cli/v2"

func cpCommand() *command {
	var replace bool
	return &command{
		usage:   "cp A B",
		summary: "Copy a graph",
		example: "bgq cp papers papers-before",
		flags:   []cli.Flag{replaceFlag(&replace)},
		run:     func(c *call) error { return c.catalog.Copy(c.ctx, c.args[0], c.args[1], replace) },
	}
}

func mvCommand() *command {
	var replace bool
	return &command{
		usage:   "mv A B",
		summary: "Rename a graph",
		details: "Graphs generated from it keep following it.",
		example: "bgq mv papers condmat",
		flags:   []cli.Flag{replaceFlag(&replace)},
		run:     func(c *call) error { return c.catalog.Rename(c.ctx, c.args[0], c.args[1], replace) },
	}
}

func rmCommand() *command {
	return &command{
		usage:   "rm NAME...",
		summary: "Remove graphs",
		details: "Graphs generated from them stay. The space is reused; bgq compact gives it back.",
		example: "bgq rm papers-cl papers-bter",
		run:     func(c *call) error { return c.catalog.Remove(c.ctx, c.args...) },
	}
}
