package main

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// storedColumns describe a graph that was just stored.
func storedColumns() []query.Column[store.Info] {
	return []query.Column[store.Info]{
		textColumn("name", func(i store.Info) string { return i.Name }),
		intColumn("left_nodes", func(i store.Info) int { return i.Nodes[store.Left] }),
		intColumn("right_nodes", func(i store.Info) int { return i.Nodes[store.Right] }),
		intColumn("edges", func(i store.Info) int { return i.Edges }),
		countColumn("revision", func(i store.Info) uint64 { return i.Revision }),
	}
}

func lsColumns() []query.Column[store.Info] {
	return append(storedColumns(),
		textColumn("source", func(i store.Info) string { return i.Source }),
		textColumn("model", func(i store.Info) string { return cmp.Or(i.Recipe, new(store.Recipe)).Model }),
		boolColumn("stale", func(i store.Info) bool { return i.Stale }))
}

// recipeColumns describe the rest of a recipe, if there is one.
func recipeColumns(recipe *store.Recipe) (columns []query.Column[store.Info]) {
	if recipe == nil {
		return nil
	}
	columns = append(columns,
		countColumn("seed", func(store.Info) uint64 { return recipe.Seed }),
		realColumn("scale", func(store.Info) float64 { return cmp.Or(recipe.Scale, 1) }))
	if recipe.Tolerance != 0 {
		columns = append(columns, realColumn("tolerance", func(store.Info) float64 { return recipe.Tolerance }))
	}
	if recipe.Effort != 0 {
		columns = append(columns, realColumn("effort", func(store.Info) float64 { return recipe.Effort }))
	}
	if recipe.HasMixing {
		columns = append(columns, realColumn("mixing", func(store.Info) float64 { return recipe.Mixing }))
	}
	if recipe.Source.ID != 0 {
		columns = append(columns, countColumn("source_revision", func(store.Info) uint64 { return recipe.Source.Revision }))
	}
	return append(columns, boolColumn("edited", func(i store.Info) bool { return i.Edited }))
}

func lsCommand() *cli.Command {
	list := newListFlags()
	return &cli.Command{
		Name:      "ls",
		Usage:     "List the stored graphs",
		UsageText: "bgq ls --where stale",
		Flags:     list.flags(),
		Action:    action(func(c *invocation) error { return runLs(c, list) }),
	}
}

func runLs(c *invocation, list *listFlags) error {
	// The graphs that can still be read are listed before any damage is reported.
	var damage error
	err := printList(c, list, lsColumns(), func() (iter.Seq[store.Info], error) {
		infos, err := c.catalog.List(c.ctx)
		if errors.Is(err, store.ErrNoCatalog) {
			c.console.Notice(errorText(err))
			err = nil
		} else if len(infos) > 0 {
			damage, err = err, nil
		}
		return slices.Values(infos), err
	})
	return cmp.Or(err, damage)
}

func infoCommand() *cli.Command {
	return &cli.Command{
		Name:      "info",
		ArgsUsage: "NAME",
		Usage:     "Describe one graph, counting nothing",
		UsageText: "bgq info papers --format json",
		Action:    action(runInfo),
	}
}

func runInfo(c *invocation) error {
	info, err := c.catalog.Info(c.ctx, c.args[0])
	if err != nil {
		return err
	}
	return printSummary(c, append(append(lsColumns(), recipeColumns(info.Recipe)...),
		textColumn("origin", func(i store.Info) string { return i.Origin }),
		textColumn("left_name", func(i store.Info) string { return i.SideNames[store.Left] }),
		textColumn("right_name", func(i store.Info) string { return i.SideNames[store.Right] }),
		boolColumn("counted", func(i store.Info) bool { return i.Counted }),
		textColumn("created", func(i store.Info) string { return i.Created.Format(time.RFC3339) }),
		textColumn("modified", func(i store.Info) string { return i.Modified.Format(time.RFC3339) }),
		intColumn("bytes", func(i store.Info) int64 { return i.Bytes }),
	), info)
}
