package formats

import (
	"bufio"
	"cmp"
	"context"
	"iter"

	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/internal/textwriter"
	"github.com/bgq/bgq/store"
)

// An outputFile is one file being written. It keeps the first error, after which its
// iterators end, so a format's writer need not check each write.
type outputFile struct {
	ctx     context.Context
	graph   *store.Graph
	labels  [2]*store.Labels
	options WriteOptions
	format  string
	buffer  *bufio.Writer
	err     error
}

func (out *outputFile) Write(p []byte) (int, error) {
	out.put(p)
	if out.err != nil {
		return 0, out.err
	}
	return len(p), nil
}

// emptyLine returns an empty slice to append to and give to put.
func (out *outputFile) emptyLine() []byte { return out.buffer.AvailableBuffer() }

func (out *outputFile) put(line []byte) {
	if out.err == nil {
		_, out.err = out.buffer.Write(line)
	}
}

func (out *outputFile) print(parts ...string) {
	line := out.emptyLine()
	for _, part := range parts {
		line = append(line, part...)
	}
	out.put(line)
}

func (out *outputFile) notef(format string, args ...any) {
	message.Noticef(out.ctx, format, args...)
}

// canContinue reports whether to go on after that many steps.
func (out *outputFile) canContinue(steps int) bool {
	if steps%4096 == 0 && out.err == nil {
		out.err = out.ctx.Err()
	}
	return out.err == nil
}

func (out *outputFile) edges() iter.Seq[store.Edge] {
	return func(yield func(store.Edge) bool) {
		observer, done, total := store.ObserverFrom(out.ctx), 0, int64(out.graph.NumEdges())
		for e := range out.graph.Edges() {
			if !out.canContinue(done) || !yield(e) {
				return
			}
			done++
			if done%(1<<16) == 0 || int64(done) == total {
				observer.Progress("writing", int64(done), total)
			}
		}
	}
}

// nodes yields the nodes of a side with their labels.
func (out *outputFile) nodes(s store.Side) iter.Seq2[uint32, string] {
	return func(yield func(uint32, string) bool) {
		for node := range uint32(out.labels[s].Len()) {
			if !out.canContinue(int(node)) || !yield(node, out.labels[s].Label(node)) {
				return
			}
		}
	}
}

func (out *outputFile) edgeLabels(e store.Edge) (left, right string) {
	return out.labels[store.Left].Label(e.Left), out.labels[store.Right].Label(e.Right)
}

// labelColumns are the labels of an edge's ends.
func (out *outputFile) labelColumns() []batch.Column[store.Edge] {
	left, right := out.labels[store.Left], out.labels[store.Right]
	return []batch.Column[store.Edge]{
		{Text: func(e store.Edge) string { return left.Label(e.Left) }},
		{Text: func(e store.Edge) string { return right.Label(e.Right) }},
	}
}

// putRows writes a list on several threads.
func putRows[Row any](out *outputFile, style textwriter.Style, columns []batch.Column[Row], rows iter.Seq[Row]) {
	if out.err != nil {
		return
	}
	// Those threads go straight to the buffer, since out.err belongs to the one that draws the rows.
	err := textwriter.Write(out.ctx, out.buffer, style, columns, rows)
	out.err = cmp.Or(out.err, err)
}

// countLabels returns how many labels pass a test, and the first.
func (out *outputFile) countLabels(test func(string) bool) (count int, first string) {
	for _, s := range store.Sides() {
		for _, label := range out.nodes(s) {
			if test(label) {
				count, first = count+1, cmp.Or(first, label)
			}
		}
	}
	return count, first
}

// noteIsolated is for formats that list only edges.
func (out *outputFile) noteIsolated() {
	isolated := 0
	for _, s := range store.Sides() {
		for _, degree := range out.graph.Degrees(s) {
			if degree == 0 {
				isolated++
			}
		}
	}
	if isolated > 0 {
		out.notef("%s cannot hold isolated nodes, so it leaves out %s with no edge; pajek, graphml and hif keep them", out.format, text.Count(isolated, "node"))
	}
}

// labelPairs yields the labels of each edge.
func (out *outputFile) labelPairs() iter.Seq[[2]string] {
	return func(yield func([2]string) bool) {
		for e := range out.edges() {
			left, right := out.edgeLabels(e)
			if !yield([2]string{left, right}) {
				return
			}
		}
	}
}
