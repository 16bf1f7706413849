package leiden

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// twins are the classes of a side's nodes that have the same neighbours.
type twins struct {
	class        []uint32 // by node
	first, nodes []uint32 // by class: its lowest node, and how many it has
}

func findTwins(ctx context.Context, g *store.Graph, side store.Side) twins {
	t := twins{class: make([]uint32, g.NumNodes(side))}
	// A slot of this hash table holds a class plus one.
	slots := large.Make[uint32](2 << bits.Len(uint(len(t.class))))
	multiplier, mask := rand.Uint64()|1, uint64(len(slots)-1)
	for node := range uint32(len(t.class)) {
		if node%checkEvery == 0 && ctx.Err() != nil {
			break
		}
		neighbors := g.Neighbors(side, node)
		slot := hash(neighbors, multiplier) & mask
		for slots[slot] != 0 && !slices.Equal(neighbors, g.Neighbors(side, t.first[slots[slot]-1])) {
			slot = (slot + 1) & mask
		}
		if slots[slot] == 0 {
			t.first, t.nodes = append(t.first, node), append(t.nodes, 0)
			slots[slot] = uint32(len(t.first))
		}
		t.class[node] = slots[slot] - 1
		t.nodes[t.class[node]]++
	}
	return t
}

func hash(nodes []uint32, multiplier uint64) (sum uint64) {
	for _, node := range nodes {
		high, low := bits.Mul64(sum+uint64(node)+1, multiplier)
		sum = high ^ bits.RotateLeft64(low, 32)
	}
	return sum
}

// mergeTwins returns the network with a node for each class of twins, and that node for
// each left node and then each right node. Twins gain alike from any community, so some
// best partition keeps them together.
func mergeTwins(ctx context.Context, g *store.Graph, resolution float64) (*network, []uint32) {
	var sides [2]twins
	parallel.All(len(sides), func(side int) { sides[side] = findTwins(ctx, g, store.Side(side)) })
	starts := [2]uint32{store.Right: uint32(len(sides[store.Left].first))}
	n := &network{offsets: []int{0}, links: large.Make[link](2 * g.NumEdges())[:0], edges: float64(g.NumEdges())}
	n.penalty = resolution / max(1, n.edges)
	var nodes []uint32
	for _, side := range store.Sides() {
		own, other := sides[side], sides[side.Other()]
		for class, node := range own.first {
			if class%checkEvery == 0 && ctx.Err() != nil {
				return nil, nil
			}
			for _, neighbor := range g.Neighbors(side, node) {
				if c := other.class[neighbor]; other.first[c] == neighbor {
					n.links = append(n.links, link{starts[side.Other()] + c, own.nodes[class] * other.nodes[c]})
				}
			}
			var degrees [2]uint32
			degrees[side] = own.nodes[class] * uint32(g.Degree(side, node))
			n.offsets = append(n.offsets, len(n.links))
			n.volumes = append(n.volumes, volume{degrees[store.Left], degrees[store.Right]})
		}
		for _, class := range own.class {
			nodes = append(nodes, starts[side]+class)
		}
	}
	return n, nodes
}
