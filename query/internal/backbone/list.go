package backbone

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/query/internal/pairs"
	"github.com/bgq/bgq/store"
)

// A Pair is two classes, or one twice, whose nodes have passed their test.
type Pair struct {
	U, V, Shared uint32
	P            float64
}

var errEnough = errors.New("no more pairs are wanted")

// Passing yields the pairs with a p-value of at most a threshold, until the context ends.
func (t *Tests) Passing(ctx context.Context, threshold float64) iter.Seq[Pair] {
	passed := t.passed(threshold)
	type output struct {
		walker *pairs.Walker
		pairs  []Pair
	}
	find := func(task pairs.Task, out *output) error {
		out.pairs = out.pairs[:0]
		row := passed[t.ranks[task.From]]
		if row == nil {
			return nil
		}
		if out.walker == nil {
			out.walker = t.side.NewWalker()
		}
		for u := task.From; u < task.To; u++ {
			for _, v := range out.walker.Walk(u, u) {
				if shared := out.walker.Shared[v]; shared >= row.least[t.ranks[v]] && t.side.Others(u, v) > 0 {
					out.pairs = append(out.pairs, Pair{u, v, shared, row.p[[2]uint32{t.ranks[v], shared}]})
				}
			}
		}
		return ctx.Err()
	}
	return func(yield func(Pair) bool) {
		var done int64
		_ = parallel.Ordered(ctx, slices.Values(t.side.Tasks), find, func(out *output) error {
			for _, pair := range out.pairs {
				if !yield(pair) {
					return errEnough
				}
			}
			done++
			store.ObserverFrom(ctx).Progress("listing pairs", done, int64(len(t.side.Tasks)))
			return nil
		})
	}
}

// passedKinds are those of one lower degree.
type passedKinds struct {
	least []uint32              // by higher degree: the fewest shared neighbours that pass
	p     map[[2]uint32]float64 // by higher degree and shared neighbours
}

// passed returns the kinds by lower degree, with nil where none passes.
func (t *Tests) passed(threshold float64) []*passedKinds {
	rows := make([]*passedKinds, len(t.degrees))
	for _, k := range t.kinds {
		if !atMost(k.p, threshold) {
			break
		}
		if rows[k.lower] == nil {
			rows[k.lower] = &passedKinds{slices.Repeat([]uint32{math.MaxUint32}, len(rows)), map[[2]uint32]float64{}}
		}
		row := rows[k.lower]
		row.least[k.higher] = min(row.least[k.higher], k.shared)
		row.p[[2]uint32{k.higher, k.shared}] = k.p
	}
	return rows
}
