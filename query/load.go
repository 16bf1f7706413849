package query

import (
	"context"
	"runtime"

	"github.com/RoaringBitmap/roaring/v2"
	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// A loadedGraph is a copy of all that a method needs to count a whole graph, so
// that the file is free while it does.
type loadedGraph struct {
	*Counts
	results [][]byte             // for Saved
	bitmaps [2][]*roaring.Bitmap // for Bitmap
}

func load(v *store.View, method Method, withLabels bool) (g *loadedGraph, err error) {
	g = new(loadedGraph)
	cost := countCosts[method]
	if withLabels {
		cost = cost.Plus(labelCost)
	}
	if err := reserve(cost, v.Info()); err != nil {
		return nil, err
	}
	var group errgroup.Group
	group.Go(func() (err error) {
		g.Counts, err = readUncounted(v, withLabels)
		return err
	})
	group.Go(func() (err error) {
		if method == Saved {
			g.results, err = v.Results()
		}
		return asBadResults(err)
	})
	err = group.Wait()
	if err == nil && method == Bitmap {
		err = g.loadBitmaps(v)
	}
	return g, err
}

// readUncounted reads all of a graph's Counts but the butterflies.
func readUncounted(v *store.View, withLabels bool) (*Counts, error) {
	c := new(Counts)
	var group errgroup.Group
	group.Go(func() (err error) {
		if !withLabels {
			c.offsets, c.neighbors, err = v.Adjacency(store.Left)
			return err
		}
		c.graph, err = v.Graph()
		if err == nil {
			c.offsets, c.neighbors = c.graph.Adjacency(store.Left)
		}
		return err
	})
	for _, side := range store.Sides() {
		group.Go(func() (err error) {
			c.degrees[side], err = v.Degrees(side)
			return err
		})
	}
	return c, group.Wait()
}

func (g *loadedGraph) loadBitmaps(v *store.View) (err error) {
	for _, side := range store.Sides() {
		g.bitmaps[side] = make([]*roaring.Bitmap, len(g.degrees[side]))
		for node := 0; node < len(g.bitmaps[side]) && err == nil; node++ {
			g.bitmaps[side][node], err = v.Bitmap(side, uint32(node))
		}
	}
	return err
}

func (g *loadedGraph) bitmap(n node) (*roaring.Bitmap, error) {
	return g.bitmaps[n.side][n.number], nil
}

func (g *loadedGraph) degree(n node) (uint32, error) { return g.degrees[n.side][n.number], nil }

// intersectAll counts every edge by the bitmap method.
func (g *loadedGraph) intersectAll(ctx context.Context, work *Explanation) error {
	g.butterflies = make([]uint32, len(g.neighbors))
	nodes := [2]int{len(g.bitmaps[store.Left]), len(g.bitmaps[store.Right])}
	work.BitmapsRead = nodes[store.Left] + nodes[store.Right]
	observer := store.ObserverFrom(ctx)
	workers := make([]intersector, runtime.GOMAXPROCS(0))
	for i := range workers {
		workers[i] = intersector{ctx: ctx, graph: g, nodes: nodes, work: new(Explanation)}
	}
	parallel.OnWorkers(ctx, len(workers), nodes[store.Left], func(worker, left int) {
		// In memory, only the context can make this fail.
		if edges, err := workers[worker].edgesOf(node{store.Left, uint32(left)}); err == nil {
			copy(g.butterflies[g.offsets[left]:], edges.butterflies)
		}
		observer.Progress("counting", int64(left+1), int64(nodes[store.Left]))
	})
	for _, worker := range workers {
		work.Intersections += worker.work.Intersections
	}
	return ctx.Err()
}
