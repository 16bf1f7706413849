package main

import (
	"iter"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
)

// A columnRow describes one column of one command.
type columnRow struct {
	command, name, meaning string
	onDemand               bool
}

func columnsCommand() *cli.Command {
	list := newListFlags()
	return &cli.Command{
		Name:  "columns",
		Usage: "List the columns of nodes, edges, stats and compare",
		Description: "A column on demand is computed when --columns, --where or --sort names it, and saved until\n" +
			"the graph changes. compare also has those of stats, and subgraph --where those of edges.",
		UsageText: "bgq columns --where 'on_demand'",
		Flags:     list.flags(),
		Action:    action(func(c *invocation) error { return runColumns(c, list) }),
	}
}

func runColumns(c *invocation, list *listFlags) error {
	return printList(c, list, []query.Column[columnRow]{
		textColumn("of", func(r columnRow) string { return r.command }),
		textColumn("name", func(r columnRow) string { return r.name }),
		boolColumn("on_demand", func(r columnRow) bool { return r.onDemand }),
		textColumn("meaning", func(r columnRow) string { return r.meaning }),
	}, func() (iter.Seq[columnRow], error) {
		return asSeq(slices.Concat(
			columnRows("nodes", query.NodeColumns()), columnRows("edges", query.EdgeColumns()),
			columnRows("stats", query.GraphColumns()), columnRows("compare", query.ComparisonColumns())), nil)
	})
}

func columnRows[Row any](command string, columns []query.Column[Row]) []columnRow {
	rows := make([]columnRow, len(columns))
	for i, c := range columns {
		rows[i] = columnRow{command, c.Name, c.Help, c.OnDemand}
	}
	return rows
}

// onDemandHelp names the columns on demand, for the end of a command's description.
func onDemandHelp[Row any](columns []query.Column[Row]) string {
	const lineWidth = 90
	lines := []string{"", "", "Columns on demand, which bgq columns explains:"}
	for _, c := range columns {
		if !c.OnDemand {
			continue
		}
		if last := lines[len(lines)-1]; last[0] != ' ' || len(last)+len(c.Name) >= lineWidth {
			lines = append(lines, " ")
		}
		lines[len(lines)-1] += " " + c.Name
	}
	return strings.Join(lines, "\n")
}
