package gen

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// digestOf returns a number that tells the first n labels, in their order, from
// any others.
func digestOf(labels *store.Labels, n int) (digest uint64) {
	for node := range uint32(n) {
		digest = extendDigest(digest, labels.Label(node))
	}
	return digest
}

func extendDigest(digest uint64, label string) uint64 {
	return bits.RotateLeft64(digest, 29)*0x9e3779b97f4a7c15 + xxhash.Sum64String(label)
}

// startsWith is far quicker than looking every label up.
func startsWith(labels, first *store.Labels) bool {
	if first.Len() > labels.Len() {
		return false
	}
	for node := range uint32(first.Len()) {
		if first.Label(node) != labels.Label(node) {
			return false
		}
	}
	return true
}

// numbersIn returns, for each of some nodes, its number among others or degrees.Gone.
func numbersIn(others, some *store.Labels) []uint32 {
	numbers, inPlace := make([]uint32, some.Len()), startsWith(others, some)
	for node := range uint32(len(numbers)) {
		number, found := node, inPlace
		if !inPlace {
			number, found = others.Find(some.Label(node))
		}
		if numbers[node] = degrees.Gone; found {
			numbers[node] = number
		}
	}
	return numbers
}

// overlap returns how many edges two graphs share, by label, and whether they
// have the same nodes and edges.
func overlap(ctx context.Context, a, b *store.Graph) (shared int, same bool, err error) {
	var numbers [2][]uint32
	same = a.NumEdges() == b.NumEdges()
	for _, side := range store.Sides() {
		numbers[side] = numbersIn(b.Labels(side), a.Labels(side))
		same = same && a.NumNodes(side) == b.NumNodes(side) && !slices.Contains(numbers[side], degrees.Gone)
	}
	var sum atomic.Int64
	err = parallel.Ranges(ctx, a.NumNodes(store.Left), 256, func(from, to int) {
		var found int64
		for node := from; node < to; node++ {
			if left := numbers[store.Left][node]; left != degrees.Gone {
				row := b.Neighbors(store.Left, left)
				for _, right := range a.Neighbors(store.Left, uint32(node)) {
					if _, ok := slices.BinarySearch(row, numbers[store.Right][right]); ok {
						found++
					}
				}
			}
		}
		sum.Add(found)
	})
	return int(sum.Load()), same && int(sum.Load()) == a.NumEdges(), err
}
