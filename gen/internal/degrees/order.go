package degrees

import (
	"context"

	"github.com/cespare/xxhash/v2"

	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// A bucket spans 2^bucketBits ranks, few enough to be sorted inside the cache.
const bucketBits = 12

// Order returns the node of each rank: by degree, and within a degree by a hash
// of the seed and the label, so that the nodes' numbers leave no trace. The
// classes must be those of the degrees.
//
// A hash is uniform, so scaled to the span of its class it estimates the node's
// rank. Two radix passes over that estimate leave almost nothing to compare.
func Order(ctx context.Context, seed rng.Seed, labels *store.Labels, degrees []uint32, classes Classes) ([]uint32, error) {
	type span struct{ first, nodes uint32 }
	spans, first := make([]span, classes.Max()+1), 0
	for _, class := range classes {
		spans[class.Degree] = span{uint32(first), uint32(class.Nodes)}
		first += class.Nodes
	}
	hashes := large.Make[uint32](len(degrees))
	err := parallel.Ranges(ctx, len(degrees), 1<<16, func(from, to int) {
		for node := from; node < to; node++ {
			hashes[node] = uint32(seed.Sub(xxhash.Sum64String(labels.Label(uint32(node)))) >> 32)
		}
	})
	if err != nil {
		return nil, err
	}
	estimate := func(node int) uint64 { // a rank, with 32 bits of fraction
		class := spans[degrees[node]]
		return uint64(class.first)<<32 + uint64(hashes[node])*uint64(class.nodes)
	}

	starts := make([]uint32, len(degrees)>>bucketBits+2)
	next := starts[1:]
	for node := range degrees {
		next[estimate(node)>>(32+bucketBits)]++
	}
	countsToStarts(next)
	entries := large.Make[uint64](len(degrees)) // the estimate within its bucket, above the node
	for node := range degrees {
		rank := estimate(node)
		at := &next[rank>>(32+bucketBits)]
		entries[*at] = rank>>bucketBits<<32 | uint64(node)
		*at++
	}

	order := hashes
	return order, parallel.Ranges(ctx, len(next), 32, func(from, to int) {
		var sorted []uint64
		for bucket := from; bucket < to; bucket++ {
			unsorted := entries[starts[bucket]:starts[bucket+1]]
			sorted = append(sorted[:0], unsorted...)
			sortBucket(sorted, unsorted, labels)
			for i, entry := range sorted {
				order[int(starts[bucket])+i] = uint32(entry)
			}
		}
	})
}

func sortBucket(sorted, entries []uint64, labels *store.Labels) {
	var next [1 << bucketBits]uint32
	for _, entry := range entries {
		next[entry>>(64-bucketBits)]++
	}
	countsToStarts(next[:])
	for _, entry := range entries {
		at := &next[entry>>(64-bucketBits)]
		sorted[*at] = entry
		*at++
	}
	before := func(a, b uint64) bool {
		if a>>32 == b>>32 {
			return labels.Label(uint32(a)) < labels.Label(uint32(b))
		}
		return a < b
	}
	for i, entry := range sorted {
		for ; i > 0 && before(entry, sorted[i-1]); i-- {
			sorted[i] = sorted[i-1]
		}
		sorted[i] = entry
	}
}

func countsToStarts(counts []uint32) {
	var start uint32
	for i, count := range counts {
		counts[i], start = start, start+count
	}
}

// Groups lists items by a small whole key, such as nodes by degree: those of
// key k are Items[Starts[k]:Starts[k+1]].
type Groups struct{ Starts, Items []uint32 }

// Group sorts the indices of keys by counting, keeping their order within a key.
func Group(keys []uint32) Groups {
	var most uint32
	for _, key := range keys {
		most = max(most, key)
	}
	g := Groups{make([]uint32, int(most)+2), large.Make[uint32](len(keys))}
	next := g.Starts[1:]
	for _, key := range keys {
		next[key]++
	}
	countsToStarts(next)
	for i, key := range keys {
		g.Items[next[key]] = uint32(i)
		next[key]++
	}
	return g
}

// Keys returns one more than the highest key.
func (g Groups) Keys() int { return len(g.Starts) - 1 }

// Of returns the items of a key.
func (g Groups) Of(key int) []uint32 {
	if key >= g.Keys() {
		return nil
	}
	return g.Items[g.Starts[key]:g.Starts[key+1]:g.Starts[key+1]]
}
