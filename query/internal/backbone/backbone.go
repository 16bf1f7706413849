// Package backbone tests every pair of a side's nodes for sharing more neighbours than
// chance gives. A pair's p-value depends only on its two degrees and on what it shares.
// So one walk counts the pairs of each such kind, a correction follows from those counts,
// and a second walk lists the pairs that pass. Nothing is kept for each pair.
package backbone

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/query/internal/chance"
	"github.com/bgq/bgq/query/internal/pairs"
	"github.com/bgq/bgq/store"
)

// A kind is the pairs that have two degrees, each given by its rank, and share so many neighbours.
type kind struct{ lower, higher, shared uint32 }

type testedKind struct {
	kind
	pairs uint64
	p     float64
}

// Tests are those of all the pairs of a side.
type Tests struct {
	side    *pairs.Side
	degrees []uint32     // that occur, rising
	ranks   []uint32     // by class: where its degree is among those
	kinds   []testedKind // by rising p, once that is known
}

// Count finds the kinds of pairs.
func Count(ctx context.Context, side *pairs.Side) (*Tests, error) {
	t := &Tests{side: side, ranks: make([]uint32, len(side.Classes))}
	// A worker counts the kinds of one lower degree in an array, with a run for each higher one.
	starts := []int{0}
	for class, c := range side.Classes {
		if class == 0 || c.Degree != side.Classes[class-1].Degree {
			t.degrees, starts = append(t.degrees, c.Degree), append(starts, starts[len(starts)-1]+int(c.Degree)+1)
		}
		t.ranks[class] = uint32(len(t.degrees) - 1)
	}
	var mutex sync.Mutex
	totals := map[kind]uint64{}
	err := side.Each(ctx, "counting pairs", func(w *pairs.Walker) func(pairs.Task) {
		counts := make([]uint64, starts[len(starts)-1])
		var seen []kind
		return func(task pairs.Task) {
			for u := task.From; u < task.To; u++ {
				for _, v := range w.Walk(u, u) {
					count := &counts[starts[t.ranks[v]]+int(w.Shared[v])]
					if *count == 0 {
						seen = append(seen, kind{t.ranks[u], t.ranks[v], w.Shared[v]})
					}
					*count += side.Pairs(u, v)
				}
			}
			mutex.Lock()
			defer mutex.Unlock()
			for _, k := range seen {
				count := &counts[starts[k.higher]+int(k.shared)]
				totals[k] += *count
				*count = 0
			}
			seen = seen[:0]
		}
	})
	t.kinds = large.Make[testedKind](len(totals))[:0]
	for k, count := range totals {
		if count > 0 {
			t.kinds = append(t.kinds, testedKind{kind: k, pairs: count})
		}
	}
	return t, err
}

// Kinds is how many tails Run will ask for.
func (t *Tests) Kinds() int { return len(t.kinds) }

// Run finds the p-value of each kind.
func (t *Tests) Run(ctx context.Context, tail chance.Tail) error {
	var done atomic.Int64
	err := parallel.Ranges(ctx, len(t.kinds), 32, func(from, to int) {
		for i, k := range t.kinds[from:to] {
			t.kinds[from+i].p = tail(t.degrees[k.lower], t.degrees[k.higher], k.shared)
		}
		store.ObserverFrom(ctx).Progress("testing pairs", done.Add(int64(to-from)), int64(len(t.kinds)))
	})
	slices.SortFunc(t.kinds, func(a, b testedKind) int { return cmp.Compare(a.p, b.p) })
	return err
}

// atMost lets a p-value that equals its threshold pass, however both were rounded.
func atMost(p, threshold float64) bool { return p <= threshold*(1+1e-9) }

// FalseDiscoveryThreshold returns the highest p-value that Benjamini and Hochberg's rule
// keeps at a rate, among so many tests. Those of pairs that share nothing have a p of 1.
func (t *Tests) FalseDiscoveryThreshold(rate, tests float64) (threshold float64) {
	if rate >= 1 {
		return 1
	}
	var smaller uint64
	for _, k := range t.kinds {
		smaller += k.pairs
		if atMost(k.p, float64(smaller)*rate/tests) {
			threshold = k.p
		}
	}
	return threshold
}
