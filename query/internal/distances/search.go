// Package distances measures shortest paths, by breadth-first searches from 64 nodes at
// once: each has a bit in a word for every node (Then et al., VLDB 2014).
//
// Nodes are numbered through both sides, the left first.
package distances

import (
	"context"
	"math/bits"
	"runtime"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// width is how many searches run at once.
const width = 64

// A graph has both sides in one numbering, and a search for each thread.
type graph struct {
	*store.Graph
	lefts    uint32
	searches []*search
}

func newGraph(g *store.Graph) *graph {
	return &graph{g, uint32(g.NumNodes(store.Left)), make([]*search, runtime.GOMAXPROCS(0))}
}

// neighbors returns a node's neighbours, and what to add to their numbers.
func (g *graph) neighbors(node uint32) (neighbors []uint32, base uint32) {
	if node < g.lefts {
		return g.Neighbors(store.Left, node), g.lefts
	}
	return g.Neighbors(store.Right, node-g.lefts), 0
}

// A component is connected nodes, at least two.
type component struct {
	nodes []uint32
	hub   uint32 // a node of the highest degree
	ends  int    // the sum of the degrees
}

// components groups the nodes by their component, which is numbered from 1 by falling size.
func (g *graph) components(numbers []uint32) []component {
	var all []component
	for node, number := range numbers {
		neighbors, _ := g.neighbors(uint32(node))
		if len(neighbors) == 0 {
			continue
		}
		for len(all) < int(number) {
			all = append(all, component{})
		}
		c := &all[number-1]
		if highest, _ := g.neighbors(c.hub); c.nodes == nil || len(neighbors) > len(highest) {
			c.hub = uint32(node)
		}
		c.nodes = append(c.nodes, uint32(node))
		c.ends += len(neighbors)
	}
	return all
}

// cost is about the nanoseconds of so many full searches, in a component with paths of some length.
func (c *component) cost(searches, length int) float64 {
	const perEnd = 1.5
	return perEnd * float64(c.ends) * float64(min(length/2+1, width)) * float64(searches)
}

// each runs tasks in parallel, each with its thread's search.
func (g *graph) each(ctx context.Context, tasks int, do func(s *search, task int)) error {
	parallel.OnWorkers(ctx, len(g.searches), tasks, func(worker, task int) { do(g.search(worker), task) })
	return ctx.Err()
}

func (g *graph) search(worker int) *search {
	if g.searches[worker] == nil {
		g.searches[worker] = &search{graph: g, byNode: large.Make[sourceBits](int(g.lefts) + g.NumNodes(store.Right))}
	}
	return g.searches[worker]
}

// A search takes time only for the components that it starts in.
type search struct {
	*graph
	byNode      []sourceBits
	level, next []uint32 // the nodes that some source reaches at this distance, and at the next
	fronts      []uint64 // by place in level: those sources
	visited     []uint32 // the nodes whose bits must be cleared afterwards
}

// sourceBits have a bit for each source: whether it has reached a node, and whether just now.
type sourceBits struct{ reached, fresh uint64 }

// from searches from at most width sources. It returns the sum of the distances from
// each to all that it reaches, and the longest. visit, unless nil, sees each level.
func (s *search) from(ctx context.Context, sources []uint32, visit func(level []uint32)) (sum uint64, longest int) {
	for i, source := range sources {
		s.reach([]uint32{source}, 0, 1<<i)
	}
	for distance := 0; len(s.next) > 0; distance++ {
		s.level, s.next, s.fronts = s.next, s.level[:0], s.fronts[:0]
		for _, node := range s.level {
			front := s.byNode[node].fresh
			s.byNode[node].fresh = 0
			s.fronts = append(s.fronts, front)
			sum += uint64(distance * bits.OnesCount64(front))
		}
		if visit != nil {
			visit(s.level)
		}
		for i, node := range s.level {
			if i%1024 == 0 && ctx.Err() != nil {
				break
			}
			neighbors, base := s.neighbors(node)
			s.reach(neighbors, base, s.fronts[i])
		}
		longest = distance
	}
	for _, node := range s.visited {
		s.byNode[node].reached = 0
	}
	s.visited = s.visited[:0]
	return sum, longest
}

// reach brings some sources to some nodes.
func (s *search) reach(nodes []uint32, base uint32, sources uint64) {
	byNode := s.byNode[base:]
	for _, node := range nodes {
		b := &byNode[node]
		fresh := sources &^ b.reached
		if fresh == 0 {
			continue
		}
		if b.fresh == 0 {
			s.next = append(s.next, base+node)
		}
		if b.reached == 0 {
			s.visited = append(s.visited, base+node)
		}
		b.reached |= fresh
		b.fresh |= fresh
	}
}

// distancesFrom writes the distance of each node in a source's component, and returns
// those nodes by rising distance.
func (g *graph) distancesFrom(ctx context.Context, source uint32, distances []uint32) (order []uint32) {
	var distance uint32
	g.search(0).from(ctx, []uint32{source}, func(level []uint32) {
		for _, node := range level {
			distances[node] = distance
		}
		order = append(order, level...)
		distance++
	})
	return order
}
