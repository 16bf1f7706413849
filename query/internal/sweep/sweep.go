// Package sweep counts the butterflies of every edge of a bipartite graph.
//
// A wedge is a path start–mid–end. If a start and an end share c mids, each of
// their wedges lies in c-1 butterflies, so an edge's butterflies are a sum over
// the wedges that begin with it. The package is about walking few wedges, and
// walking them cheaply:
//
//   - cost.go reads the graph's shape and chooses among the steps below.
//   - transpose.go lists the edges from the other side, and brings counts back.
//   - rank.go orders nodes by degree, so that no wedge passes through a hub.
//   - hubs.go takes off the largest hubs, 128 at a time, in vector lanes.
//   - wedges.go walks the wedges that remain.
//   - bands.go takes the same steps for a graph that does not fit in memory.
//   - kernel.go has their inner loops in plain Go. On amd64 with AVX2, assembly
//     takes their place, unless the build tag purego is set.
//
// In every step a count is written by one worker only. There are no atomic
// counts and no copies of the counts for each thread. Sums may wrap on the way,
// which is harmless: an edge has fewer butterflies than the graph has edges.
package sweep

import (
	"context"

	"github.com/bgq/bgq/internal/large"
)

// A Graph gives the neighbours of left node u, ascending, in
// Neighbors[Offsets[u]:Offsets[u+1]], and the degree of each right node.
type Graph struct {
	Offsets, Neighbors []uint32
	RightDegrees       []uint32
}

// Count returns the butterflies of each edge, in the order of g.Neighbors, or
// the context's error. It does not write to g. progress may be called from
// several goroutines, but from one at a time, and done never falls.
func Count(ctx context.Context, g Graph, progress func(done, total int64)) ([]uint32, error) {
	return count(ctx, g, planFor(g), progress)
}

func count(ctx context.Context, g Graph, p plan, progress func(done, total int64)) ([]uint32, error) {
	j := &sweeper{plan: p, ctx: ctx, progress: progress, edges: len(g.Neighbors)}
	var counts []uint32
	switch p.route {
	case inBands:
		counts = j.countInBands(g)
	case byRank:
		counts = j.countByRank(g)
	default:
		counts = j.countFromOneSide(g)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	j.advance(j.total() - j.done)
	return counts, nil
}

// countFromOneSide walks every wedge that starts on one side, in the graph's
// own numbering. It needs one transposition and nothing else.
func (j *sweeper) countFromOneSide(g Graph) []uint32 {
	left := newSideRows(g.Offsets, g.Neighbors)
	var offsets, ids, counts []uint32
	j.together(
		func() { offsets = j.offsetsOf(g.RightDegrees) },
		func() { ids = large.Make[uint32](j.edges) },
		func() { counts = large.Make[uint32](j.edges) })
	if j.stopped() {
		return nil
	}
	right := newSideRows(offsets, ids)
	across := j.transposition(left, nil, right, nil)
	across.fill()
	if j.route == fromLeft {
		left.counts = counts
		j.walk(left, right, 2)
		return left.counts
	}
	right.counts = counts
	j.walk(right, left, 2)
	return across.addCountsBack(j.cleared(right.ids))
}

// countByRank finds each butterfly from the side of its highest-ranked node.
func (j *sweeper) countByRank(g Graph) []uint32 {
	var leftOrder, rightOrder []uint32
	var left, right *sideRows
	j.together(
		func() { left, leftOrder = j.rank(j.degreesOf(g.Offsets)) },
		func() { right, rightOrder = j.rank(g.RightDegrees) })
	if j.stopped() {
		return nil
	}
	// Each transposition reads rows in order of rank, so it writes sorted rows.
	toRight := j.transposition(newSideRows(g.Offsets, g.Neighbors), leftOrder, right, rightOrder)
	toRight.fill()
	toLeft := j.transposition(right, nil, left, nil)
	toLeft.fill()

	j.dropLeaves(left, right)
	j.countHubs(left, right)
	j.splitRows(left, right)
	j.walk(left, right, 1)
	j.walk(right, left, 1)

	toLeft.addCountsBack(right.counts)
	return toRight.addCountsBack(j.cleared(left.ids))
}
