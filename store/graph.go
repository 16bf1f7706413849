package store

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store/internal/csr"
	"github.com/bgq/bgq/store/internal/labels"
)

// An Edge joins a left node to a right node, each given by its number.
type Edge struct{ Left, Right uint32 }

// Compare orders edges by left node, then by right node.
func (e Edge) Compare(other Edge) int {
	return cmp.Compare(uint64(e.Left)<<32|uint64(e.Right), uint64(other.Left)<<32|uint64(other.Right))
}

// A Graph is a simple bipartite graph in memory. It never changes, so any
// number of goroutines may use it. The slices that its methods return are its
// own and must not be written to.
type Graph struct {
	labels [2]*Labels
	left   csr.Rows
	// right is derived on first use: counting and listing edges need only left.
	right func() *csr.Rows
	// readFrom is the record that the graph was read by, if it was.
	readFrom *record
}

// NewGraph returns the graph with the given nodes and edges. The edges may come
// in any order and in several batches; repeated ones merge.
func NewGraph(left, right *Labels, edges ...[]Edge) (*Graph, error) {
	lefts, rights := left.Len(), right.Len()
	outside := make([]int, len(edges))
	parallel.All(len(edges), func(i int) {
		outside[i] = slices.IndexFunc(edges[i], func(e Edge) bool { return int(e.Left) >= lefts || int(e.Right) >= rights })
	})
	var total int64
	for i, batch := range edges {
		if outside[i] >= 0 {
			return nil, fmt.Errorf("edge %v is outside a graph of %d by %d nodes", batch[outside[i]], lefts, rights)
		}
		total += int64(len(batch))
	}
	if err := CheckSize(int64(lefts), int64(rights), total, 0); err != nil {
		return nil, err
	}
	if err := (memory.Cost{Node: 16, Spillable: 12}).Reserve(int64(lefts+rights), total); err != nil {
		return nil, err
	}
	return newGraph([2]*Labels{left, right}, csr.FromPairs(lefts, rights, edges)), nil
}

// GraphOf returns the graph whose edges are the given pairs of a left and a
// right label. Nodes are numbered as they first appear.
func GraphOf(pairs ...[2]string) (*Graph, error) {
	tables := [2]*labels.Table{labels.New(""), labels.New("")}
	edges := make([]Edge, len(pairs))
	for i, pair := range pairs {
		var ends [2]uint32
		for _, s := range Sides() {
			var err error
			ends[s], err = tables[s].Intern(labels.Clean(pair[s]))
			if err != nil {
				return nil, err
			}
		}
		edges[i] = Edge{ends[Left], ends[Right]}
	}
	return NewGraph((*Labels)(tables[Left]), (*Labels)(tables[Right]), edges)
}

func newGraph(nodes [2]*Labels, left csr.Rows) *Graph {
	return &Graph{labels: nodes, left: left, right: sync.OnceValue(func() *csr.Rows {
		right := left.Transpose(nodes[Right].Len())
		return &right
	})}
}

// Labels returns the labels of a side.
func (g *Graph) Labels(s Side) *Labels { return g.labels[s] }

// NumNodes returns the number of nodes on a side, isolated ones included.
func (g *Graph) NumNodes(s Side) int { return g.labels[s].Len() }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.left.Values) }

// Neighbors returns the nodes of the other side that a node is joined to, ascending.
func (g *Graph) Neighbors(s Side, node uint32) []uint32 { return g.rows(s).Row(node) }

// Degree returns the number of a node's neighbours.
func (g *Graph) Degree(s Side, node uint32) int { return len(g.Neighbors(s, node)) }

// HasEdge reports whether the graph has an edge, whose nodes need not exist.
func (g *Graph) HasEdge(e Edge) bool {
	if int(e.Left) >= g.NumNodes(Left) {
		return false
	}
	_, found := slices.BinarySearch(g.left.Row(e.Left), e.Right)
	return found
}

// Adjacency returns the neighbours of all of a side's nodes in one array: those
// of node n are neighbors[offsets[n]:offsets[n+1]].
func (g *Graph) Adjacency(s Side) (offsets, neighbors []uint32) {
	rows := g.rows(s)
	return rows.Offsets, rows.Values
}

// Degrees returns the degree of each node of a side in a new slice.
func (g *Graph) Degrees(s Side) []uint32 {
	degrees := large.Make[uint32](g.NumNodes(s))
	if s == Right {
		for _, node := range g.left.Values {
			degrees[node]++
		}
		return degrees
	}
	for node := range degrees {
		degrees[node] = g.left.Offsets[node+1] - g.left.Offsets[node]
	}
	return degrees
}

// Edges yields every edge in the order of Edge.Compare, which is that of
// Adjacency(Left).
func (g *Graph) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for left := range uint32(g.left.Len()) {
			for _, right := range g.left.Row(left) {
				if !yield(Edge{left, right}) {
					return
				}
			}
		}
	}
}

func (g *Graph) rows(s Side) *csr.Rows {
	if s == Left {
		return &g.left
	}
	return g.right()
}
