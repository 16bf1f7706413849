// The plan is a graph with the cells' quotas and about as many butterflies as
// they allow. Breaking butterflies is far easier than making them, so a fit
// starts from too many.
//
// The side with the lesser hubs are the guests, the other the hosts. The hosts
// of each bin form a queue. Guest after guest joins the hosts at the front of
// the highest queues whose cells have quota left. Those are the hosts of the
// guests just before it, so each cell becomes a row of complete blocks.

package fit

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/store"
)

type plan struct {
	guests store.Side
	quotas *table
	seats  [maxBins][maxBins][]seat // by cell; fewer than its quota where a queue ran short
}

// A seat is a planned edge.
type seat struct{ guest, host uint32 }

func newPlan(ctx context.Context, g *graph, target Target, random *rand.Rand) (*plan, error) {
	p := new(plan)
	if sumOfSquares(g.degrees[store.Right]) < sumOfSquares(g.degrees[store.Left]) {
		p.guests = store.Right
	}
	p.quotas = quotas(target, p.guests)
	for i, j := range everyCell {
		p.seats[i][j] = make([]seat, 0, int(p.quotas[i][j]))
	}
	queues := g.lineUp(p.guests.Other(), random)
	// High guests go first, while the queues are long enough for them.
	for bin, guests := range slices.Backward(g.lineUp(p.guests, random)) {
		for _, guest := range guests {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for hostBin, queue := range slices.Backward(queues) {
				seats := &p.seats[bin][hostBin]
				hosts := min(int(guest.lacks), len(queue), int(p.quotas[bin][hostBin])-len(*seats))
				for _, host := range queue[:hosts] {
					*seats = append(*seats, seat{guest.node, host.node})
				}
				queues[hostBin] = serve(queue, hosts)
				guest.lacks -= uint32(hosts)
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

// lineUp orders each bin's nodes in runs of like degree, which make fuller
// blocks. The runs come in random order: otherwise the high guests of a bin
// would get the high hosts, and the graph too many caterpillars.
func (g *graph) lineUp(s store.Side, random *rand.Rand) [][]opening {
	var lines [][]opening
	for _, nodes := range g.bins[s] {
		line := make([]opening, len(nodes))
		for i, node := range nodes {
			line[i] = opening{node, g.degrees[s][node]}
		}
		shuffle(line, random)
		slices.SortFunc(line, func(a, b opening) int { return cmp.Compare(b.lacks, a.lacks) })
		runs := slices.Collect(slices.Chunk(line, max(1, int(math.Sqrt(float64(len(line)))))))
		shuffle(runs, random)
		lines = append(lines, slices.Concat(runs...))
	}
	return lines
}

// serve takes an end from each of the first hosts of a queue. Once one of them
// is full their block is over, and the others go to the back, so that the next
// block starts with hosts that will be full together.
func serve(queue []opening, hosts int) []opening {
	over := false
	for i := range queue[:hosts] {
		queue[i].lacks--
		over = over || queue[i].lacks == 0
	}
	if !over {
		return queue
	}
	rest := queue[hosts:]
	for _, host := range queue[:hosts] {
		if host.lacks > 0 {
			rest = append(rest, host)
		}
	}
	return rest
}
