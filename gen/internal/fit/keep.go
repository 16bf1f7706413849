// A repair starts by keeping as many of an earlier graph's edges as the new degrees
// allow. An edge between two nodes that both have too many goes first, since that
// one move serves both.

package fit

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/store"
)

// keepEdges fills an empty graph from current, whose order does not matter.
func (g *graph) keepEdges(ctx context.Context, current []store.Edge, random *rand.Rand) error {
	earlier, err := numbered(g.degrees, current)
	if err != nil {
		return err
	}
	has := [2][]uint32{earlier.Degrees(store.Left), earlier.Degrees(store.Right)}
	overfullEnds := func(e store.Edge) (ends int) {
		for s, node := range [2]uint32{e.Left, e.Right} {
			if has[s][node] > g.degrees[s][node] {
				ends++
			}
		}
		return ends
	}
	var doubtful []store.Edge
	for e := range earlier.Edges() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if overfullEnds(e) == 0 {
			g.join(store.Left, e.Left, e.Right)
		} else {
			doubtful = append(doubtful, e)
		}
	}
	shuffle(doubtful, random)
	for _, ends := range [2]int{2, 1} {
		doubtful = slices.DeleteFunc(doubtful, func(e store.Edge) bool {
			if overfullEnds(e) < ends {
				return false
			}
			has[store.Left][e.Left]--
			has[store.Right][e.Right]--
			return true
		})
	}
	for _, e := range doubtful {
		g.join(store.Left, e.Left, e.Right)
	}
	return nil
}

// completeKept gives the nodes the edges that they still lack, inside their blocks where it can.
func (f *fitter) completeKept(ctx context.Context) error {
	if f.blocks == nil {
		return f.complete(ctx, f.random)
	}
	for block := range uint32(f.blocks.count) {
		if err := f.completeWithin(ctx, block); err != nil {
			return err
		}
	}
	return f.completeByRegion(ctx)
}

// numbered returns the graph of these edges on the nodes that have the degrees.
func numbered(degrees [2][]uint32, edges []store.Edge) (*store.Graph, error) {
	return store.NewGraph(store.NumberedLabels("", len(degrees[store.Left])), store.NumberedLabels("", len(degrees[store.Right])), edges)
}
