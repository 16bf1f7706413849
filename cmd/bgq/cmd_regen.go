package main

import (
	"cmp"
	"iter"
	"slices"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
)

func regenCommand() *command {
	var options gen.RegenOptions
	var all bool
	var profile string
	list := newSelection()
	regenerate := func(c *call) (rows []gen.Regeneration, err error) {
		if profile != "" {
			if options.Profile, err = c.readProfile(profile); err != nil {
				return nil, err
			}
		}
		if all {
			return gen.RegenerateAll(c.ctx, c.engine, options)
		}
		return gen.Regenerate(c.ctx, c.engine, c.args, options)
	}
	return &command{
		usage:   "regen [NAME...]",
		summary: "Bring generated graphs up to date, keeping most of their edges",
		example: "bgq regen --all\nbgq regen twin --dry-run",
		flags: list.flags(
			switchFlag(&all, "all", "every generated graph, sources first"),
			switchFlag(&options.Full, "full", "draw afresh from the recipe"),
			textFlag(&profile, "profile", "follow the profile in `FILE` from now on"),
			switchFlag(&options.DryRun, "dry-run", "say what would change, and change nothing"),
			switchFlag(&options.Replace, "replace", "draw a graph afresh that was edited with update")),
		run: func(c *call) error {
			if all == (len(c.args) > 0) {
				return usagef("name the graphs, or else give --all")
			}
			if all && profile != "" {
				return usagef("name the graphs that are to follow the profile")
			}
			// What was done before a failure is still listed.
			var failure error
			err := printList(c, list, []query.Column[gen.Regeneration]{
				textColumn("name", func(r gen.Regeneration) string { return r.Name }),
				sizeColumn("kept", func(r gen.Regeneration) int { return r.Kept }),
				sizeColumn("added", func(r gen.Regeneration) int { return r.Added }),
				sizeColumn("removed", func(r gen.Regeneration) int { return r.Removed }),
			}, func() (iter.Seq[gen.Regeneration], error) {
				rows, err := regenerate(c)
				if len(rows) > 0 {
					failure, err = err, nil
				}
				return slices.Values(rows), err
			})
			return cmp.Or(failure, err)
		},
	}
}
