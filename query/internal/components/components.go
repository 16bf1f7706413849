// Package components finds connected components by union-find, in one pass over the edges.
package components

import (
	"cmp"
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/store"
)

// Sets are disjoint sets of nodes. Each node points to a lower one of its set, or to itself.
type Sets []uint32

// NewSets returns a set for each of so many nodes.
func NewSets(nodes int) Sets {
	s := large.Make[uint32](nodes)
	for node := range s {
		s[node] = uint32(node)
	}
	return s
}

// Join unites the sets of two nodes.
func (s Sets) Join(a, b uint32) {
	a, b = s.lowest(a), s.lowest(b)
	s[max(a, b)] = min(a, b)
}

func (s Sets) lowest(node uint32) uint32 {
	for s[node] != node {
		s[node] = s[s[node]]
		node = s[node]
	}
	return node
}

// Number returns the set of each node, numbered from 0 in the order of their lowest
// nodes, and how many there are. It uses the sets up.
func (s Sets) Number() (set []uint32, count int) {
	for node, lower := range s {
		if int(lower) == node {
			s[node] = uint32(count)
			count++
		} else {
			s[node] = s[lower]
		}
	}
	return s, count
}

// Of returns the component of each left node and then of each right node. They are
// numbered from 1 by falling number of nodes, and ties by their first node. Unless part
// is nil, it divides the nodes likewise, and an edge between two parts does not count.
func Of(ctx context.Context, g *store.Graph, part []uint32) ([]uint32, error) {
	lefts := uint32(g.NumNodes(store.Left))
	sets := NewSets(g.NumNodes(store.Left) + g.NumNodes(store.Right))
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
