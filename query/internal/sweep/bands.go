package sweep

// When the edges do not fit in memory, they lie in files and are read and written only in
// order. The hub step does that anyway. Every other step jumps around in one array, and here
// takes that a band at a time, in a window of memory.
//
// For the walk, that array is the rows of the mids, and a band is a range of ends. Each wedge
// has its end in one band, so it is walked no more often than in memory.

import (
	"slices"

	"github.com/bgq/bgq/internal/large"
)

// A bandSweeper is a count by rank that goes through a window.
type bandSweeper struct {
	*sweeper
	graph       Graph
	left, right *sideRows
	// leftOrder has the node of each rank, and the others the rank of each node.
	leftOrder, leftRanks, rightRanks []uint32
	window                           []uint32 // no shorter than any row
}

func (j *sweeper) countInBands(g Graph) []uint32 {
	if j.edges == 0 {
		return nil
	}
	b := &bandSweeper{sweeper: j, graph: g}
	var rightOrder []uint32
	b.left, b.leftOrder = j.rank(j.degreesOf(g.Offsets))
	b.right, rightOrder = j.rank(g.RightDegrees)
	b.leftRanks, b.rightRanks = inverse(b.leftOrder), inverse(rightOrder)
	b.window = j.newWindow(j.edges, int(max(b.left.degree(0), b.right.degree(0))))

	b.fillLeft()
	b.fillRight()
	if j.stopped() {
		return nil
	}
	j.dropLeaves(b.left, b.right)
	j.countHubs(b.left, b.right)
	j.splitRows(b.left, b.right)
	if j.stopped() {
		return nil
	}
	b.walkBands(b.left, b.right)
	b.walkBands(b.right, b.left)
	b.addRightCounts()
	defer large.Free(b.left.ids, b.left.counts, b.right.counts)
	return b.unrankCounts(b.right.ids)
}

func inverse(order []uint32) []uint32 {
	ranks := large.Make[uint32](len(order))
	for rank, node := range order {
		ranks[node] = uint32(rank)
	}
	return ranks
}

// eachBand visits the bands of some rows, each with its share of the window.
func (b *bandSweeper) eachBand(offsets []uint32, visit func(band large.Band, window []uint32)) {
	for band := range large.Bands(offsets, len(b.window)) {
		if b.stopped() {
			return
		}
		visit(band, b.window[:band.Len()])
	}
}

// eachRow hands all the rows of some offsets to the workers, in order.
func (b *bandSweeper) eachRow(workers int, offsets []uint32, visit func(worker, row int)) {
	b.eachRun(workers, newSideRows(offsets, nil), func(worker, lo, hi int) {
		for row := lo; row < hi; row++ {
			visit(worker, row)
		}
	})
}

// fillLeft writes the graph's rows in order of rank, each with the ranks of its neighbours.
func (b *bandSweeper) fillLeft() {
	g := b.graph
	b.eachBand(b.left.offsets, func(band large.Band, window []uint32) {
		b.eachRow(b.workers, g.Offsets, func(_, node int) {
			if u := b.leftRanks[node]; band.Has(u) {
				row := window[b.left.offsets[u]-band.From:][:b.left.degree(int(u))]
				for i, neighbor := range g.Neighbors[g.Offsets[node]:g.Offsets[node+1]] {
					row[i] = b.rightRanks[neighbor]
				}
				slices.Sort(row)
			}
		})
		copy(b.left.ids[band.From:], window)
	})
}

func (b *bandSweeper) fillRight() {
	b.eachBand(b.right.offsets, func(band large.Band, window []uint32) {
		b.eachEdgeTo(band, func(u, _, place uint32) { window[place] = u })
		copy(b.right.ids[band.From:], window)
	})
}

func (b *bandSweeper) addRightCounts() {
	b.eachBand(b.right.offsets, func(band large.Band, window []uint32) {
		copy(window, b.right.counts[band.From:])
		b.eachEdgeTo(band, func(_, slot, place uint32) { b.left.counts[slot] += window[place] })
	})
}

// eachEdgeTo visits the edges of a band of right nodes by rising left node, each with its
// slot on the left and its place in the band. Each worker has some of the right nodes.
func (b *bandSweeper) eachEdgeTo(band large.Band, visit func(u, slot, place uint32)) {
	offsets := b.right.offsets[band.First : band.End+1]
	next := large.Make[uint32](len(offsets))
	copy(next, offsets)
	parts := b.bands(band.Len(), b.left.nodes())
	cut := func(part int) int { return int(band.First) + countBelow(offsets, int(band.From)+band.Len()*part/parts) }
	b.each(b.workers, parts, func(_, part int) {
		first, end := cut(part), cut(part+1)
		for u := 0; u < b.left.nodes() && (u%b.grain > 0 || !b.stopped()); u++ {
			start := b.left.offsets[u]
			row := b.left.ids[start:b.left.offsets[u+1]]
			for i := countBelow(row, first); i < len(row) && int(row[i]) < end; i++ {
				at := &next[row[i]-band.First]
				visit(uint32(u), start+uint32(i), *at-band.From)
				*at++
			}
		}
	})
}

// walkBands is walk, with a copy of the mids that has only one band of ends at a time.
func (b *bandSweeper) walkBands(starts, mids *sideRows) {
	bounds, split := large.Make[uint32](mids.last+1), large.Make[uint32](mids.last)
	b.eachBand(starts.offsets[starts.first:starts.last+1], func(band large.Band, window []uint32) {
		first, end := starts.first+int(band.First), starts.first+int(band.End)
		for mid := mids.first; mid < mids.last; mid++ {
			row := mids.live(mid)
			lo, hi := countBelow(row, first), countBelow(row, end)
			higher := min(max(int(mids.split[mid]-mids.from[mid]), lo), hi)
			split[mid] = bounds[mid] + uint32(higher-lo)
			bounds[mid+1] = bounds[mid] + uint32(copy(window[bounds[mid]:], row[lo:hi]))
		}
		share := float64(band.Len()) / float64(max(1, starts.slots(starts.first, starts.last)))
		b.walk(starts, &sideRows{ids: window, from: bounds[:mids.last], split: split, to: bounds[1:]}, share)
	})
}

// unrankCounts writes the left side's counts in the order of the graph, and returns them.
func (b *bandSweeper) unrankCounts(counts []uint32) []uint32 {
	g := b.graph
	byRight := make([][]uint32, b.walkers(b.right.nodes())) // for each worker, the counts of one row
	for worker := range byRight {
		byRight[worker] = large.Make[uint32](b.right.nodes())
	}
	b.eachBand(g.Offsets, func(band large.Band, window []uint32) {
		copy(window, g.Neighbors[band.From:])
		b.eachRow(len(byRight), b.left.offsets, func(worker, u int) {
			node := b.leftOrder[u]
			if !band.Has(node) {
				return
			}
			for slot := b.left.offsets[u]; slot < b.left.offsets[u+1]; slot++ {
				byRight[worker][b.left.ids[slot]] = b.left.counts[slot]
			}
			row := window[g.Offsets[node]-band.From:][:b.left.degree(u)]
			for i, neighbor := range row {
				row[i] = byRight[worker][b.rightRanks[neighbor]]
			}
		})
		copy(counts[band.From:], window)
	})
	return counts
}
