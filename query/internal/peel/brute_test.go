package peel

import (
	"slices"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// bruteForce follows the definition. For each k in turn it drops the owners of
// fewer than k butterflies until there are none, and the rest have at least k.
// An owner is a node or an edge, and a butterfly has so many edges of each.
func bruteForce(g *store.Graph, owners int, edgesEach uint64, owner func(store.Edge) int) []uint64 {
	numbers := make([]uint64, owners)
	edges := slices.Collect(g.Edges())
	for k := uint64(1); len(edges) > 0; {
		counts := make([]uint64, owners)
		rest := storetest.Must(store.NewGraph(g.Labels(store.Left), g.Labels(store.Right), edges))
		for i, butterflies := range storetest.Butterflies(rest) {
			counts[owner(edges[i])] += uint64(butterflies)
		}
		lowest := ^uint64(0)
		for _, e := range edges {
			lowest = min(lowest, counts[owner(e)]/edgesEach)
		}
		if lowest >= k {
			for _, e := range edges {
				numbers[owner(e)] = lowest
			}
			k = lowest + 1
		}
		edges = slices.DeleteFunc(edges, func(e store.Edge) bool { return counts[owner(e)]/edgesEach < k })
	}
	return numbers
}

func bruteTips(g *store.Graph, side store.Side) []uint64 {
	return bruteForce(g, g.NumNodes(side), 2, func(e store.Edge) int {
		if side == store.Left {
			return int(e.Left)
		}
		return int(e.Right)
	})
}

func bruteWings(g *store.Graph) []uint64 {
	edges := slices.Collect(g.Edges())
	return bruteForce(g, len(edges), 1, func(e store.Edge) int {
		i, _ := slices.BinarySearchFunc(edges, e, store.Edge.Compare)
		return i
	})
}
