package formats_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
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

func TestOtherProgramsReadExports(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts Python several times")
	}
	numbered := storetest.Random(4, 40, 30, 60) // with isolated nodes, and labels on both sides
	worded := relabelled(t, numbered, "Zoë, <%d> & co", "Café %d")
	for _, c := range []struct {
		reader, format string
		graph          *store.Graph
	}{
		{"networkx_graphml", "graphml", numbered}, {"networkx_graphml", "graphml", worded}, {"networkx_lines", "tsv", worded},
		{"igraph_graphml", "graphml", worded}, {"igraph_pajek", "pajek", numbered}, {"igraph_pajek", "pajek", worded},
		{"scipy_mtx", "mtx", numbered},
	} {
		t.Run(c.reader, func(t *testing.T) {
			const python = "/usr/bin/python3"
			library, _, _ := strings.Cut(c.reader, "_")
			if exec.Command(python, "-c", "import importlib.util as u; assert u.find_spec('"+library+"')").Run() != nil {
				t.Skipf("%s lacks %s; on Debian, install python3-%[2]s", python, library)
			}
			path := filepath.Join(t.TempDir(), "graph."+c.format)
			content, _ := write(t, c.graph, formats.WriteOptions{Format: c.format})
			storetest.Check(t, os.WriteFile(path, content, 0o600))
			command := exec.Command(python, filepath.Join("testdata", "peers.py"), c.reader, path)
			command.Stderr = t.Output()
			output, err := command.Output()
			storetest.Check(t, err)
			sameGraph(t, peerGraph(t, output), asKeptBy(t, c.graph, c.format))
		})
	}
}

func peerGraph(t *testing.T, output []byte) *store.Graph {
	var found struct {
		Nodes [2][]string
		Edges [][2]string
	}
	storetest.Check(t, json.Unmarshal(output, &found))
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
