package query

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/query/internal/pairs"
	"github.com/bgq/bgq/store"
)

var opsahlResults = [2]*result{opsahlResult(store.Left), opsahlResult(store.Right)}

func opsahlResult(side store.Side) *result {
	return realOfGraph(side.String()+"_opsahl", func(ctx context.Context, g *store.Graph) (float64, error) { return opsahl(ctx, g, side) })
}

// opsahl is the share of the paths u–a–v–b–w, with u, v and w on a side, whose ends have a
// common neighbour besides a and b (Opsahl, 2013). It lists no path: for each u it counts
// those that reach each b, and from that those that reach each w.
func opsahl(ctx context.Context, g *store.Graph, side store.Side) (float64, error) {
	s, err := pairs.Of(ctx, g, side)
	if err != nil {
		return 0, err
	}
	if err := estimate.Announce(ctx, side.String()+"_opsahl", opsahlCost(s)); err != nil {
		return 0, err
	}
	midDegrees, counts := g.Degrees(side.Other()), make([]pathCount, len(s.Classes))
	err = s.Each(ctx, "counting paths", func(w *pairs.Walker) func(pairs.Task) {
		c := &pathCounter{Side: s, walker: w, midDegrees: midDegrees, mids: make([]midPaths, len(midDegrees)),
			neighborsOf: func(mid uint32) []uint32 { return g.Neighbors(side.Other(), mid) }}
		return func(task pairs.Task) {
			for u := task.From; u < task.To && ctx.Err() == nil; u++ {
				counts[u] = c.from(u)
			}
		}
	})
	var all, closed float64
	for u, count := range counts {
		all += float64(s.Classes[u].Size) * float64(count.all)
		closed += float64(s.Classes[u].Size) * float64(count.closed)
	}
	return share(closed, all), err
}

// opsahlCost takes the nanoseconds from a sample of the classes.
func opsahlCost(s *pairs.Side) (cost float64) {
	const perEdge = 5
	stride, w := 1+len(s.Classes)/128, s.NewWalker()
	for u := stride / 2; u < len(s.Classes); u += stride {
		for _, v := range w.Walk(uint32(u), 0) {
			cost += perEdge * float64(stride) * float64(s.Classes[v].Degree)
		}
	}
	return cost + wedgeCost*s.Wedges
}

// A pathCount is of the paths from one node. Its closed ones are right only in the sum over
// all nodes, since a path that is open at one end is taken away at the other.
type pathCount struct{ all, closed int64 }

// A pathCounter serves one thread.
type pathCounter struct {
	*pairs.Side
	walker      *pairs.Walker
	neighborsOf func(mid uint32) []uint32
	midDegrees  []uint32
	mids        []midPaths
	reached     []uint32 // the mids that are not zero
	midPairs    []uint64 // for each w that shares two neighbours with u: those two
}

// midPaths is what a mid b is to the present u.
type midPaths struct {
	paths  uint32 // u–a–v–b on four nodes, of which there are fewer than edges
	joined bool
}

func (c *pathCounter) from(u uint32) (count pathCount) {
	near := c.walker.Walk(u, 0)
	c.reachMids(u, near)
	c.midPairs = c.midPairs[:0]
	for _, w := range near {
		count.closed += c.closedAt(w, c.Others(u, w))
	}
	count.closed -= c.openBetweenMidPairs()
	for _, b := range c.reached {
		ends := int64(c.midDegrees[b]) - 1
		if c.mids[b].joined {
			ends--
		}
		count.all += int64(c.mids[b].paths) * ends
		c.mids[b] = midPaths{}
	}
	return count
}

func (c *pathCounter) reachMids(u uint32, near []uint32) {
	c.reached = append(c.reached[:0], c.Mids(u)...)
	for _, a := range c.reached {
		// The loop below also counts the walks u–a–v–a, which this cancels by wrapping around.
		c.mids[a] = midPaths{-(c.midDegrees[a] - 1), true}
	}
	for _, v := range near {
		walks := c.Others(u, v) * c.walker.Shared[v]
		for _, b := range c.Mids(v) {
			if c.mids[b] == (midPaths{}) {
				c.reached = append(c.reached, b)
			}
			c.mids[b].paths += walks
		}
	}
}

// closedAt counts the closed paths to some nodes of a class w that shares a neighbour with
// u. If they share two, it leaves the open ones to openBetweenMidPairs.
func (c *pathCounter) closedAt(w, nodes uint32) int64 {
	shared := int64(c.walker.Shared[w])
	paths := -shared * int64(c.Classes[w].Degree-1) // those on which v is w
	var common uint64                               // the last two common neighbours
	for _, b := range c.Mids(w) {
		paths += int64(c.mids[b].paths)
		if c.mids[b].joined {
			common = common<<32 | uint64(b)
		}
	}
	switch shared {
	case 1:
		// A path is open if b is the common neighbour, or a is: then its reverse has it as b.
		paths -= 2 * int64(c.mids[common].paths)
	case 2:
		for range nodes {
			c.midPairs = append(c.midPairs, common)
		}
	}
	return int64(nodes) * paths
}

// openBetweenMidPairs counts the paths on which a and b are the only common neighbours of the ends.
func (c *pathCounter) openBetweenMidPairs() (open int64) {
	slices.Sort(c.midPairs)
	var between int64
	for i, midPair := range c.midPairs {
		if i == 0 || midPair != c.midPairs[i-1] {
			between = -2 // u and w
			for range inBoth(c.neighborsOf(uint32(midPair>>32)), c.neighborsOf(uint32(midPair))) {
				between++
			}
		}
		open += 2 * between
	}
	return open
}
