package build

import (
	"fmt"
	"math"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
)

// TwoColour gives sides to a graph that has the same nodes on both. Each component's
// first node is left, unless one of its nodes is among the known labels of a side.
func TwoColour(g *store.Graph, known [2]*store.Labels) (*store.Graph, error) {
	all := g.Labels(store.Left)
	const unseen = math.MaxUint32
	side, parent := make([]store.Side, all.Len()), slices.Repeat([]uint32{unseen}, all.Len())
	var component []uint32
	for start := range uint32(all.Len()) {
		if parent[start] != unseen {
			continue
		}
		parent[start], component = start, append(component[:0], start)
		for i := 0; i < len(component); i++ {
			node := component[i]
			for _, column := range store.Sides() {
				for _, other := range g.Neighbors(column, node) {
					if parent[other] == unseen {
						parent[other], side[other] = node, side[node].Other()
						component = append(component, other)
					} else if side[other] == side[node] {
						return nil, errOddCycle(all, parent, node, other)
					}
				}
			}
		}
		if isMirrored(all, component, side, known) {
			for _, node := range component {
				side[node] = side[node].Other()
			}
		}
	}
	tables, numbers := [2]*labels.Table{labels.New(""), labels.New("")}, parent
	for node := range uint32(all.Len()) {
		numbers[node] = tables[side[node]].Append(all.Label(node))
	}
	edges := large.Spillable[store.Edge](g.NumEdges())[:0]
	for e := range g.Edges() {
		if side[e.Left] == store.Right {
			e.Left, e.Right = e.Right, e.Left
		}
		edges = append(edges, store.Edge{Left: numbers[e.Left], Right: numbers[e.Right]})
	}
	return store.NewGraph((*store.Labels)(tables[store.Left]), (*store.Labels)(tables[store.Right]), edges)
}

// isMirrored reports whether the first node of a component that is known on just one
// side has been put on the other.
func isMirrored(all *store.Labels, component []uint32, side []store.Side, known [2]*store.Labels) bool {
	if known[store.Left] == nil || known[store.Right] == nil {
		return false
	}
	for _, node := range component {
		_, here := known[side[node]].Find(all.Label(node))
		_, there := known[side[node].Other()].Find(all.Label(node))
		if here != there {
			return there
		}
	}
	return false
}

// errOddCycle shows the cycle that an edge closes between two nodes of equal depth in a tree.
func errOddCycle(all *store.Labels, parent []uint32, a, b uint32) error {
	var up, down []string
	for ; a != b; a, b = parent[a], parent[b] {
		up, down = append(up, all.Label(a)), append(down, all.Label(b))
	}
	slices.Reverse(up)
	cycle := slices.Concat([]string{all.Label(a)}, up, down)
	return fmt.Errorf("the graph has no two sides, as it has an odd cycle of %s: %s", text.Count(len(cycle), "edge"), text.QuoteList(cycle))
}
