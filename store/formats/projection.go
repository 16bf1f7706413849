package formats

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"strconv"

	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/store"
)

// WriteProjection writes an undirected graph on the nodes of one side as GraphML:
// every node with its label, and then an edge with its weight for each pair of labels
// in links, as they come. Labels serve as ids too if XML can hold them all.
// It uses w as [Write] does.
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
	type link struct {
		source, target uint32
		weight         Weight
	}
	numbered := func(yield func(link) bool) {
		for pair, weight := range links {
			source, hasSource := nodes.Find(pair[0])
			target, hasTarget := nodes.Find(pair[1])
			if !hasSource || !hasTarget {
				out.err = fmt.Errorf("the link %.40q does not join two of the nodes", pair)
			}
			if out.err != nil || !yield(link{source, target, weight}) {
				return
			}
		}
	}
	columns := []batch.Column[link]{
		{Text: func(l link) string { return ids[l.source] }},
		{Text: func(l link) string { return ids[l.target] }},
		{Text: func(l link) string { return fmt.Sprint(l.weight) }},
	}
	putRows(out, graphMLEdges("</data></edge>\n", `"><data key="weight">`), columns, numbered)
	out.print("  </graph>\n</graphml>\n")
	if err := cmp.Or(out.err, ctx.Err()); err != nil {
		return err
	}
	return out.buffer.Flush()
}

// startProjection writes all that comes before the edges, and returns the nodes' ids.
func (out *outputFile) startProjection(weightType string) (ids []string) {
	exact := out.startGraphML(graphMLKey{"weight", "edge", weightType})
	for node, label := range out.nodes(store.Left) {
		id := label
		if !exact {
			id = "n" + strconv.Itoa(int(node)+1)
		}
		ids = append(ids, id)
		out.printGraphMLNode(id, label, "")
	}
	return ids
}
