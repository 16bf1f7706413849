package sweep

import (
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestRouteFollowsShape(t *testing.T) {
	for name, test := range map[string]struct {
		graph *store.Graph
		want  route
	}{
		"sparse":             {graphWhere(300, 300, func(u, v int) bool { return (u+v)%300 < 4 }), fromLeft},
		"hubs on the left":   {storetest.Complete(3, 1000), fromLeft},
		"hubs on the right":  {storetest.Complete(1000, 3), fromRight},
		"hubs on both sides": {graphWhere(300, 300, func(u, v int) bool { return u == 0 || v == 0 }), byRank},
		"dense":              {storetest.Complete(100, 100), byRank},
	} {
		if got := routeFor(inputOf(test.graph)); got != test.want {
			t.Errorf("%s: route %d, want %d", name, got, test.want)
		}
	}
}

// firstGains returns what the model expects of the first tile of each side.
func firstGains(t *testing.T, g *store.Graph, k kernel) (gains []float64) {
	t.Helper()
	input := inputOf(g)
	p := path{route: byRank}.plan(input)
	p.tileGain = func(hubs, mids *sideRows) float64 {
		gains = append(gains, k.tileGain(hubs, mids))
		return 0
	}
	_, err := count(t.Context(), input, p, quietly)
	storetest.Check(t, err)
	return gains
}

func TestTilesArePeeledWhereTheyPay(t *testing.T) {
	// Nodes of degree two would each take a row of the table.
	const block, tail = 400, 150000
	var edges []store.Edge
	for e := range storetest.Complete(block, block).Edges() {
		edges = append(edges, e)
	}
	for u := uint32(block); u < block+tail; u++ {
		edges = append(edges, store.Edge{Left: u, Right: u % block}, store.Edge{Left: u, Right: (u + 1) % block})
	}
	for name, test := range map[string]struct {
		graph       *store.Graph
		left, right bool
	}{
		"hubs on the left":  {storetest.Complete(60, 1000), true, false},
		"hubs on the right": {storetest.Complete(1000, 60), false, true},
		"sparse":            {graphWhere(1000, 1000, func(u, v int) bool { return (u+v)%1000 < 4 }), false, false},
		"a long tail":       {storetest.Numbered(block+tail, block, edges), false, true},
	} {
		for _, k := range kernels() {
			if gains := firstGains(t, test.graph, k); gains[0] > 0 != test.left || gains[1] > 0 != test.right {
				t.Errorf("%s: gains %v, want above zero: %v and %v", name, gains, test.left, test.right)
			}
		}
	}
}

func TestTalliesDoNotMultiplyWithThreads(t *testing.T) {
	const edges, starts = 100_000_000, 5_000_000
	p := plan{workers: 1024, tallyRoom: tallyBytes * edges}
	if walkers := p.walkers(starts); walkers < 16 || walkers*4*starts > 5*edges {
		t.Errorf("%d walkers, want many but within 5 bytes an edge", walkers)
	}
	if walkers := p.walkers(edges); walkers != 2 {
		t.Errorf("%d walkers for a start an edge, want 2", walkers)
	}
}
