// The plan is a graph with the cells' quotas and about as many butterflies as
// they allow. Breaking butterflies is far easier than making them, so a fit
// starts from too many.
//
// The side with the lesser hubs is the minor side, the other the major. The major
// nodes of each bin form a queue. One minor node after another joins those at the
// front of the highest queues whose cells have quota left. They are the neighbours
// of the minor nodes just before it, so each cell becomes a row of complete blocks.

package fit

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

type plan struct {
	minorSide store.Side
	quotas    *cellTable
	edges     [maxBins][maxBins][]plannedEdge // by cell; fewer than its quota where a queue ran short
}

type plannedEdge struct{ minor, major uint32 }

func (g *graph) minorSide() store.Side {
	if sumOfSquares(g.degrees[store.Right]) < sumOfSquares(g.degrees[store.Left]) {
		return store.Right
	}
	return store.Left
}

func newPlan(ctx context.Context, g *graph, cells []query.Cell, minorSide store.Side, random *rand.Rand) (*plan, error) {
	p := &plan{minorSide: minorSide, quotas: quotas(g, cells, minorSide)}
	for i, j := range everyCell {
		p.edges[i][j] = make([]plannedEdge, 0, int(p.quotas[i][j]))
	}
	queues := g.queuesByBin(p.minorSide.Other(), random)
	// High minor nodes go first, while the queues are long enough for them.
	for bin, minors := range slices.Backward(g.queuesByBin(p.minorSide, random)) {
		for _, minor := range minors {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for majorBin, queue := range slices.Backward(queues) {
				edges := &p.edges[bin][majorBin]
				taken := min(int(minor.lacks), len(queue), int(p.quotas[bin][majorBin])-len(*edges))
				for _, major := range queue[:taken] {
					*edges = append(*edges, plannedEdge{minor.node, major.node})
				}
				queues[majorBin] = takeEnds(queue, taken)
				minor.lacks -= uint32(taken)
			}
		}
	}
	return p, nil
}

func sumOfSquares(degrees []uint32) float64 {
	var total float64
	for _, degree := range degrees {
		total += float64(degree) * float64(degree)
	}
	return total
}

// queuesByBin orders each bin's nodes in runs of like degree, which make fuller
// blocks. The runs come in random order: otherwise the high nodes of a minor
// bin would get the high nodes of a major one, and the graph too many caterpillars.
func (g *graph) queuesByBin(s store.Side, random *rand.Rand) [][]openNode {
	var lines [][]openNode
	for _, nodes := range g.bins[s] {
		line := make([]openNode, len(nodes))
		for i, node := range nodes {
			line[i] = openNode{node, g.degrees[s][node]}
		}
		shuffle(line, random)
		slices.SortFunc(line, func(a, b openNode) int { return cmp.Compare(b.lacks, a.lacks) })
		runs := slices.Collect(slices.Chunk(line, max(1, int(math.Sqrt(float64(len(line)))))))
		shuffle(runs, random)
		lines = append(lines, slices.Concat(runs...))
	}
	return lines
}

// takeEnds takes an end from each of the first nodes of a queue. Once one of them
// is full their block is over, and the others go to the back, so that the next
// block starts with nodes that will be full together.
func takeEnds(queue []openNode, taken int) []openNode {
	over := false
	for i := range queue[:taken] {
		queue[i].lacks--
		over = over || queue[i].lacks == 0
	}
	if !over {
		return queue
	}
	rest := queue[taken:]
	for _, major := range queue[:taken] {
		if major.lacks > 0 {
			rest = append(rest, major)
		}
	}
	return rest
}
