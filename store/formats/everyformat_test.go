package formats_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// A sampleWriter writes a numbered graph in a format that the package only reads.
type sampleWriter struct {
	name, from string
	render     func(w io.Writer, g *store.Graph)
}

func eachEdge(w io.Writer, g *store.Graph, format string) {
	for e := range g.Edges() {
		fmt.Fprintf(w, format, e.Left+1, e.Right+1)
	}
}

// eachNode gives a format the side's initial, the node's number and the side's number.
func eachNode(w io.Writer, g *store.Graph, format string) {
	for s, initial := range "lr" {
		for node := range g.NumNodes(store.Side(s)) {
			fmt.Fprintf(w, format, initial, node+1, s)
		}
	}
}

func eachList(w io.Writer, g *store.Graph, s store.Side, withNode bool) {
	for node := range uint32(g.NumNodes(s)) {
		var line []byte
		if withNode {
			line = strconv.AppendUint(line, uint64(node)+1, 10)
		}
		for _, other := range g.Neighbors(s, node) {
			line = strconv.AppendUint(append(line, ' '), uint64(other)+1, 10)
		}
		fmt.Fprintf(w, "%s\n", line)
	}
}

// sampleWriters gives every format that can be read, for a graph with no isolated node.
func sampleWriters(t storetest.Failer) []sampleWriter {
	all := []sampleWriter{
		{"words", "", func(w io.Writer, g *store.Graph) { eachEdge(w, g, "user %d,item %d\n") }},
		{"json", "", func(w io.Writer, g *store.Graph) { eachEdge(w, g, `{"user": %d, "item": %d}`+"\n") }},
		{"adjacency", "adjacency", func(w io.Writer, g *store.Graph) { eachList(w, g, store.Left, true) }},
		{"hyperedges", "hyperedges", func(w io.Writer, g *store.Graph) { eachList(w, g, store.Right, false) }},
		{"hmetis", "hmetis", func(w io.Writer, g *store.Graph) {
			fmt.Fprintln(w, g.NumNodes(store.Right), g.NumNodes(store.Left))
			eachList(w, g, store.Right, false)
		}},
		{"dl", "", func(w io.Writer, g *store.Graph) {
			fmt.Fprintf(w, "DL NR=%d NC=%d FORMAT=NODELIST2\nDATA:\n", g.NumNodes(store.Left), g.NumNodes(store.Right))
			eachList(w, g, store.Left, true)
		}},
		{"gml", "", func(w io.Writer, g *store.Graph) {
			fmt.Fprintln(w, "graph [")
			eachNode(w, g, "node [ id \"%c%d\" label \"%[2]d\" bipartite %d ]\n")
			eachEdge(w, g, "edge [ source \"l%d\" target \"r%d\" ]\n")
			fmt.Fprintln(w, "]")
		}},
		{"gexf", "", func(w io.Writer, g *store.Graph) {
			fmt.Fprintln(w, "<gexf><graph><nodes>")
			eachNode(w, g, `<node id="%c%d" label="%[2]d"><attvalues><attvalue for="bipartite" value="%d"/></attvalues></node>`)
			fmt.Fprintln(w, "</nodes><edges>")
			eachEdge(w, g, `<edge source="l%d" target="r%d"/>`)
			fmt.Fprintln(w, "</edges></graph></gexf>")
		}},
		{"matrix", "", func(w io.Writer, g *store.Graph) {
			for node := range uint32(g.NumNodes(store.Left)) {
				row := bytes.Repeat([]byte("0 "), g.NumNodes(store.Right))
				for _, other := range g.Neighbors(store.Left, node) {
					row[2*other] = '1'
				}
				fmt.Fprintf(w, "%s\n", row)
			}
		}},
	}
	for _, format := range formats.Writable() {
		all = append(all, sampleWriter{format, "", func(w io.Writer, g *store.Graph) {
			content, _ := write(t, g, formats.WriteOptions{Format: format})
			fmt.Fprintf(w, "%s", content)
		}})
	}
	return all
}

// withoutIsolated returns a graph of about ten edges to a left node, with no isolated node.
func withoutIsolated(left, right int) *store.Graph {
	edges := slices.Collect(storetest.Random(1, left, right, 9*left).Edges())
	for i := range max(left, right) {
		edges = append(edges, store.Edge{Left: uint32(i % left), Right: uint32(i % right)})
	}
	return storetest.Numbered(left, right, edges)
}

func TestEveryFormatGivesTheSameGraph(t *testing.T) {
	want := withoutIsolated(400, 60)
	for _, r := range sampleWriters(t) {
		var content bytes.Buffer
		r.render(&content, want)
		got, _, err := read("", content.String(), options{Format: r.from})
		storetest.Check(t, err)
		if r.name == "words" {
			pairs := storetest.Pairs(got)
			for i := range pairs {
				pairs[i] = [2]string{pairs[i][0][len("user "):], pairs[i][1][len("item "):]}
			}
			got = storetest.GraphOf(pairs)
		}
		sameGraph(t, got, want, r.name)
	}
}
