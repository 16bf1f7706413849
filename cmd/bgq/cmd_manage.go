package main

import "github.com/urfave/cli/v2"

func cpCommand() *cli.Command {
	var replace bool
	return &cli.Command{
		Name:      "cp",
		ArgsUsage: "A B",
		Usage:     "Copy a graph",
		UsageText: "bgq cp papers papers-before",
		Flags:     []cli.Flag{replaceFlag(&replace)},
		Action:    action(func(c *invocation) error { return c.catalog.Copy(c.ctx, c.args[0], c.args[1], replace) }),
	}
}

func mvCommand() *cli.Command {
	var replace bool
	return &cli.Command{
		Name:        "mv",
		ArgsUsage:   "A B",
		Usage:       "Rename a graph",
		Description: "Graphs generated from it keep following it.",
		UsageText:   "bgq mv papers condmat",
		Flags:       []cli.Flag{replaceFlag(&replace)},
		Action:      action(func(c *invocation) error { return c.catalog.Rename(c.ctx, c.args[0], c.args[1], replace) }),
	}
}

func rmCommand() *cli.Command {
	return &cli.Command{
		Name:        "rm",
		ArgsUsage:   "NAME...",
		Usage:       "Remove graphs",
		Description: "Graphs generated from them stay. The space is reused; bgq compact gives it back.",
		UsageText:   "bgq rm papers-cl papers-bter",
		Action:      action(func(c *invocation) error { return c.catalog.Remove(c.ctx, c.args...) }),
	}
}
