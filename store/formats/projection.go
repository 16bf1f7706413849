package formats

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/markup"
)

// WriteProjection writes an undirected graph on the nodes of one side as GraphML:
// every node with its label, and then an edge with its weight for each pair of labels
// in links, as they come. Labels serve as ids too if XML can hold them all. It does not close w.
func WriteProjection[Weight int | uint64 | float64](ctx context.Context, w io.Writer, nodes *store.Labels, links iter.Seq2[[2]string, Weight]) error {
	out := &outputFile{ctx: ctx, labels: [2]*store.Labels{nodes, store.NumberedLabels("", 0)}, buffer: bufio.NewWriterSize(w, 128<<10)}
	weightType := "long"
	if _, isReal := any(Weight(0)).(float64); isReal {
		weightType = "double"
	}
	ids := out.startProjection(weightType)
	if out.err != nil {
		return out.err
	}
	count := 0
	for pair, weight := range links {
		source, hasSource := nodes.Find(pair[0])
		target, hasTarget := nodes.Find(pair[1])
		if !hasSource || !hasTarget {
			return fmt.Errorf("the link %.40q does not join two of the nodes", pair)
		}
		out.print(`    <edge source="`, ids[source], `" target="`, ids[target], `"><data key="weight">`, fmt.Sprint(weight), "</data></edge>\n")
		count++
		if !out.canContinue(count) {
			break
		}
	}
	out.print("  </graph>\n</graphml>\n")
	if err := cmp.Or(out.err, ctx.Err()); err != nil {
		return err
	}
	return out.buffer.Flush()
}

// startProjection writes all that comes before the edges, and returns the nodes' ids.
func (out *outputFile) startProjection(weightType string) (ids []string) {
	forbidden := func(label string) bool {
		return strings.ContainsFunc(label, func(r rune) bool { return !markup.Allowed(r) })
	}
	key := func(name, owner, kind string) {
		out.print(`  <key id="`, name, `" for="`, owner, `" attr.name="`, name, `" attr.type="`, kind, "\"/>\n")
	}
	out.print(`<?xml version="1.0" encoding="UTF-8"?>`, "\n", `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	key("label", "node", "string")
	key("weight", "edge", weightType)
	inexact, example := out.countLabels(forbidden)
	if inexact > 0 {
		key(exactLabel, "node", "string")
		out.notef("XML cannot hold the control characters in %s, such as %.40q; other programs will show U+FFFD for them", text.Count(inexact, "label"), example)
	}
	out.print(`  <graph edgedefault="undirected">`, "\n")
	for node, label := range out.nodes(store.Left) {
		id := markup.Escape(label)
		if inexact > 0 {
			id = "n" + strconv.Itoa(int(node)+1)
		}
		ids = append(ids, id)
		out.print(`    <node id="`, id, `"><data key="label">`, markup.Escape(label), `</data>`)
		if forbidden(label) {
			out.print(`<data key="`, exactLabel, `">`, markup.Escape(strconv.Quote(label)), `</data>`)
		}
		out.print("</node>\n")
	}
	return ids
}
