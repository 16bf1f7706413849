package leiden

import (
	"context"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/query/internal/twins"
	"github.com/bgq/bgq/store"
)

// mergeTwins returns the network with a node for each class of twins, and that node for
// each left node and then each right node. Twins gain alike from any community, so some
// best partition keeps them together.
func mergeTwins(ctx context.Context, g *store.Graph, resolution float64) (*network, []uint32) {
	var sides [2]twins.Classes
	parallel.All(len(sides), func(side int) { sides[side] = twins.Find(ctx, g, store.Side(side)) })
	starts := [2]uint32{store.Right: uint32(len(sides[store.Left].First))}
	n := &network{offsets: []int{0}, links: large.Make[link](2 * g.NumEdges())[:0], edges: float64(g.NumEdges())}
	n.penalty = resolution / max(1, n.edges)
	var nodes []uint32
	for _, side := range store.Sides() {
		own, other := sides[side], sides[side.Other()]
		for class, node := range own.First {
			if class%checkEvery == 0 && ctx.Err() != nil {
				return nil, nil
			}
			for _, neighbor := range g.Neighbors(side, node) {
				if c := other.Of[neighbor]; other.First[c] == neighbor {
					n.links = append(n.links, link{starts[side.Other()] + c, own.Sizes[class] * other.Sizes[c]})
				}
			}
			var degrees [2]uint32
			degrees[side] = own.Sizes[class] * uint32(g.Degree(side, node))
			n.offsets = append(n.offsets, len(n.links))
			n.volumes = append(n.volumes, volume{degrees[store.Left], degrees[store.Right]})
		}
		for _, class := range own.Of {
			nodes = append(nodes, starts[side]+class)
		}
	}
	return n, nodes
}
