package leiden

import (
	"math"
	"slices"

	"github.com/bgq/bgq/store"
)

// Modularity is Barber's, for the community of each left node and then of each right
// node: the share of the edges that lie inside communities, less the share that the
// degrees alone would put there. It is NaN without edges.
func Modularity(g *store.Graph, community []uint32) float64 {
	if g.NumEdges() == 0 {
		return math.NaN()
	}
	volumes := make([]volume, slices.Max(community)+1)
	rights := community[g.NumNodes(store.Left):]
	var inside, expected uint64
	for e := range g.Edges() {
		left, right := community[e.Left], rights[e.Right]
		volumes[left].left++
		volumes[right].right++
		if left == right {
			inside++
		}
	}
	for _, v := range volumes {
		expected += uint64(v.left) * uint64(v.right)
	}
	edges := uint64(g.NumEdges())
	return (float64(inside*edges) - float64(expected)) / float64(edges*edges)
}
