package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

type subgraphOptions struct {
	query.Selection
	communities communityFlags
	replace     bool
}

func subgraphCommand() *cli.Command {
	o := new(subgraphOptions)
	return &cli.Command{
		Name:      "subgraph",
		ArgsUsage: "SOURCE NAME",
		Usage:     "Store the edges that match a condition, or a core, as a new graph",
		Description: "The condition sees the columns of bgq edges. With both flags, the core is that of the\n" +
			"matching edges. Only nodes with an edge are kept.",
		UsageText: "bgq subgraph papers strong --where 'butterflies > 0'\nbgq subgraph ratings clean --core 5,10",
		Flags: append([]cli.Flag{
			textFlag(&o.Where, "where", "keep the edges for which `EXPR` holds"),
			valueFlag(&o.Core, "core", "keep the largest part whose left and right degrees are at least `A,B`", parseCore),
			replaceFlag(&o.replace),
		}, o.communities.flags()...),
		Action: action(o.run),
	}
}

// parseCore takes one degree for both sides, or one for each.
func parseCore(text string) (least [2]int, err error) {
	left, right, two := strings.Cut(text, ",")
	if !two {
		right = left
	}
	for side, degree := range []string{left, right} {
		least[side], err = intParser(1, math.MaxInt)(strings.TrimSpace(degree))
		if err != nil {
			return least, fmt.Errorf("%w for each side, as in 5,10", err)
		}
	}
	return least, nil
}

func (o *subgraphOptions) run(c *invocation) error {
	if o.Selection == (query.Selection{}) {
		return usagef("say which edges to keep, as in --where 'butterflies > 0' or --core 2,2")
	}
	put := store.PutOptions{Replace: o.replace, Origin: o.describe(c.args[0])}
	info, err := c.engine.Extract(c.ctx, c.args[0], c.args[1], o.Selection, put, o.communities.options()...)
	if errors.Is(err, query.ErrCondition) {
		return fmt.Errorf("--where: %w", err)
	} else if err != nil {
		return err
	}
	if info.Edges == 0 {
		c.console.Notice("no edge is left, so the subgraph is empty")
	}
	return printSummary(c, storedColumns(), info)
}

func (o *subgraphOptions) describe(source string) string {
	if o.Where != "" {
		source = fmt.Sprintf("edges of %s where %s%s", source, o.Where, o.communities.typed())
	}
	if o.Core != [2]int{} {
		source = fmt.Sprintf("(%d,%d)-core of %s", o.Core[store.Left], o.Core[store.Right], source)
	}
	return source
}
