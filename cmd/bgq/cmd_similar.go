package main

import (
	"iter"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func similarCommand() *cli.Command {
	var labels [2]string
	list := newListFlags()
	return &cli.Command{
		Name:      "similar",
		ArgsUsage: "NAME",
		Usage:     "List the nodes that share neighbours with one, the most shared first",
		UsageText: "bgq similar papers --left a17 --limit 5",
		Flags: list.flags(
			textFlag(&labels[store.Left], "left", "compare with the left node `LABEL`"),
			textFlag(&labels[store.Right], "right", "compare with the right node `LABEL`")),
		Action: action(func(c *invocation) error { return runSimilar(c, list, labels) }),
	}
}

func runSimilar(c *invocation, list *listFlags, labels [2]string) error {
	if (labels[store.Left] == "") == (labels[store.Right] == "") {
		return usagef("name one node, with --left LABEL or --right LABEL")
	}
	side := store.Left
	if labels[side] == "" {
		side = store.Right
	}
	return printList(c, list, []query.Column[query.Similarity]{
		textColumn("node", func(s query.Similarity) string { return s.Label }),
		intColumn("degree", func(s query.Similarity) int { return s.Degree }),
		intColumn("shared", func(s query.Similarity) int { return s.Shared }),
		realColumn("jaccard", func(s query.Similarity) float64 { return s.Jaccard }),
		realColumn("cosine", func(s query.Similarity) float64 { return s.Cosine }),
	}, func() (iter.Seq[query.Similarity], error) {
		return asSeq(c.engine.Similar(c.ctx, c.args[0], side, labels[side]))
	})
}
