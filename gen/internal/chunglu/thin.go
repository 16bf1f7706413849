package chunglu

import (
	"context"
	"iter"
	"math"

	"github.com/bits-and-blooms/bitset"

	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// An edgeAtRisk stays if its chance keeps at least the share that it has drawn.
type edgeAtRisk struct {
	store.Edge
	share float64
}

// edgesToRemove picks edges by thinning. Where the intensity falls, an edge stays with
// the ratio of its two chances, which is never below that of its intensities.
func edgesToRemove(ctx context.Context, random rng.Stream, g edgeset.Graph, from, to Intensities) (remove []store.Edge, err error) {
	settle := func(edges []edgeAtRisk, lost *[]store.Edge) error {
		*lost = (*lost)[:0]
		for _, e := range edges {
			if e.share*from.intensity(e.Edge) > to.intensity(e.Edge) && e.share*from.Chance(e.Edge) > to.Chance(e.Edge) {
				*lost = append(*lost, e.Edge)
			}
		}
		return nil
	}
	err = parallel.Ordered(ctx, edgesAtRisk(random, g, from, to), settle, func(lost *[]store.Edge) error {
		remove = append(remove, *lost...)
		return nil
	})
	return remove, err
}

// edgesAtRisk yields the edges at risk in batches, which are the caller's to keep.
func edgesAtRisk(random rng.Stream, g edgeset.Graph, from, to Intensities) iter.Seq[[]edgeAtRisk] {
	const batchEdges = 1 << 13
	return func(yield func([]edgeAtRisk) bool) {
		var batch []edgeAtRisk
		// try adds an edge that is at risk with the given probability.
		try := func(left, right uint32, risk float64) {
			batch = append(batch, edgeAtRisk{store.Edge{Left: left, Right: right}, 1 - risk*random.Float()})
		}
		yieldIfFull := func() (more bool) {
			if len(batch) < batchEdges {
				return true
			}
			full := batch
			batch = make([]edgeAtRisk, 0, batchEdges*9/8)
			return yield(full)
		}
		leftFell, rightFell := fallen(from, to, store.Left), fallen(from, to, store.Right)

		for right := range rightFell.EachSet() {
			for _, left := range g.Neighbors(store.Right, uint32(right)) {
				if !leftFell.Test(uint(left)) {
					try(left, uint32(right), 1)
				}
			}
			if !yieldIfFull() {
				return
			}
		}

		// The other edges are at risk only from the common scale: skip between them.
		risk, next := 0.0, uint64(math.MaxUint64)
		if to.scale < from.scale {
			risk = 1 - to.scale/from.scale
			next = random.Skip(risk)
		}
		for node, degree := range g.Degrees(store.Left) {
			left := uint32(node)
			if !yieldIfFull() {
				return
			}
			if leftFell.Test(uint(left)) {
				for _, right := range g.Neighbors(store.Left, left) {
					try(left, right, 1)
				}
				continue
			}
			if next < uint64(degree) {
				for row := g.Neighbors(store.Left, left); next < uint64(len(row)); next += 1 + random.Skip(risk) {
					if !rightFell.Test(uint(row[next])) {
						try(left, row[next], risk)
					}
				}
			}
			next -= uint64(degree)
		}
		yield(batch)
	}
}

// fallen returns the nodes of a side whose weight falls.
func fallen(from, to Intensities, side store.Side) *bitset.BitSet {
	nodes := bitset.New(uint(len(to.weights[side])))
	for node, weight := range to.weights[side] {
		if weight < from.weights[side][node] {
			nodes.Set(uint(node))
		}
	}
	return nodes
}
