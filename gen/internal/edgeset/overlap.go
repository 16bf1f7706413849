package edgeset

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// Overlap returns how many edges two graphs share, by label, and whether they
// have the same nodes and edges.
func Overlap(ctx context.Context, a, b *store.Graph) (shared int, same bool, err error) {
	var numbers [2][]uint32
	same = a.NumEdges() == b.NumEdges()
	for _, side := range store.Sides() {
		numbers[side] = nodeset.NumbersIn(b.Labels(side), a.Labels(side))
		same = same && a.NumNodes(side) == b.NumNodes(side) && !slices.Contains(numbers[side], degrees.Gone)
	}
	var sum atomic.Int64
	err = parallel.Ranges(ctx, a.NumNodes(store.Left), 256, func(from, to int) {
		var found int64
		for node := from; node < to; node++ {
			left := numbers[store.Left][node]
			if left == degrees.Gone {
				continue
			}
			row := b.Neighbors(store.Left, left)
			for _, right := range a.Neighbors(store.Left, uint32(node)) {
				if _, ok := slices.BinarySearch(row, numbers[store.Right][right]); ok {
					found++
				}
			}
		}
		sum.Add(found)
	})
	return int(sum.Load()), same && int(sum.Load()) == a.NumEdges(), err
}
