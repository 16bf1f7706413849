package main

import (
	"cmp"
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
)

type regenOptions struct {
	gen.RegenOptions
	list        *listFlags
	all         bool
	profilePath string
}

func regenCommand() *cli.Command {
	o := &regenOptions{list: newListFlags()}
	return &cli.Command{
		Name:      "regen",
		ArgsUsage: "[NAME...]",
		Usage:     "Bring generated graphs up to date, keeping most of their edges",
		UsageText: "bgq regen --all\nbgq regen twin --dry-run",
		Flags: o.list.flags(
			switchFlag(&o.all, "all", "every generated graph, sources first"),
			switchFlag(&o.Full, "full", "draw afresh from the recipe"),
			textFlag(&o.profilePath, "profile", "follow the profile in `FILE` from now on"),
			switchFlag(&o.DryRun, "dry-run", "say what would change, and change nothing"),
			switchFlag(&o.Replace, "replace", "draw a graph afresh that was edited with update")),
		Action: action(o.run),
	}
}

func (o *regenOptions) run(c *invocation) error {
	if o.all == (len(c.args) > 0) {
		return usagef("name the graphs, or else give --all")
	}
	if o.all && o.profilePath != "" {
		return usagef("name the graphs that are to follow the profile")
	}
	// What was done before a failure is still listed.
	var failure error
	err := printList(c, o.list, []query.Column[gen.Regeneration]{
		textColumn("name", func(r gen.Regeneration) string { return r.Name }),
		intColumn("kept", func(r gen.Regeneration) int { return r.Kept }),
		intColumn("added", func(r gen.Regeneration) int { return r.Added }),
		intColumn("removed", func(r gen.Regeneration) int { return r.Removed }),
	}, func() (iter.Seq[gen.Regeneration], error) {
		rows, err := o.regenerate(c)
		if len(rows) > 0 {
			failure, err = err, nil
		}
		return slices.Values(rows), err
	})
	return cmp.Or(failure, err)
}

func (o *regenOptions) regenerate(c *invocation) ([]gen.Regeneration, error) {
	if o.all {
		return gen.RegenerateAll(c.ctx, c.engine, o.RegenOptions)
	}
	if o.profilePath != "" {
		profile, err := c.readProfile(o.profilePath)
		if err != nil {
			return nil, err
		}
		o.Profile = profile
	}
	return gen.Regenerate(c.ctx, c.engine, c.args, o.RegenOptions)
}
