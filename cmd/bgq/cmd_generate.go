package main

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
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

type generateOptions struct {
	gen.Options
	profile string
	part    [2]int // which, and of how many
}

func generateCommand() *cli.Command {
	o := new(generateOptions)
	flags := append(modelFlags(&o.Options),
		valueFlag(&o.Scale, "scale", "make it `K` times as large", parsePositive),
		textFlag(&o.profile, "profile", "in place of a SOURCE, use the profile or table of degrees in `FILE`"),
		valueFlag(&o.part, "part", "for cl and bter: store nothing, and export share `I/N` of the edges", parsePart),
		replaceFlag(&o.Replace))
	seed := valueOf(findFlag(flags, "seed"))
	return &cli.Command{
		Name:      "generate",
		ArgsUsage: "[SOURCE] [NAME]",
		Aliases:   []string{"gen"},
		Usage:     "Store a random graph that looks like another",
		Description: "cl matches degrees on average, and bter the metamorphosis roughly too. fit keeps every\n" +
			"degree and matches the metamorphosis closely. planted keeps the communities too.\n" +
			"shuffle keeps every degree and nothing else.",
		UsageText: "bgq generate papers twin --model fit --seed 1\nbgq generate --profile papers.json big --scale 10\n" +
			"bgq generate --profile papers.json --seed 1 --part 3/8 -o third.parquet",
		Flags: flags,
		Action: func(parsed *cli.Context) error {
			switch {
			case o.part == [2]int{}:
				return action(o.store)(parsed)
			case !seed.given:
				return usagef("the parts of a graph must have one seed; add --seed")
			}
			return actionWithOwnFormat(o.writePart)(parsed)
		},
	}
}

func parsePart(text string) (part [2]int, err error) {
	number, of, _ := strings.Cut(text, "/")
	for i, digits := range []string{number, of} {
		part[i], err = intParser(1, math.MaxInt)(digits)
		if err != nil {
			return part, errors.New("give the part and how many there are, as in 3/8")
		}
	}
	return part, nil
}

func (o *generateOptions) store(c *invocation) error {
	info, err := o.generate(c)
	if err != nil {
		return err
	}
	return printSummary(c, append(lsColumns(), recipeColumns(info.Recipe)...), info)
}

func (o *generateOptions) generate(c *invocation) (store.Info, error) {
	if len(c.args) == 0 || (o.profile == "") != (len(c.args) == 2) {
		return store.Info{}, usagef("usage: bgq generate SOURCE NAME, or bgq generate --profile FILE NAME")
	}
	if err := o.Check(); err != nil {
		return store.Info{}, err
	}
	if o.profile == "" {
		return gen.Generate(c.ctx, c.engine, c.args[0], c.args[1], o.Options)
	}
	profile, err := c.readProfile(o.profile)
	if err != nil {
		return store.Info{}, err
	}
	return gen.GenerateFrom(c.ctx, c.engine, profile, c.args[0], o.Options)
}

func (o *generateOptions) writePart(c *invocation) error {
	if o.profile == "" || len(c.args) > 0 {
		return usagef("a part is drawn from --profile FILE and is not stored, so it takes no SOURCE or NAME")
	}
	options, err := c.graphOptions(c.output, "")
	if err != nil {
		return err
	}
	profile, err := c.readProfile(o.profile)
	if err != nil {
		return err
	}
	g, err := gen.DrawPart(c.ctx, profile, o.Options, o.part[0], o.part[1])
	if err != nil {
		return err
	}
	// That the file leaves out nodes with no edge in this part is no news.
	return c.writeTo(c.output, func(w io.Writer) error { return formats.Write(store.WithObserver(c.ctx, nil), w, g, options) })
}
