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
	ctx = store.WithObserver(ctx, &firstNoticeOnly{Observer: store.ObserverFrom(ctx)})
	nodes := len(componentOf)
	f := &diameterFinder{graph: newGraph(source), hubDepths: make([]uint32, nodes), depths: make([]uint32, nodes), farthest: make([]uint32, nodes)}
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
	// By node: its distance from the hub, from the last other source, and the most from any source so far.
	hubDepths, depths, farthest []uint32
}

// levels are what a search from one node finds.
type levels struct {
	order  []uint32 // the nodes by rising depth
	depths []uint32 // by node
}

func (l levels) outermost() uint32 { return l.order[len(l.order)-1] }

// sweeps is how many searches look for a centre, besides the hub's.
const sweeps = 4

func (f *diameterFinder) measure(ctx context.Context, c component) error {
	if err := estimate.Announce(ctx, "diameter", c.cost(2*sweeps, 0)); err != nil {
		return err
	}
	remaining := f.fromCentre(ctx, c)
	// The outermost nodes mostly hold the longest path, so an estimate is good only after them.
	const searchesBeforeEstimate = 8
	for done := 0; ; {
		fringe := f.fringe(remaining)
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
		remaining.order = remaining.order[:len(remaining.order)-len(sources)]
		done += searches
	}
}

// fringe returns the deepest nodes of some levels: those that may end a longer path among them.
func (f *diameterFinder) fringe(l levels) []uint32 {
	first, _ := slices.BinarySearchFunc(l.order, f.longest/2+1, func(node uint32, depth int) int { return int(l.depths[node]) - depth })
	return l.order[first:]
}

func (f *diameterFinder) searchFrom(ctx context.Context, sources []uint32) {
	batches := slices.Collect(slices.Chunk(sources, width))
	lengths := make([]int, len(batches))
	_ = f.each(ctx, len(batches), func(s *search, i int) { _, lengths[i] = s.from(ctx, batches[i], nil) })
	f.longest = max(f.longest, slices.Max(lengths))
}

// fromCentre returns the levels around the better of two centres. One is the hub.
// The other is nearest to the ends of some long paths.
func (f *diameterFinder) fromCentre(ctx context.Context, c component) levels {
	fromHub := f.sweep(ctx, c.hub, f.hubDepths)
	last := fromHub
	for range sweeps {
		last = f.sweep(ctx, last.outermost(), f.depths)
		for _, node := range last.order {
			f.farthest[node] = max(f.farthest[node], last.depths[node])
		}
	}
	middle := slices.MinFunc(c.nodes, func(a, b uint32) int { return int(f.farthest[a]) - int(f.farthest[b]) })
	fromMiddle := f.sweep(ctx, middle, f.depths)
	if len(f.fringe(fromHub)) <= len(f.fringe(fromMiddle)) {
		return fromHub
	}
	return fromMiddle
}

// sweep overwrites the depths of the source's component, and the levels share them.
func (f *diameterFinder) sweep(ctx context.Context, source uint32, depths []uint32) levels {
	l := levels{f.distancesFrom(ctx, source, depths), depths}
	f.longest = max(f.longest, int(depths[l.outermost()]))
	return l
}
