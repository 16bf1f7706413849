package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

// relabelled returns a graph with each side's labels put through a format.
func relabelled(t *testing.T, g *store.Graph, left, right string) *store.Graph {
	var nodes [2]*store.Labels
	for s, format := range []string{left, right} {
		all := make([]string, g.NumNodes(store.Side(s)))
		for i := range all {
			all[i] = fmt.Sprintf(format, i)
		}
		var err error
		nodes[s], err = store.NewLabels("", all)
		storetest.Check(t, err)
	}
	g, err := store.NewGraph(nodes[0], nodes[1], slices.Collect(g.Edges()))
	storetest.Check(t, err)
	return g
}

const peersScript = "testdata/peers.py"

func TestOtherProgramsReadExports(t *testing.T) {
	python, folder := storetest.FindPython(t), t.TempDir()
	t.Parallel()
	numbered := storetest.Random(4, 40, 30, 60) // with isolated nodes, and labels on both sides
	worded := relabelled(t, numbered, "Zoë, <%d> & co", "Café %d")
	both := []*store.Graph{numbered, worded}
	wanted := map[string]*store.Graph{}
	for _, c := range []struct {
		reader, format string
		graphs         []*store.Graph
	}{
		{"networkx_graphml", "graphml", both}, {"networkx_lines", "tsv", both[1:]},
		{"igraph_graphml", "graphml", both}, {"igraph_pajek", "pajek", both}, {"scipy_mtx", "mtx", both[:1]},
		{"pyarrow_parquet", "parquet", both}, {"duckdb_parquet", "parquet", both}, {"pandas_parquet", "parquet", both},
		{"pandas_csv", "csv", both}, {"pandas_xlsx", "xlsx", both}, {"xgi_hif", "hif", both},
		// HyperNetX counts only the nodes that have an edge.
		{"hypernetx_hif", "hif", []*store.Graph{storetest.GraphOf(storetest.Pairs(numbered)), storetest.GraphOf(storetest.Pairs(worded))}},
	} {
		for i, g := range c.graphs {
			name := fmt.Sprintf("%s-%d.%s", c.reader, i, c.format)
			content, _ := write(t, g, formats.WriteOptions{Format: c.format})
			storetest.Check(t, os.WriteFile(filepath.Join(folder, name), content, 0o600))
			wanted[name] = asKeptBy(g, c.format)
		}
	}
	var found map[string]peerGraph
	python.Run(&found, peersScript, "read", folder)
	for name, want := range wanted {
		t.Run(name, func(t *testing.T) { sameGraph(t, found[name].graph(t), want) })
	}
}

func TestOtherProgramsFilesAreRead(t *testing.T) {
	python, folder := storetest.FindPython(t), t.TempDir()
	t.Parallel()
	var written map[string]peerGraph
	python.Run(&written, peersScript, "write", folder)
	if len(written) == 0 {
		t.Fatal("no file was written")
	}
	for name, want := range written {
		t.Run(name, func(t *testing.T) {
			content, err := os.ReadFile(filepath.Join(folder, name))
			storetest.Check(t, err)
			g, notices, err := read(name, string(content), options{})
			storetest.Check(t, err)
			sameGraph(t, g, want.graph(t), notices)
		})
	}
}

// A peerGraph is a graph as the script prints it.
type peerGraph struct {
	Nodes [2][]string
	Edges [][2]string
}

func (found peerGraph) graph(t *testing.T) *store.Graph {
	left, err := store.NewLabels("", found.Nodes[0])
	storetest.Check(t, err)
	right, err := store.NewLabels("", found.Nodes[1])
	storetest.Check(t, err)
	edges := make([]store.Edge, len(found.Edges))
	for i, pair := range found.Edges {
		u, isLeft := left.Find(pair[0])
		v, isRight := right.Find(pair[1])
		edges[i] = (store.Edge{Left: u, Right: v})
		if !isLeft || !isRight {
			t.Fatalf("the edge %q does not join the two sides", pair)
		}
	}
	g, err := store.NewGraph(left, right, edges)
	storetest.Check(t, err)
	return g
}
