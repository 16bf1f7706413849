package sweep

// In a skewed graph most wedges have one of a few hubs at an end. The hub step
// takes the 128 highest live nodes of a side as a tile, counts every butterfly
// that holds one of them, and retires them. It repeats while that pays.
//
// Each hub of the tile is a lane. A mid's hubs are a mask of 128 bits, and the
// mids that a node shares with all 128 hubs are the lane-wise sum of its mids'
// masks. So two passes over the live edges, at a few vector instructions an
// edge, stand in for up to 128 wedges an edge. The first pass goes by node and
// writes the shared mids to a table. The second goes by mid and credits both
// edges of each wedge, which lie in that mid's own row.
//
// The table holds bytes, so that a node takes two cache lines. Larger numbers
// continue in further planes, one for each byte, which only nodes of high
// degree need, and which are skipped beyond the last node that used them.

import (
	"math/bits"
	"sync"

	"github.com/bgq/bgq/internal/large"
)

const (
	lanes  = 128
	planes = 4 // the bytes of a uint32
)

type laneBytes = [lanes]byte

// A hubMask has lane l in bit l/16 of byte l%16, so that one shift lines up
// sixteen neighbouring lanes as bytes.
type hubMask [2]uint64

// laneBit returns where a mask keeps a lane.
func laneBit(lane int) (word int, bit uint64) { return lane / 8 & 1, 1 << (lane%8*8 + lane/16) }

func (m *hubMask) size() int { return bits.OnesCount64(m[0]) + bits.OnesCount64(m[1]) }

// A hubCounter holds the tables for counting the tiles of the side hubs.
type hubCounter struct {
	*sweeper
	hubs, mids *sideRows
	masks      []hubMask // by mid
	// table[p][u][lane] is byte p of one less than the mids that u shares with
	// the lane's hub: the butterflies of each wedge between them.
	table [planes][]laneBytes

	widening sync.Mutex
	used     [planes]int // no node from used[p] on has a byte in plane p
}

// countHubs retires tiles from either side for as long as the plan sees a gain.
func (j *sweeper) countHubs(left, right *sideRows) {
	cores := [2]*hubCounter{{sweeper: j, hubs: left, mids: right}, {sweeper: j, hubs: right, mids: left}}
	for !j.stopped() {
		var best *hubCounter
		var most float64
		for _, c := range cores {
			if c.hubs.first == c.hubs.last {
				return
			}
			if gain := j.tileGain(c.hubs, c.mids); gain > most {
				best, most = c, gain
			}
		}
		if best == nil {
			return
		}
		best.countTile()
	}
}

// tileEnd returns the node after the side's next tile.
func (s *sideRows) tileEnd() int { return min(s.first+lanes, s.last) }

// countTile counts the butterflies of the next tile, and retires it.
func (c *hubCounter) countTile() {
	if c.masks == nil {
		c.masks = large.Make[hubMask](c.mids.last)
		for p := range c.table {
			c.table[p] = large.Make[laneBytes](c.hubs.atLeast(1<<(8*p) + 1))
		}
	}
	c.used = [planes]int{c.hubs.last}
	live, bands := c.mids.last-c.mids.first, 8*c.workers
	c.each(c.workers, bands, func(_, band int) {
		c.writeMasks(c.mids.first+live*band/bands, c.mids.first+live*(band+1)/bands)
	})
	c.eachRun(c.workers, c.hubs, c.countShared)
	c.eachRun(c.workers, c.mids, c.credit)
	end := c.hubs.tileEnd()
	c.advance(int64(c.hubs.slots(c.hubs.first, end)))
	c.hubs.first = end
}

// writeMasks writes the masks of the mids from lo up to hi.
func (c *hubCounter) writeMasks(lo, hi int) {
	masks := c.masks
	clear(masks[lo:hi])
	for lane := range c.hubs.tileEnd() - c.hubs.first {
		mids := c.hubs.live(c.hubs.first + lane)
		word, bit := laneBit(lane)
		for _, mid := range mids[countBelow(mids, lo):countBelow(mids, hi)] {
			masks[mid][word] |= bit
		}
	}
}

// countShared writes the table's rows for the nodes from lo up to hi.
func (c *hubCounter) countShared(_, lo, hi int) {
	var used [planes]int
	for u := lo; u < hi; u++ {
		mids := c.hubs.live(u)
		if u >= len(c.table[1]) && len(mids) <= maxMasks {
			c.kernel.addMasks(&c.table[0][u], c.masks, mids, 1)
		} else {
			for p := range c.countSharedWide(u, mids) {
				used[p] = u + 1
			}
		}
		// Within the tile, a pair counts at its lower-ranked node only.
		if own := u - c.hubs.first; own < lanes {
			for _, plane := range c.table {
				if u < len(plane) {
					clear(plane[u][own:])
				}
			}
		}
	}
	c.widening.Lock()
	defer c.widening.Unlock()
	for p := range used {
		c.used[p] = max(c.used[p], used[p])
	}
}

// countSharedWide writes the rows of a node whose numbers may not fit a byte, and
// returns how many planes they reach.
func (c *hubCounter) countSharedWide(u int, mids []uint32) (reached int) {
	var shared [lanes]uint32
	part := &c.table[0][u] // serves as scratch until it is written below
	for at := 0; at < len(mids); at += maxMasks {
		c.kernel.addMasks(part, c.masks, mids[at:min(at+maxMasks, len(mids))], 0)
		for lane, n := range part {
			shared[lane] += uint32(n)
		}
	}
	var widest uint32
	for lane, n := range shared {
		shared[lane] = max(n, 1) - 1
		widest = max(widest, shared[lane])
	}
	for p, plane := range c.table {
		if u < len(plane) {
			row := &plane[u]
			for lane, n := range shared {
				row[lane] = byte(n >> (8 * p))
			}
		}
		if widest>>(8*p) != 0 {
			reached = p + 1
		}
	}
	return reached
}

// credit adds the tile's butterflies to the rows of the mids from lo up to hi,
// and drops the tile from those rows.
func (c *hubCounter) credit(_, lo, hi int) {
	for mid := lo; mid < hi; mid++ {
		if ahead := mid + fetchAhead; ahead < hi && c.masks[ahead] != (hubMask{}) {
			prefetch(&c.mids.ids[c.mids.from[ahead]], &c.mids.counts[c.mids.from[ahead]])
		}
		m := &c.masks[mid]
		hubs := m.size()
		if hubs == 0 {
			continue
		}
		row, counts := c.mids.live(mid), c.mids.counts[c.mids.from[mid]:]
		for p, plane := range c.table {
			ends := row[:countBelow(row, c.used[p])]
			if len(ends) == 0 {
				break
			}
			c.kernel.creditRow(plane, m, uint32(c.hubs.first), row[:hubs], ends, counts, uint(8*p))
		}
		c.mids.from[mid] += uint32(hubs)
	}
}
