package fit

import (
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func degreesOf(g *store.Graph) [2][]uint32 {
	return [2][]uint32{g.Degrees(store.Left), g.Degrees(store.Right)}
}

// mustHave checks that the edges are a simple graph with the degrees, and returns it.
func mustHave(t *testing.T, degrees [2][]uint32, edges []store.Edge) *store.Graph {
	t.Helper()
	g := storetest.Numbered(len(degrees[store.Left]), len(degrees[store.Right]), edges)
	if g.NumEdges() != len(edges) {
		t.Fatalf("%d of %d edges are repeats", len(edges)-g.NumEdges(), len(edges))
	}
	for _, s := range sides {
		if !slices.Equal(g.Degrees(s), degrees[s]) {
			t.Fatalf("the %v degrees are %v, want %v", s, g.Degrees(s), degrees[s])
		}
	}
	return g
}

// Every graph of 3 by 3 nodes tells which degrees are possible.
func TestExactlyThePossibleDegreesAreRealized(t *testing.T) {
	possible := map[[6]uint32]bool{}
	for cells := range 1 << 9 {
		var degrees [6]uint32
		for cell := range 9 {
			degrees[cell/3] += uint32(cells >> cell & 1)
			degrees[3+cell%3] += uint32(cells >> cell & 1)
		}
		possible[degrees] = true
	}
	for code := range 5 * 5 * 5 * 5 * 5 * 5 {
		var flat [6]uint32
		for i := range flat {
			flat[i], code = uint32(code%5), code/5
		}
		degrees := [2][]uint32{flat[:3], flat[3:]}
		edges, err := Realize(degrees)
		drawn, drawErr := Draw(t.Context(), Target{Degrees: degrees}, Options{})
		if (err == nil) != possible[flat] || (drawErr == nil) != possible[flat] {
			t.Fatalf("%v: possible is %v, but the errors are %v and %v", degrees, possible[flat], err, drawErr)
		}
		if err == nil {
			mustHave(t, degrees, edges)
			mustHave(t, degrees, drawn.Edges)
		}
	}
}
