package main

import (
	"iter"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/cmd/bgq/internal/listing"
	"github.com/bgq/bgq/query"
)

type statsOptions struct {
	planner     plannerFlags
	communities communityFlags
	columns     string
	all         bool
}

func statsCommand() *cli.Command {
	o := new(statsOptions)
	return &cli.Command{
		Name:        "stats",
		ArgsUsage:   "NAME",
		Usage:       "Count a graph's butterflies, caterpillars and metamorphosis",
		Description: "The counts are saved, so asking again counts nothing." + onDemandHelp(query.GraphColumns()),
		UsageText:   "bgq stats papers\nbgq stats papers --columns components,communities,modularity",
		Flags: slices.Concat([]cli.Flag{
			textFlag(&o.columns, "columns", "print the columns `A,B`"),
			switchFlag(&o.all, "all", "add every column that is saved or takes under a minute or so"),
		}, o.communities.flags(), o.planner.flags()),
		Action: action(o.planner.withExplanation(o.run)),
	}
}

func (o *statsOptions) run(c *invocation) error {
	columns, err := listing.PickColumns(query.GraphColumns(), "--columns", o.columns)
	if err != nil {
		return usageError{err}
	}
	options := append(o.planner.options(), o.communities.options()...)
	if o.all {
		options = append(options, query.Affordable(columns...))
		columns = withTheRest(columns, query.GraphColumns())
	}
	rows, err := c.engine.GraphRows(c.ctx, c.args, columns, options...)
	if err != nil {
		return err
	}
	var shown []query.Column[query.GraphRow]
	var skipped []string
	for _, column := range columns {
		if rows[0].Has(column) {
			shown = append(shown, column)
		} else {
			skipped = append(skipped, column.Name)
		}
	}
	if skipped != nil {
		c.console.Notice("left out what would take long; to wait for it, add --columns " + strings.Join(skipped, ","))
	}
	return printSummary(c, shown, rows[0])
}

// withTheRest appends the columns of all that are not yet among some.
func withTheRest(some, all []query.Column[query.GraphRow]) []query.Column[query.GraphRow] {
	for _, column := range all {
		if _, err := query.Pick(some, column.Name); err != nil {
			some = append(some, column)
		}
	}
	return some
}

func compareColumns() []query.Column[query.GraphRow] {
	return append(query.GraphColumns(), query.ComparisonColumns()...)
}

func compareCommand() *cli.Command {
	list, communities := newListFlags(), new(communityFlags)
	return &cli.Command{
		Name:      "compare",
		ArgsUsage: "A B...",
		Usage:     "Compare graphs with the first",
		Description: "degree_error and curve_error are 0 where the degrees, or the binned metamorphosis,\nmatch those of A." +
			onDemandHelp(compareColumns()),
		UsageText: "bgq compare papers papers-cl papers-bter\nbgq compare papers papers-bter --columns name,modularity",
		Flags:     append(list.flags(), communities.flags()...),
		Action: action(func(c *invocation) error {
			return printListOnDemand(c, list, compareColumns(), func(used []query.Column[query.GraphRow]) (iter.Seq[query.GraphRow], error) {
				return asSeq(c.engine.GraphRows(c.ctx, c.args, used, communities.options()...))
			})
		}),
	}
}

// measure summarises graphs for a figure.
func (c *invocation) measure(names []string) ([]figure.Graph, error) {
	rows, err := c.engine.GraphRows(c.ctx, names, query.ComparisonColumns())
	return figureGraphs(rows), err
}

func figureGraphs(rows []query.GraphRow) []figure.Graph {
	graphs := make([]figure.Graph, len(rows))
	for i, row := range rows {
		graphs[i] = figure.Graph{Info: row.Info(), Summary: row.Summary()}
	}
	return graphs
}
