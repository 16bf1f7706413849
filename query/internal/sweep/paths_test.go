package sweep

import (
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func inputOf(g *store.Graph) Graph {
	offsets, neighbors := g.Adjacency(store.Left)
	return Graph{offsets, neighbors, g.Degrees(store.Right)}
}

func quietly(_, _ int64) {}

// graphWhere returns the graph of the pairs that joined accepts.
func graphWhere(left, right int, joined func(u, v int) bool) *store.Graph {
	var edges []store.Edge
	for u := range left {
		for v := range right {
			if joined(u, v) {
				edges = append(edges, store.Edge{Left: uint32(u), Right: uint32(v)})
			}
		}
	}
	return storetest.Numbered(left, right, edges)
}

func mirrored(g *store.Graph) *store.Graph {
	var edges []store.Edge
	for e := range g.Edges() {
		edges = append(edges, store.Edge{Left: e.Right, Right: e.Left})
	}
	return storetest.Numbered(g.NumNodes(store.Right), g.NumNodes(store.Left), edges)
}

// forcedTiles sets the hub step's choices: it takes one tile from the left side for
// each L in sides and one from the right for each R, and then stops.
func forcedTiles(sides string) func(hubs, mids *sideRows) float64 {
	asked := 0
	return func(_, _ *sideRows) float64 {
		round, about := asked/2, "LR"[asked%2]
		asked++
		if round < len(sides) && sides[round] == about {
			return 1
		}
		return 0
	}
}

// A path is one way to count, whatever the cost model would choose.
type path struct {
	route  route
	kernel int
	tiles  string
}

func paths(tileOrders ...string) []path {
	var all []path
	for k := range kernels() {
		all = append(all, path{fromLeft, k, ""}, path{fromRight, k, ""})
		for _, tiles := range tileOrders {
			all = append(all, path{byRank, k, tiles}, path{inBands, k, tiles})
		}
	}
	return all
}

func (p path) plan(g Graph) plan {
	forced := planFor(g)
	forced.route, forced.kernel, forced.tileGain = p.route, kernels()[p.kernel], forcedTiles(p.tiles)
	forced.newWindow = func(n, least int) []uint32 { return make([]uint32, max(least, n/5)) }
	return forced
}

func expect(t *testing.T, name string, g Graph, p plan, want []uint32) {
	t.Helper()
	got, err := count(t.Context(), g, p, quietly)
	storetest.Check(t, err)
	if len(got) != len(want) {
		t.Fatalf("%s: %d counts, want %d", name, len(got), len(want))
	}
	for e := range want {
		if got[e] != want[e] {
			t.Fatalf("%s: edge %d has %d butterflies, want %d", name, e, got[e], want[e])
		}
	}
}
