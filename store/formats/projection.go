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

// A LinkValue is a number that each link of a projection has. Exactly one function is set.
type LinkValue[Link any] struct {
	Name  string // of letters, digits and underscores
	Count func(Link) uint64
	Real  func(Link) float64
}

// WriteProjection writes an undirected graph on the nodes of one side as GraphML:
// every node with its label, and then an edge with its values for each pair of labels
// in links, as they come. Labels serve as ids too if XML can hold them all.
// It uses w as [Write] does.
func WriteProjection[Link any](ctx context.Context, w io.Writer, nodes *store.Labels, links iter.Seq2[[2]string, Link], values ...LinkValue[Link]) error {
	out := &outputFile{ctx: ctx, labels: [2]*store.Labels{nodes, store.NumberedLabels("", 0)}, buffer: bufio.NewWriterSize(w, 128<<10)}
	type link struct {
		source, target uint32
		Link           Link
	}
	var ids []string
	columns := []batch.Column[link]{
		{Text: func(l link) string { return ids[l.source] }},
		{Text: func(l link) string { return ids[l.target] }},
	}
	var keys []graphMLKey
	var beforeData []string
	closing := `">`
	for _, v := range values {
		key, text := graphMLKey{v.Name, "edge", "double"}, func(l link) string { return fmt.Sprint(v.Real(l.Link)) }
		if v.Count != nil {
			key, text = graphMLKey{v.Name, "edge", "long"}, func(l link) string { return fmt.Sprint(v.Count(l.Link)) }
		}
		keys, columns = append(keys, key), append(columns, batch.Column[link]{Text: text})
		beforeData = append(beforeData, closing+`<data key="`+v.Name+`">`)
		closing = "</data>"
	}
	ids = out.startProjection(keys)
	if out.err != nil {
		return out.err
	}
	numbered := func(yield func(link) bool) {
		for pair, l := range links {
			source, hasSource := nodes.Find(pair[0])
			target, hasTarget := nodes.Find(pair[1])
			if !hasSource || !hasTarget {
				out.err = fmt.Errorf("the link %.40q does not join two of the nodes", pair)
			}
			if out.err != nil || !yield(link{source, target, l}) {
				return
			}
		}
	}
	putRows(out, graphMLEdges(closing+"</edge>\n", beforeData...), columns, numbered)
	out.print("  </graph>\n</graphml>\n")
	if err := cmp.Or(out.err, ctx.Err()); err != nil {
		return err
	}
	return out.buffer.Flush()
}

// startProjection writes all that comes before the edges, and returns the nodes' ids.
func (out *outputFile) startProjection(keys []graphMLKey) (ids []string) {
	exact := out.startGraphML(keys...)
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
