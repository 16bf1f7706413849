package sweep

// No one method is best. Preparing a sparse graph costs more than walking all
// its wedges, while a dense one repays any preparation. So every choice is an
// estimate from the graph's shape. Costs are in units of one wedge walked from
// one end, and need only be roughly right: near a threshold both choices take
// about the same time, and the counts are the same in any case.

import (
	"runtime"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
)

const (
	addBackCost  = 4  // for each edge, to return counts from the right side
	rankCost     = 24 // for each edge, to rank and then walk the fewest wedges likely to remain
	tileNodeCost = 16 // for each live node, to visit it for a tile
	diskFactor   = 4  // by which a pass over the edges costs more if they are in files

	// Memory that only buys speed is bounded by so many bytes an edge, beyond a
	// fixed allowance.
	tallyBytes, tableBytes = 4, 4
	allowance              = 8 << 20

	edgesPerWorker = 1 << 14 // fewer do not repay waking a thread
	tileSamples    = 1 << 10
)

// A route says which wedges are walked.
type route int

const (
	fromLeft  route = iota // all that start on the left
	fromRight              // all that start on the right
	byRank                 // those that vertex priority keeps
	inBands                // the same, through a window of memory
)

// A plan holds every choice that a count makes.
type plan struct {
	route     route
	kernel    kernel
	workers   int
	grain     int // the slots of one task
	batch     int // the wedges that are gathered at once
	tallyRoom int // the bytes for all workers' tallies
	// tileGain estimates what is saved by counting the next tile of hubs.
	tileGain func(hubs, mids *sideRows) float64
	// newWindow is large.Window.
	newWindow func(n, least int) []uint32
}

func planFor(g Graph) plan {
	edges, fastest := len(g.Neighbors), kernels()[0]
	p := plan{
		route:     routeFor(g),
		kernel:    fastest,
		workers:   min(runtime.GOMAXPROCS(0), edges/edgesPerWorker+1),
		grain:     1 << 13,
		tallyRoom: tallyBytes*edges + allowance,
		batch:     min(1<<14, 4*edges),
		tileGain:  fastest.tileGain,
		newWindow: large.Window,
	}
	if memory.IsShort() {
		p.planBands()
	}
	return p
}

// planBands allows for edges that lie in files, and for tables that must share the memory with the window.
func (p *plan) planBands() {
	onDisk, tableRoom := p.kernel, memory.Share(4)
	onDisk.edgeCost *= diskFactor
	p.route, p.tallyRoom = inBands, tableRoom/2
	p.tileGain = func(hubs, mids *sideRows) float64 {
		if lanes*hubs.last+lanes/8*mids.last > tableRoom {
			return 0
		}
		return onDisk.tileGain(hubs, mids)
	}
}

func routeFor(g Graph) route {
	// A sum of squared degrees is at most the square of the edges, so it fits.
	var throughLeft, throughRight uint64
	for u := range len(g.Offsets) - 1 {
		degree := uint64(g.Offsets[u+1] - g.Offsets[u])
		throughLeft += degree * degree
	}
	for _, degree := range g.RightDegrees {
		throughRight += uint64(degree) * uint64(degree)
	}
	edges := float64(len(g.Neighbors))
	costs := []float64{
		fromLeft:  float64(throughRight),
		fromRight: float64(throughLeft) + addBackCost*edges,
		byRank:    rankCost * edges,
	}
	return route(slices.Index(costs, slices.Min(costs)))
}

// bands returns into how many bands to cut a transposition. Each band looks at
// every row, so it must find a few edges there.
func (p *plan) bands(edges, rows int) int {
	return min(p.workers, edges/max(2*rows, 1)+1)
}

// walkers returns how many workers may walk at once, given that each keeps a
// tally for every start.
func (p *plan) walkers(starts int) int {
	return min(p.workers, max(2, p.tallyRoom/max(4*starts, 1)))
}

// tileGain weighs the wedges that the next tile would spare, estimated from an
// even sample of its edges, against its passes over all that is live.
func (k kernel) tileGain(hubs, mids *sideRows) float64 {
	if lanes*hubs.last > tableBytes*len(hubs.ids)+allowance {
		return 0
	}
	tile := hubs.ids[hubs.offsets[hubs.first]:hubs.offsets[hubs.tileEnd()]]
	outranked := max(mids.first, mids.atLeast(int64(hubs.degree(hubs.first))+1))
	step, wedges := len(tile)/tileSamples+1, 0.0
	for i := 0; i < len(tile); i += step {
		if mid := int(tile[i]); outranked <= mid && mid < mids.last {
			wedges += float64(step * len(mids.live(mid)))
		}
	}
	edges := min(hubs.slots(hubs.first, hubs.last), mids.slots(mids.first, mids.last))
	nodes := hubs.last - hubs.first + mids.last - mids.first
	return (2-k.wedgeCost)*wedges - k.edgeCost*float64(edges) - tileNodeCost*float64(nodes)
}
