// Package storetest holds graphs and independent answers for bgq's own tests.
// It is not part of the library's promised interface.
package storetest

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
)

// Data returns the path of a file in the folder that BGQ_DATA names, and skips
// the test if that is unset.
func Data(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("BGQ_DATA")
	if folder == "" {
		t.Skip("BGQ_DATA is unset, so the public graphs and reference values are not at hand")
	}
	return filepath.Join(folder, name)
}

// Public reads one of the public graphs under BGQ_DATA, such as "condmat".
func Public(t testing.TB, name string) *store.Graph {
	t.Helper()
	text := bytes.NewReader(Gunzip(t, Data(t, "graphs/"+name+".tsv.gz")))
	var pairs [][2]string
	lines := bufio.NewScanner(text)
	for lines.Scan() {
		left, right, _ := strings.Cut(lines.Text(), "\t")
		pairs = append(pairs, [2]string{left, right})
	}
	Check(t, lines.Err())
	return Must(store.GraphOf(pairs...))
}

// Gunzip returns the contents of a compressed file.
func Gunzip(t Failer, path string) []byte {
	t.Helper()
	packed, err := os.ReadFile(path)
	Check(t, err)
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	Check(t, err)
	data, err := io.ReadAll(unpacked)
	Check(t, err)
	return data
}

// A Failer is a test or a property run.
type Failer interface {
	Helper()
	Fatal(args ...any)
}

// Check ends the test on an error.
func Check(t Failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Numbered returns the graph of these edges on nodes labelled from "1".
func Numbered(left, right int, edges []store.Edge) *store.Graph {
	return Must(store.NewGraph(store.NumberedLabels("", left), store.NumberedLabels("", right), edges))
}

// Complete returns the graph with every possible edge.
func Complete(left, right int) *store.Graph {
	edges := make([]store.Edge, left*right)
	for i := range edges {
		edges[i] = store.Edge{Left: uint32(i / right), Right: uint32(i % right)}
	}
	return Numbered(left, right, edges)
}

// Random returns a graph of at most draws edges, with hubs on both sides and
// half of its edges inside small communities.
func Random(seed uint64, left, right, draws int) *store.Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	skewed := func(n int) int {
		x := random.Float64()
		return int(x * x * float64(n))
	}
	edges := make([]store.Edge, draws)
	for i := range edges {
		u, v := skewed(left), skewed(right)
		if random.IntN(2) == 0 {
			v = ((u-u%4)*right/left + random.IntN(8)) % right
		}
		edges[i] = store.Edge{Left: uint32(u), Right: uint32(v)}
	}
	return Numbered(left, right, edges)
}

// Butterflies counts the four-cycles through each edge, in the order of
// Graph.Edges, by trying every path of three edges.
func Butterflies(g *store.Graph) []uint32 {
	joined := map[store.Edge]bool{}
	for e := range g.Edges() {
		joined[e] = true
	}
	counts := make([]uint32, 0, g.NumEdges())
	for e := range g.Edges() {
		var count uint32
		for _, left := range g.Neighbors(store.Right, e.Right) {
			for _, right := range g.Neighbors(store.Left, e.Left) {
				if left != e.Left && right != e.Right && joined[store.Edge{Left: left, Right: right}] {
					count++
				}
			}
		}
		counts = append(counts, count)
	}
	return counts
}

// Describe lists a graph's nodes and edges by label, sorted, so that two graphs
// are the same exactly when their descriptions are.
func Describe(g *store.Graph) []string {
	var lines []string
	for _, s := range store.Sides() {
		for node := range uint32(g.NumNodes(s)) {
			lines = append(lines, fmt.Sprintf("%v %q", s, g.Labels(s).Label(node)))
		}
	}
	for _, pair := range Pairs(g) {
		lines = append(lines, fmt.Sprintf("edge %q %q", pair[0], pair[1]))
	}
	slices.Sort(lines)
	return lines
}

// Pairs lists the edges of a graph by label.
func Pairs(g *store.Graph) (pairs [][2]string) {
	for e := range g.Edges() {
		pairs = append(pairs, [2]string{g.Labels(store.Left).Label(e.Left), g.Labels(store.Right).Label(e.Right)})
	}
	return pairs
}

// GraphOf is store.GraphOf for labels that are valid.
func GraphOf(pairs [][2]string) *store.Graph { return Must(store.GraphOf(pairs...)) }

// Must turns an error that no test expects into a panic, which fails the test.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Long reports whether BGQ_LONG asks for the long campaigns in full.
func Long() bool { return os.Getenv("BGQ_LONG") != "" && !testing.Short() }
