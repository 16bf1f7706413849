package formats_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// A rendering writes a numbered graph in a format that the package only reads.
type rendering struct {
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

// renderings gives every format that can be read, for a graph with no isolated node.
func renderings(t storetest.Failer) []rendering {
	all := []rendering{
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
		all = append(all, rendering{format, "", func(w io.Writer, g *store.Graph) {
			content, _ := write(t, g, formats.WriteOptions{Format: format})
			fmt.Fprintf(w, "%s", content)
		}})
	}
	return all
}

// covering returns a graph of about ten edges to a left node, with no isolated node.
func covering(left, right int) *store.Graph {
	edges := slices.Collect(storetest.Random(1, left, right, 9*left).Edges())
	for i := range max(left, right) {
		edges = append(edges, store.Edge{Left: uint32(i % left), Right: uint32(i % right)})
	}
	return storetest.Numbered(left, right, edges)
}

func TestEveryFormatGivesTheSameGraph(t *testing.T) {
	want := covering(400, 60)
	for _, r := range renderings(t) {
		var content bytes.Buffer
		r.render(&content, want)
		got, _, err := read("", content.String(), options{Format: r.from})
		storetest.Check(t, err)
		if r.name == "words" {
			pairs := pairsOf(got)
			for i := range pairs {
				pairs[i] = [2]string{pairs[i][0][len("user "):], pairs[i][1][len("item "):]}
			}
			got = graphOf(t, pairs...)
		}
		sameGraph(t, got, want, r.name)
	}
}

func benchmarkRead(b *testing.B, content []byte, from string) {
	b.ReportAllocs()
	b.SetBytes(int64(len(content)))
	for b.Loop() {
		_, err := formats.Read(b.Context(), options{Format: from}, formats.Input{Reader: bytes.NewReader(content)})
		storetest.Check(b, err)
	}
}

// BenchmarkGrowth reads each format at two sizes, one ten times the other.
func BenchmarkGrowth(b *testing.B) {
	for _, r := range renderings(b) {
		for _, edges := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", r.name, edges), func(b *testing.B) {
				right := edges / 20
				if r.name == "matrix" {
					right = 100 // so that its cells grow as its edges do
				}
				var content bytes.Buffer
				r.render(&content, covering(edges/10, right))
				benchmarkRead(b, content.Bytes(), r.from)
			})
		}
	}
}

// BenchmarkUnsorted reads plain lists in random order, with repeats.
func BenchmarkUnsorted(b *testing.B) {
	for _, form := range [][2]string{{"ids", "%d\t%d\n"}, {"words", "user%d\titem%d\n"}} {
		b.Run(form[0], func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 0))
			var content []byte
			for range 2_000_000 {
				content = fmt.Appendf(content, form[1], random.IntN(200_000), random.IntN(50_000))
			}
			benchmarkRead(b, content, "")
		})
	}
}
