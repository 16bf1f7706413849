package query

import (
	"context"
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/query/internal/sweep"
	"github.com/bgq/bgq/store"
)

// Counts holds the butterflies of every edge of a graph in memory, from which
// all its other measures follow. It is safe for concurrent use.
type Counts struct {
	graph   *store.Graph // nil where only a summary is wanted
	degrees [2][]uint32
	// The edges of left node u are at offsets[u]:offsets[u+1] in the other two.
	offsets, neighbors, butterflies []uint32
}

// Count counts the butterflies of every edge by the parallel sweep, on as many
// threads as GOMAXPROCS allows. The result does not depend on their number.
func Count(ctx context.Context, g *store.Graph) (*Counts, error) {
	c := uncounted(g)
	if err := c.sweep(ctx); err != nil {
		return nil, err
	}
	return c, nil
}

// uncounted returns all of a graph's Counts but the butterflies.
func uncounted(g *store.Graph) *Counts {
	c := &Counts{graph: g}
	for _, side := range store.Sides() {
		c.degrees[side] = g.Degrees(side)
	}
	c.offsets, c.neighbors = g.Adjacency(store.Left)
	return c
}

func (c *Counts) sweep(ctx context.Context) (err error) {
	if err := countCosts[Sweep].Reserve(int64(len(c.degrees[store.Left])+len(c.degrees[store.Right])), int64(len(c.neighbors))); err != nil {
		return err
	}
	observer := store.ObserverFrom(ctx)
	c.butterflies, err = sweep.Count(ctx, sweep.Graph{Offsets: c.offsets, Neighbors: c.neighbors, RightDegrees: c.degrees[store.Right]},
		func(done, total int64) { observer.Progress("counting", done, total) })
	return err
}

// Butterflies returns the butterflies of each edge in the order of
// store.Graph.Edges. The slice must not be written to.
func (c *Counts) Butterflies() []uint32 { return c.butterflies }

// Summary sums the counts up, in one pass over the edges.
func (c *Counts) Summary() *Summary { return summarySumsOf(c).summary() }

// Edges yields the measures of each edge in the order of store.Graph.Edges.
func (c *Counts) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for row := range c.table().edges() {
			if !yield(row.edge()) {
				return
			}
		}
	}
}

// Nodes yields the measures of each node of a side, in the order of their numbers.
func (c *Counts) Nodes(side store.Side) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for node, sum := range c.nodeSums(side) {
			if !yield(sum.node(side, c.graph.Labels(side).Label(uint32(node)))) {
				return
			}
		}
	}
}

// nodeSums adds up the edges of each node of a side. It gives each
// step that reaches all over memory a loop of its own.
func (c *Counts) nodeSums(side store.Side) []edgeSum {
	const run = 256
	var (
		rightDegrees, nodes [run]uint32
		terms               [run]edgeSum
		left, edge          uint32
	)
	sums := large.Make[edgeSum](len(c.degrees[side]))
	for rights := range slices.Chunk(c.neighbors, run) {
		for i, right := range rights {
			rightDegrees[i] = c.degrees[store.Right][right]
		}
		for i, right := range rights {
			for edge == c.offsets[left+1] {
				left++
			}
			nodes[i] = [2]uint32{left, right}[side]
			terms[i] = oneEdge(c.degrees[store.Left][left], rightDegrees[i], c.butterflies[edge])
			edge++
		}
		for i := range rights {
			sums[nodes[i]].add(terms[i])
		}
	}
	return sums
}

// Edge returns the measures of the edge between a left and a right label, and
// whether there is one.
func (c *Counts) Edge(left, right string) (Edge, bool) {
	u, hasLeft := c.graph.Labels(store.Left).Find(left)
	v, hasRight := c.graph.Labels(store.Right).Find(right)
	if !hasLeft || !hasRight {
		return Edge{}, false
	}
	i, ok := c.position(store.Edge{Left: u, Right: v})
	if !ok {
		return Edge{}, false
	}
	return Edge{c.graph.Labels(store.Left).Label(u), c.graph.Labels(store.Right).Label(v),
		int(c.degrees[store.Left][u]), int(c.degrees[store.Right][v]), uint64(c.butterflies[i])}, true
}

// Node returns the measures of the node with a label, and whether there is one.
// For a right node it looks at every left node, so for many use Nodes.
func (c *Counts) Node(side store.Side, label string) (Node, bool) {
	number, ok := c.graph.Labels(side).Find(label)
	if !ok {
		return Node{}, false
	}
	edges, _ := c.edgesOf(node{side, number}) // in memory it cannot fail
	return edges.sum().node(side, c.graph.Labels(side).Label(number)), true
}

// position returns where an edge is in the arrays.
func (c *Counts) position(e store.Edge) (int, bool) {
	i, ok := slices.BinarySearch(c.neighbors[c.offsets[e.Left]:c.offsets[e.Left+1]], e.Right)
	return int(c.offsets[e.Left]) + i, ok
}

func (c *Counts) edge(e store.Edge) (uint32, error) {
	i, _ := c.position(e)
	return c.butterflies[i], nil
}

func (c *Counts) edgesOf(n node) (*incidentEdges, error) {
	s := new(incidentEdges)
	if n.side == store.Left {
		from, to := c.offsets[n.number], c.offsets[n.number+1]
		s.neighbors, s.butterflies = c.neighbors[from:to], c.butterflies[from:to]
	} else {
		for left := range uint32(len(c.degrees[store.Left])) {
			if i, ok := c.position(n.edgeTo(left)); ok {
				s.neighbors, s.butterflies = append(s.neighbors, left), append(s.butterflies, c.butterflies[i])
			}
		}
	}
	for _, other := range s.neighbors {
		s.degrees = append(s.degrees, c.degrees[n.side.Other()][other])
	}
	return s, nil
}

func (c *Counts) labelsOf(side store.Side, nodes []uint32) ([]string, error) {
	return pickLabels(c.graph.Labels(side), nodes), nil
}

func pickLabels(all *store.Labels, nodes []uint32) []string {
	labels := make([]string, len(nodes))
	for i, node := range nodes {
		labels[i] = all.Label(node)
	}
	return labels
}
