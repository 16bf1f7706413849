package distances

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/store"
)

// Diameter returns the most edges on any shortest path, given the component of each node.
//
// It is iFUB (Crescenzi et al., 2013). Two nodes at most k from some centre are at most 2k
// apart, so it searches from the outermost nodes inwards until the rest cannot beat the longest path found.
func Diameter(ctx context.Context, source *store.Graph, componentOf []uint32) (int, error) {
	f := &diameterFinder{graph: newGraph(source), depths: make([]uint32, len(componentOf)), farthest: make([]uint32, len(componentOf))}
	for _, c := range f.components(componentOf) {
		if len(c.nodes)-1 <= f.longest {
			break
		}
		if err := f.measure(ctx, c); err != nil {
			return 0, err
		}
	}
	return f.longest, nil
}

type diameterFinder struct {
	*graph
	longest int // of the paths found so far
	// By node: its distance from the last source, and the most from any source so far.
	depths, farthest []uint32
}

// sweeps is how many searches look for a centre, besides the hub's.
const sweeps = 4

func (f *diameterFinder) measure(ctx context.Context, c component) error {
	if err := estimate.Announce(ctx, "diameter", c.cost(2*sweeps, 0)); err != nil {
		return err
	}
	order := f.fromCentre(ctx, c)
	// The outermost nodes mostly hold the longest path, so an estimate is good only after them.
	const searchesBeforeEstimate = 8
	for done := 0; ; {
		fringe := f.fringe(order)
		if len(fringe) == 0 || ctx.Err() != nil {
			return ctx.Err()
		}
		if done == searchesBeforeEstimate {
			if err := estimate.Announce(ctx, "diameter", c.cost(len(fringe)/width, f.longest)); err != nil {
				return err
			}
		}
		store.ObserverFrom(ctx).Progress("finding the diameter", int64(done), int64(done+len(fringe)/width+1))
		searches := max(2, done)
		if done >= searchesBeforeEstimate {
			searches = max(searchesBeforeEstimate, 4*len(f.searches))
		}
		sources := fringe[max(0, len(fringe)-searches*width):]
		f.searchFrom(ctx, sources)
		order, done = order[:len(order)-len(sources)], done+searches
	}
}

// fringe returns the last of some nodes by rising depth: those that may end a longer path among them.
func (f *diameterFinder) fringe(order []uint32) []uint32 {
	first, _ := slices.BinarySearchFunc(order, f.longest/2+1, func(node uint32, depth int) int { return int(f.depths[node]) - depth })
	return order[first:]
}

func (f *diameterFinder) searchFrom(ctx context.Context, sources []uint32) {
	batches := slices.Collect(slices.Chunk(sources, width))
	lengths := make([]int, len(batches))
	_ = f.each(ctx, len(batches), func(s *search, i int) { _, lengths[i] = s.from(ctx, batches[i], nil) })
	f.longest = max(f.longest, slices.Max(lengths))
}

// fromCentre sets the depths from the better of two centres, and returns the nodes by rising
// depth. One is the hub. The other is nearest to the ends of some long paths.
func (f *diameterFinder) fromCentre(ctx context.Context, c component) []uint32 {
	order := f.sweep(ctx, c.hub)
	for range sweeps {
		order = f.sweep(ctx, order[len(order)-1])
		for _, node := range order {
			f.farthest[node] = max(f.farthest[node], f.depths[node])
		}
	}
	middle := slices.MinFunc(c.nodes, func(a, b uint32) int { return int(f.farthest[a]) - int(f.farthest[b]) })
	fringe := len(f.fringe(f.sweep(ctx, middle)))
	if order = f.sweep(ctx, c.hub); len(f.fringe(order)) <= fringe {
		return order
	}
	return f.sweep(ctx, middle)
}

func (f *diameterFinder) sweep(ctx context.Context, source uint32) []uint32 {
	order := f.distancesFrom(ctx, source, f.depths)
	f.longest = max(f.longest, int(f.depths[order[len(order)-1]]))
	return order
}
