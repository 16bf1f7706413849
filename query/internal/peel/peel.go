// Package peel finds the tip number of every node and the wing number of every
// edge (Sarıyüce and Pınar, WSDM 2018).
//
// Both come from peeling: remove the node or edge that is in the fewest
// butterflies, take those butterflies from the counts of the others, and repeat.
// Its number is the highest count at which anything has been removed so far.
// The order among equal counts changes nothing.
//
//   - subgraph.go counts butterflies, and drops the edges that are in too few.
//   - twins.go merges the nodes that have the same neighbours.
//   - queue.go hands out the lowest count.
//   - tips.go chooses how to peel nodes: by matrix.go if they are few, by
//     pairs.go if their neighbours are hubs, and otherwise by walker.go.
//   - wings.go peels edges with the index of blooms.go. indexer.go builds that
//     from the wedges that wedges.go lists, in the order of ranked.go.
//   - ranges.go peels one range of wing numbers at a time, if the index of all
//     edges would not fit in memory. kwing.go finds the edges of a range.
package peel

import (
	"context"
	"iter"
	"slices"

	"github.com/bgq/bgq/store"
)

// checkEvery is how many small steps a loop takes between looks at its context.
const checkEvery = 256

// upTo yields the numbers below n, and ends early if the context does. What
// such a loop leaves behind may be incomplete until ctx.Err has been checked.
func upTo(ctx context.Context, n int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i := range uint32(n) {
			if i%checkEvery == 0 && ctx.Err() != nil {
				return
			}
			if !yield(i) {
				return
			}
		}
	}
}

// A prefetcher brings scattered values into the cache. Loads overlap only in a
// very short loop; in a longer one, each waits for memory in turn.
type prefetcher struct{ loaded []uint32 }

// load returns values[i] for each i. The slice is valid until the next call,
// to which it may be passed.
func (p *prefetcher) load(values, at []uint32) []uint32 {
	loaded := slices.Grow(p.loaded[:0], len(at))[:len(at)]
	for n, i := range at {
		loaded[n] = values[i]
	}
	p.loaded = loaded
	return loaded
}

// oneIf compiles without a branch, for conditions that cannot be predicted.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// A progress reports how much has been peeled, in about a thousand steps.
type progress struct {
	observer          store.Observer
	done, next, total int64
}

func newProgress(ctx context.Context, total int) *progress {
	return &progress{observer: store.ObserverFrom(ctx), total: int64(total)}
}

func (p *progress) add(peeled int) {
	p.done += int64(peeled)
	if p.done >= p.next {
		p.observer.Progress("peeling", p.done, p.total)
		p.next = min(p.done+p.total/1000+1, p.total)
	}
}
