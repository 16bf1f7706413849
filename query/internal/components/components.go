// Package components finds connected components by union-find, in one pass over the edges.
package components

import (
	"cmp"
	"context"
	"slices"

	"github.com/bgq/bgq/internal/disjoint"
	"github.com/bgq/bgq/store"
)

// Of returns the component of each left node and then of each right node. They are
// numbered from 1 by falling number of nodes, and ties by their first node. Unless part
// is nil, it divides the nodes likewise, and an edge between two parts does not count.
func Of(ctx context.Context, g *store.Graph, part []uint32) ([]uint32, error) {
	lefts := uint32(g.NumNodes(store.Left))
	sets := disjoint.NewSets(g.NumNodes(store.Left) + g.NumNodes(store.Right))
	observer := store.ObserverFrom(ctx)
	offsets, neighbors := g.Adjacency(store.Left)
	var left uint32
	for edge, right := range neighbors {
		if edge%(1<<16) == 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			observer.Progress("finding components", int64(edge), int64(len(neighbors)))
		}
		for offsets[left+1] == uint32(edge) {
			left++
		}
		if part == nil || part[left] == part[lefts+right] {
			sets.Join(left, lefts+right)
		}
	}
	return numberBySize(sets.Number()), nil
}

func numberBySize(set []uint32, count int) []uint32 {
	sizes, order := make([]uint32, count), make([]uint32, count)
	for _, s := range set {
		sizes[s]++
		order[s] = s
	}
	slices.SortFunc(order, func(a, b uint32) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), cmp.Compare(a, b)) })
	numbers := make([]uint32, count)
	for i, s := range order {
		numbers[s] = uint32(i + 1)
	}
	for node, s := range set {
		set[node] = numbers[s]
	}
	return set
}
