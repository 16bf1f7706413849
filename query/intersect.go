package query

import (
	"context"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/bgq/bgq/store"
)

// A bitmapGraph gives the neighbours of nodes as bitmaps.
type bitmapGraph interface {
	bitmap(node) (*roaring.Bitmap, error)
	degree(node) (uint32, error)
}

// An intersector is the bitmap method. The butterflies of an edge (u,v) are the
// sum, over the other neighbours u' of v, of |N(u) ∩ N(u')| − 1. The same holds
// with u and v exchanged, so there are always two ways and it takes the cheaper.
type intersector struct {
	ctx   context.Context
	graph bitmapGraph
	nodes [2]int
	work  *Explanation
}

// closed returns the butterflies that two nodes close with one of their common
// neighbours.
func (x *intersector) closed(a, b *roaring.Bitmap) uint32 {
	x.work.Intersections++
	return uint32(a.AndCardinality(b)) - 1
}

func (x *intersector) closedWith(a *roaring.Bitmap, b node) (uint32, error) {
	if x.work.Intersections%256 == 0 && x.ctx.Err() != nil {
		return 0, x.ctx.Err()
	}
	other, err := x.graph.bitmap(b)
	if err != nil {
		return 0, err
	}
	return x.closed(a, other), nil
}

// uncountedEdgesOf returns a node's edges without their butterflies.
func (x *intersector) uncountedEdgesOf(n node) (own *roaring.Bitmap, s *incidentEdges, err error) {
	own, err = x.graph.bitmap(n)
	if err != nil {
		return nil, nil, err
	}
	s = &incidentEdges{neighbors: own.ToArray()}
	s.degrees, s.butterflies = make([]uint32, len(s.neighbors)), make([]uint32, len(s.neighbors))
	for i, other := range s.neighbors {
		s.degrees[i], err = x.graph.degree(n.opposite(other))
		if err != nil {
			return nil, nil, err
		}
	}
	return own, s, nil
}

// byDegree returns the ends of an edge, the one of lower degree first.
func (x *intersector) byDegree(e store.Edge) (low, high node, err error) {
	var degrees [2]uint32
	both := ends(e)
	for side, end := range both {
		degrees[side], err = x.graph.degree(end)
		if err != nil {
			return node{}, node{}, err
		}
	}
	if degrees[store.Left] <= degrees[store.Right] {
		return both[store.Left], both[store.Right], nil
	}
	return both[store.Right], both[store.Left], nil
}

func (x *intersector) edge(e store.Edge) (butterflies uint32, err error) {
	low, high, err := x.byDegree(e)
	if err != nil {
		return 0, err
	}
	walked, err := x.graph.bitmap(low)
	if err != nil {
		return 0, err
	}
	fixed, err := x.graph.bitmap(high)
	if err != nil {
		return 0, err
	}
	for _, other := range walked.ToArray() {
		if other != high.number {
			closed, err := x.closedWith(fixed, low.opposite(other))
			if err != nil {
				return 0, err
			}
			butterflies += closed
		}
	}
	return butterflies, nil
}

func (x *intersector) edgeCost(e store.Edge) (cost int, err error) {
	low, high, err := x.byDegree(e)
	if err != nil {
		return 0, err
	}
	_, s, err := x.uncountedEdgesOf(low)
	if err != nil {
		return 0, err
	}
	highDegree, err := x.graph.degree(high)
	for _, degree := range s.degrees {
		// Intersecting a short array with a long one skips most of the long one.
		cost += fetchCost + scanCost(degree, x.nodes[low.side]) + scanCost(min(highDegree, 64*min(degree, 1<<24)), x.nodes[low.side])
	}
	return cost, err
}

// nodeCosts estimates the two ways to count a node's edges.
func (x *intersector) nodeCosts(n node, s *incidentEdges) (pairs, twoHops int) {
	degree, paths, scans := len(s.degrees), 0, 0
	for _, d := range s.degrees {
		paths += int(d) - 1
		scans += scanCost(d, x.nodes[n.side])
	}
	// Beyond this the product could overflow, and pairs are hopeless anyway.
	rounds := min(degree-1, 1<<24)
	pairs = degree*fetchCost + rounds*(scans+degree*intersectionCost/2)
	twoHops = degree*fetchCost + paths*stepCost + min(paths, x.nodes[n.side])*(fetchCost+scanCost(uint32(degree), x.nodes[n.side.Other()]))
	return pairs, twoHops
}

func (x *intersector) edgesOf(n node) (*incidentEdges, error) {
	own, s, err := x.uncountedEdgesOf(n)
	if err != nil || len(s.neighbors) < 2 {
		return s, err
	}
	bitmaps := make([]*roaring.Bitmap, len(s.neighbors))
	for i, other := range s.neighbors {
		bitmaps[i], err = x.graph.bitmap(n.opposite(other))
		if err != nil {
			return nil, err
		}
	}
	if pairs, twoHops := x.nodeCosts(n, s); twoHops < pairs {
		return s, x.byTwoHops(n, own, bitmaps, s.butterflies)
	}
	return s, x.byPairs(bitmaps, s.butterflies)
}

// byPairs intersects each pair of the node's neighbours.
func (x *intersector) byPairs(bitmaps []*roaring.Bitmap, butterflies []uint32) error {
	for i, a := range bitmaps {
		if err := x.ctx.Err(); err != nil {
			return err
		}
		for j, b := range bitmaps[:i] {
			closed := x.closed(a, b)
			butterflies[i] += closed
			butterflies[j] += closed
		}
	}
	return nil
}

// byTwoHops intersects the node with each neighbour of a neighbour, once.
func (x *intersector) byTwoHops(n node, own *roaring.Bitmap, bitmaps []*roaring.Bitmap, butterflies []uint32) (err error) {
	known := map[uint32]uint32{n.number: 0}
	for i, neighbor := range bitmaps {
		if err := x.ctx.Err(); err != nil {
			return err
		}
		for _, other := range neighbor.ToArray() {
			closed, ok := known[other]
			if !ok {
				closed, err = x.closedWith(own, node{n.side, other})
				if err != nil {
					return err
				}
				known[other] = closed
			}
			butterflies[i] += closed
		}
	}
	return nil
}
