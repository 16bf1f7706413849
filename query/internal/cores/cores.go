// Package cores takes away nodes of low degree until none is left, in time that
// follows the edges.
package cores

import (
	"context"
	"slices"

	"github.com/bgq/bgq/store"
)

// A remainder is what is left of a graph while nodes are taken away.
type remainder struct {
	graph   *store.Graph
	degrees [2][]uint32 // within the remainder; a node that has gone keeps its last
	nodes   [2][]uint32 // those that remain
	removed int64       // the ends of edges that have gone
}

func newRemainder(g *store.Graph) *remainder {
	r := &remainder{graph: g}
	for _, side := range store.Sides() {
		r.degrees[side], r.nodes[side] = g.Degrees(side), make([]uint32, g.NumNodes(side))
		for node := range r.nodes[side] {
			r.nodes[side][node] = uint32(node)
		}
	}
	return r
}

// shrink takes nodes away until each that remains has the least degree for its side.
func (r *remainder) shrink(ctx context.Context, least [2]uint32) error {
	var leaving [2][]uint32
	for side, nodes := range r.nodes {
		for _, node := range nodes {
			if r.degrees[side][node] < least[side] {
				leaving[side] = append(leaving[side], node)
			}
		}
	}
	for side := store.Left; len(leaving[store.Left])+len(leaving[store.Right]) > 0; side = side.Other() {
		other := side.Other()
		for few := range slices.Chunk(leaving[side], 1<<10) {
			if err := ctx.Err(); err != nil {
				return err
			}
			leaving[other] = r.remove(side, few, least[other], leaving[other])
			store.ObserverFrom(ctx).Progress("finding cores", r.removed, 2*int64(r.graph.NumEdges()))
		}
		leaving[side] = leaving[side][:0]
	}
	for side, nodes := range r.nodes {
		r.nodes[side] = slices.DeleteFunc(nodes, func(node uint32) bool { return r.degrees[side][node] < least[side] })
	}
	return nil
}

// remove takes nodes away from their neighbours, and appends those that fall below the least degree.
func (r *remainder) remove(side store.Side, nodes []uint32, least uint32, fallen []uint32) []uint32 {
	degrees := r.degrees[side.Other()]
	for _, node := range nodes {
		neighbors := r.graph.Neighbors(side, node)
		r.removed += int64(len(neighbors))
		for _, neighbor := range neighbors {
			if degrees[neighbor] == least {
				fallen = append(fallen, neighbor)
			}
			if degrees[neighbor] >= least {
				degrees[neighbor]--
			}
		}
	}
	return fallen
}

// Numbers returns the core number of each left node and then of each right node: the
// largest k for which it is in a subgraph with no degree below k (Seidman 1983).
func Numbers(ctx context.Context, g *store.Graph) ([]uint32, error) {
	r := newRemainder(g)
	// A node that goes for want of k neighbours has k-1 when it does.
	for k := uint32(1); len(r.nodes[store.Left])+len(r.nodes[store.Right]) > 0; k++ {
		if err := r.shrink(ctx, [2]uint32{k, k}); err != nil {
			return nil, err
		}
	}
	return slices.Concat(r.degrees[:]...), nil
}

// Members returns a test for the edges of the largest subgraph in which each node has
// at least the degree for its side.
func Members(ctx context.Context, g *store.Graph, least [2]uint32) (func(store.Edge) bool, error) {
	r := newRemainder(g)
	if err := r.shrink(ctx, least); err != nil {
		return nil, err
	}
	return func(e store.Edge) bool {
		return r.degrees[store.Left][e.Left] >= least[store.Left] && r.degrees[store.Right][e.Right] >= least[store.Right]
	}, nil
}
