package store_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func sortedIDs(nodes graph.Nodes) (ids []int64) {
	for _, node := range graph.NodesOf(nodes) {
		ids = append(ids, node.ID())
	}
	slices.Sort(ids)
	return ids
}

func TestTheUndirectedViewEqualsGonumsOwnGraph(t *testing.T) {
	g, want := storetest.Random(1, 9, 14, 20), simple.NewUndirectedGraph()
	for _, side := range store.Sides() {
		for number := range uint32(g.NumNodes(side)) {
			want.AddNode(store.Node{Side: side, Number: number})
		}
	}
	for e := range g.Edges() {
		want.SetEdge(simple.Edge{F: store.Node{Side: store.Left, Number: e.Left}, T: store.Node{Side: store.Right, Number: e.Right}})
	}
	got, ids := g.Undirected(), []int64{-2, -1, 1 << 33, 1<<33 + 1}
	for id := range int64(32) {
		ids = append(ids, id)
	}
	if !slices.Equal(sortedIDs(got.Nodes()), sortedIDs(want.Nodes())) {
		t.Errorf("the nodes are %v", sortedIDs(got.Nodes()))
	}
	for _, x := range ids {
		if got.Node(x) != want.Node(x) || !slices.Equal(sortedIDs(got.From(x)), sortedIDs(want.From(x))) {
			t.Errorf("node %d is %v, with the neighbours %v", x, got.Node(x), sortedIDs(got.From(x)))
		}
		for _, y := range ids {
			edge, joined := got.Edge(x, y), want.HasEdgeBetween(x, y)
			if got.HasEdgeBetween(x, y) != joined || (edge != nil) != joined {
				t.Fatalf("between %d and %d there is %v", x, y, edge)
			}
			if joined && (edge.From().ID() != x || edge.To().ID() != y || edge.ReversedEdge() != got.EdgeBetween(y, x)) {
				t.Errorf("the edge from %d to %d is %v", x, y, edge)
			}
		}
	}
}
