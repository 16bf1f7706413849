package query

import (
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestListsOfManyEdgesAgreeWithSingleLookUps(t *testing.T) {
	g := storetest.Random(1, 10_000, 500, 25_000)
	if !slices.Contains(g.Degrees(store.Left), 0) {
		t.Fatal("no left node is isolated")
	}
	counts := storetest.Must(Count(t.Context(), g))
	var want []Edge
	for e := range g.Edges() {
		edge, _ := counts.Edge(g.Labels(store.Left).Label(e.Left), g.Labels(store.Right).Label(e.Right))
		want = append(want, edge)
	}
	if !slices.Equal(slices.Collect(counts.Edges()), want) {
		t.Error("the edges differ")
	}
	for _, side := range store.Sides() {
		nodes := slices.Collect(counts.Nodes(side))
		for number := range uint32(g.NumNodes(side)) {
			want, _ := counts.Node(side, g.Labels(side).Label(number))
			if nodes[number] != want {
				t.Fatalf("got %v, want %v", nodes[number], want)
			}
		}
	}
}
