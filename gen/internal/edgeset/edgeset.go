// Package edgeset turns the edges that a model wants removed and added into an
// exact patch.
package edgeset

import (
	"slices"

	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/internal/radix"
	"github.com/bgq/bgq/store"
)

// A Graph is what regeneration reads of a generated graph: a *store.Graph, or
// one that fetches from a catalog only the nodes that it is asked for.
type Graph interface {
	NumNodes(store.Side) int
	Degrees(store.Side) []uint32
	// Neighbors returns a node's neighbours, ascending, valid until the next call.
	Neighbors(store.Side, uint32) []uint32
}

// A Change asks for edges to be removed and then for others to be added. Those
// to remove must be in the graph; those to add may be. Either list may repeat
// an edge.
type Change struct{ Remove, Add []store.Edge }

// Join adds the lists of other changes.
func (c *Change) Join(others ...Change) {
	remove, add := [][]store.Edge{c.Remove}, [][]store.Edge{c.Add}
	for _, other := range others {
		remove, add = append(remove, other.Remove), append(add, other.Add)
	}
	c.Remove, c.Add = slices.Concat(remove...), slices.Concat(add...)
}

// Exact returns the change with only the edges that it really removes from g or
// adds to it, each once and in order. It overwrites the lists of c.
func (c Change) Exact(g Graph) Change {
	lists := [2][]store.Edge{c.Remove, c.Add}
	parallel.All(len(lists), func(i int) { lists[i] = Sorted(lists[i]) })
	remove, add := Without(lists[0], lists[1]), lists[1]
	var row []uint32
	node, nodes := -1, g.NumNodes(store.Left)
	return Change{remove, slices.DeleteFunc(add, func(e store.Edge) bool {
		if int(e.Left) >= nodes {
			return false
		}
		if int(e.Left) != node {
			node, row = int(e.Left), g.Neighbors(store.Left, e.Left)
		}
		_, present := slices.BinarySearch(row, e.Right)
		return present
	})}
}

// Between returns the exact change that leaves g with just the given edges,
// which it overwrites.
func Between(g Graph, edges []store.Edge) Change {
	current, wanted := All(g), Sorted(edges)
	remove := Without(slices.Clone(current), wanted)
	return Change{remove, Without(wanted, current)}
}

// All lists the edges of g in order.
func All(g Graph) []store.Edge {
	var edges []store.Edge
	for left := range uint32(g.NumNodes(store.Left)) {
		for _, right := range g.Neighbors(store.Left, left) {
			edges = append(edges, store.Edge{Left: left, Right: right})
		}
	}
	return edges
}

// Without removes from a sorted list, in place, the edges of another.
func Without(edges, others []store.Edge) []store.Edge {
	kept := edges[:0]
	for _, e := range edges {
		for len(others) > 0 && key(others[0]) < key(e) {
			others = others[1:]
		}
		if len(others) == 0 || others[0] != e {
			kept = append(kept, e)
		}
	}
	return kept
}

// Sorted returns the distinct edges in order. It overwrites them.
func Sorted(edges []store.Edge) []store.Edge { return slices.Compact(radix.Sort(edges)) }

func key(e store.Edge) uint64 { return uint64(e.Left)<<32 | uint64(e.Right) }
