package main

import (
	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/store"
)

func importCommand() *cli.Command {
	var read readFlags
	var replace, dryRun bool
	return &cli.Command{
		Name:        "import",
		ArgsUsage:   "NAME FILE...",
		Usage:       "Store the graph that files hold",
		Description: "The format, compression and encoding are recognised; - is standard input.",
		UsageText:   "bgq import papers authors.csv\nbgq import papers scopus.csv --left Authors --right EID --split Authors --dry-run\nbgq import visits survey.xlsx --left plant --right insect --where 'count > 0'",
		Flags: append(read.flags(), replaceFlag(&replace),
			switchFlag(&dryRun, "dry-run", "show how the files would be read, and store nothing")),
		Action: action(func(c *invocation) error {
			if dryRun {
				return previewImport(c, &read)
			}
			return runImport(c, &read, replace)
		}),
	}
}

func runImport(c *invocation, read *readFlags, replace bool) error {
	name, paths := c.args[0], c.args[1:]
	if err := read.check(paths); err != nil {
		return err
	}
	if err := c.catalog.CanPut(c.ctx, name, replace); err != nil {
		return err
	}
	g, err := read.graph(c, paths)
	if err != nil {
		return err
	}
	info, err := c.catalog.Put(c.ctx, name, g, store.PutOptions{Replace: replace, Origin: describeInputs(paths)})
	if err != nil {
		return err
	}
	return printSummary(c, storedColumns(), info)
}
