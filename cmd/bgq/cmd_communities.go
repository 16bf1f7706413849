package main

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// communityFlags say how communities are found, wherever a command can use them.
type communityFlags struct {
	resolution float64
	seed       uint64
}

// typed returns the flags that are not at their defaults, each after a space.
func (f *communityFlags) typed() (flags string) {
	if f.resolution != 1 {
		flags += fmt.Sprint(" --resolution ", f.resolution)
	}
	if f.seed != 1 {
		flags += fmt.Sprint(" --seed ", f.seed)
	}
	return flags
}

func (f *communityFlags) flags() []cli.Flag {
	f.seed = 1
	return []cli.Flag{resolutionFlag(&f.resolution), valueFlag(&f.seed, "seed", "find communities with the seed `N` (default: 1)", parseSeed)}
}

func resolutionFlag(resolution *float64) cli.Flag {
	*resolution = 1
	return valueFlag(resolution, "resolution", "find smaller communities with `R` above 1, larger below (default: 1)", parsePositive)
}

// options also let a query read the communities that a model has made, its blocks.
func (f *communityFlags) options() []query.Option {
	return []query.Option{query.Resolution(f.resolution), query.Seed(f.seed), query.BlocksFrom(gen.Blocks)}
}

func communityColumns() []query.Column[query.Community] {
	return []query.Column[query.Community]{
		intColumn("community", func(c query.Community) int { return c.Number }),
		intColumn("left_nodes", func(c query.Community) int { return c.LeftNodes }),
		intColumn("right_nodes", func(c query.Community) int { return c.RightNodes }),
		intColumn("edges", func(c query.Community) int { return c.Edges }),
		intColumn("outer_edges", func(c query.Community) int { return c.OuterEdges }),
		countColumn("butterflies", func(c query.Community) uint64 { return c.Butterflies }),
		realColumn("metamorphosis", query.Community.Metamorphosis),
		textColumn("top_left", func(c query.Community) string { return strings.Join(c.Top[store.Left], "; ") }),
		textColumn("top_right", func(c query.Community) string { return strings.Join(c.Top[store.Right], "; ") }),
	}
}

func communitiesCommand() *cli.Command {
	list, communities, planner := newListFlags(), new(communityFlags), new(plannerFlags)
	return &cli.Command{
		Name:      "communities",
		ArgsUsage: "NAME",
		Usage:     "Find a graph's communities and list them, largest first",
		Description: "Edges, butterflies and metamorphosis are those inside a community; an outer edge has one end\n" +
			"in it. The column community of bgq nodes gives the members.",
		UsageText: "bgq communities papers --limit 10",
		Flags:     slices.Concat(list.flags(), communities.flags(), planner.recountFlags()),
		Action: action(planner.withExplanation(func(c *invocation) error {
			return printList(c, list, communityColumns(), func() (iter.Seq[query.Community], error) {
				partition, err := c.engine.Partition(c.ctx, c.args[0], append(planner.options(), communities.options()...)...)
				if err != nil {
					return nil, err
				}
				return asSeq(partition.Communities(c.ctx))
			})
		})),
	}
}
