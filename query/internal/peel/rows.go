package peel

import (
	"context"
	"iter"

	"github.com/bgq/bgq/internal/large"
)

// A rows lists the neighbours of node u in
// neighbors[offsets[u]:offsets[u+1]]. A position in neighbors is a slot.
type rows struct{ offsets, neighbors []uint32 }

func (r rows) len() int { return len(r.offsets) - 1 }

func (r rows) row(u uint32) []uint32 { return r.neighbors[r.offsets[u]:r.offsets[u+1]] }

func (r rows) degree(u uint32) uint32 { return r.offsets[u+1] - r.offsets[u] }

// nodes is upTo for a loop whose work grows with the rows.
func (r rows) nodes(ctx context.Context) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		var nextCheck int64
		for u := range uint32(r.len()) {
			if slot := int64(r.offsets[u]); slot >= nextCheck {
				nextCheck = slot + checkEvery
				if ctx.Err() != nil {
					return
				}
			}
			if !yield(u) {
				return
			}
		}
	}
}

func (r rows) degrees() []uint32 {
	degrees := large.Make[uint32](r.len())
	for u := range degrees {
		degrees[u] = r.degree(uint32(u))
	}
	return degrees
}

// offsetsOf returns where rows of these lengths begin, and where the last ends.
func offsetsOf(lengths []uint32) []uint32 {
	offsets := large.Make[uint32](len(lengths) + 1)
	var sum uint32
	for u, length := range lengths {
		sum += length
		offsets[u+1] = sum
	}
	return offsets
}

// transpose returns the rows of the other side, which has n nodes.
func (r rows) transpose(ctx context.Context, n int) (rows, error) {
	next := large.Make[uint32](n)
	for slot := range upTo(ctx, len(r.neighbors)) {
		next[r.neighbors[slot]]++
	}
	other := rows{offsetsOf(next), large.Make[uint32](len(r.neighbors))}
	copy(next, other.offsets)
	for u := range r.nodes(ctx) {
		for _, v := range r.row(u) {
			other.neighbors[next[v]] = u
			next[v]++
		}
	}
	return other, ctx.Err()
}
