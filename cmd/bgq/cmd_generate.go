package main

import (
	"errors"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/store"
)

// modelFlags binds the flags that say how to draw a graph, and sets their defaults.
func modelFlags(options *gen.Options) []cli.Flag {
	// A seed of 32 bits survives a spreadsheet and any reader of JSON.
	options.Model, options.Seed = gen.BTER, uint64(rand.Uint32())
	return []cli.Flag{
		choiceFlag(&options.Model, "model", "draw from `MODEL`: %s (default: bter)", gen.Models()...),
		seedFlag(&options.Seed, "a random one"),
		valueFlag(&options.Tolerance, "tolerance", "for fit and planted: stop at a curve error of `E`", parsePositive),
		valueFlag(&options.Effort, "effort", "for fit and planted: spend at most `K` times the usual work", parsePositive),
		valueFlag(&options.Mixing, "mixing", "for planted: let the share `X` of the edges join different blocks", parseShare),
	}
}

func seedFlag(seed *uint64, usual string) cli.Flag {
	return valueFlag(seed, "seed", "draw with the seed `N` (default: "+usual+")", parseSeed)
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number from 0 to 18446744073709551615")
	}
	return seed, nil
}

func parsePositive(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x > 0) || math.IsInf(x, 0) {
		return 0, errors.New("give a number above 0")
	}
	return x, nil
}

func parseShare(text string) (*float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x >= 0 && x <= 1) {
		return nil, errors.New("give a number from 0 to 1")
	}
	return &x, nil
}

func generateCommand() *cli.Command {
	var options gen.Options
	var profile string
	return &cli.Command{
		Name:      "generate",
		ArgsUsage: "[SOURCE] NAME",
		Aliases:   []string{"gen"},
		Usage:     "Store a random graph that looks like another",
		Description: "cl matches degrees on average, and bter the metamorphosis roughly too. fit keeps every\n" +
			"degree and matches the metamorphosis closely. planted keeps the communities too.\n" +
			"shuffle keeps every degree and nothing else.",
		UsageText: "bgq generate papers twin --model fit --seed 1\nbgq generate --profile papers.json big --scale 10",
		Flags: append(modelFlags(&options),
			valueFlag(&options.Scale, "scale", "make it `K` times as large", parsePositive),
			textFlag(&profile, "profile", "in place of a SOURCE, use the profile or table of degrees in `FILE`"),
			replaceFlag(&options.Replace)),
		Action: action(func(c *invocation) error { return runGenerate(c, profile, options) }),
	}
}

func runGenerate(c *invocation, profilePath string, options gen.Options) error {
	info, err := generate(c, profilePath, options)
	if err != nil {
		return err
	}
	return printSummary(c, append(lsColumns(), recipeColumns(info.Recipe)...), info)
}

func generate(c *invocation, profilePath string, options gen.Options) (store.Info, error) {
	if (profilePath == "") != (len(c.args) == 2) {
		return store.Info{}, usagef("usage: bgq generate SOURCE NAME, or bgq generate --profile FILE NAME")
	}
	if err := options.Check(); err != nil {
		return store.Info{}, err
	}
	if profilePath == "" {
		return gen.Generate(c.ctx, c.engine, c.args[0], c.args[1], options)
	}
	profile, err := c.readProfile(profilePath)
	if err != nil {
		return store.Info{}, err
	}
	return gen.GenerateFrom(c.ctx, c.engine, profile, c.args[0], options)
}
