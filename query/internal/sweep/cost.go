package sweep

import "runtime"

type route int

const (
	fromLeft route = iota
	fromRight
	byRank
)

type plan struct {
	route     route
	kernel    kernel
	workers   int
	hugePages bool
	grain     int
	batch     int
	tileGain  func(hubs, mids *side) float64
}

var (
	rankCost, bandColumns, bandRow, nodeCost, midCost, batchSize = 24.0, 8192, 32, 16.0, 16.0, 16384
	useHuge                                                      = 1
)

func planFor(g Graph) plan {
	edges := len(g.Neighbors)
	p := plan{kernel: kernels()[0], workers: min(runtime.GOMAXPROCS(0), edges>>14+1), grain: 1 << 13, batch: batchSize}
	p.tileGain = p.kernel.tileGain
	p.hugePages = hasHugePages && edges >= 1<<17 && useHuge > 0
	var throughLeft, throughRight uint64
	for u := range len(g.Offsets) - 1 {
		d := uint64(g.Offsets[u+1] - g.Offsets[u])
		throughLeft += d * d
	}
	for _, d := range g.RightDegrees {
		throughRight += uint64(d) * uint64(d)
	}
	costs := [...]float64{fromLeft: float64(throughRight), fromRight: float64(throughLeft) + 4*float64(edges), byRank: rankCost * float64(edges)}
	for r, cost := range costs {
		if cost < costs[p.route] {
			p.route = route(r)
		}
	}
	return p
}

func (p plan) bands(edges, rows, columns int) int {
	perRow := edges / max(rows, 1)
	busy := min(p.workers, perRow/2+1)
	return busy * max(1, min(columns/bandColumns, perRow/bandRow)/busy)
}

func (p plan) walkers(edges, starts int) int {
	return min(p.workers, max(2, (edges+1<<21)/max(starts, 1)))
}

func (k kernel) tileGain(hubs, mids *side) float64 {
	tile := hubs.ids[hubs.offsets[hubs.first]:hubs.offsets[tileEnd(hubs)]]
	lower := max(mids.first, mids.atLeast(int64(hubs.degree(hubs.first))+1))
	step := len(tile)/1024 + 1
	var wedges float64
	for i := 0; i < len(tile); i += step {
		if mid := int(tile[i]); mid >= lower && mid < mids.last {
			wedges += float64(step * len(mids.live(mid)))
		}
	}
	edges := min(hubs.slots(hubs.first, hubs.last), mids.slots(mids.first, mids.last))
	return wedges*(2-k.wedgeCost) - k.edgeCost*float64(edges) - nodeCost*float64(hubs.last-hubs.first) - midCost*float64(mids.last-mids.first)
}
