package query

import "github.com/bgq/bgq/store"

// A node is a node of either side.
type node struct {
	side   store.Side
	number uint32
}

func ends(e store.Edge) [2]node { return [2]node{{store.Left, e.Left}, {store.Right, e.Right}} }

// opposite returns a node of the other side.
func (n node) opposite(number uint32) node { return node{n.side.Other(), number} }

// edgeTo returns the edge from n to a node of the other side.
func (n node) edgeTo(other uint32) store.Edge {
	if n.side == store.Left {
		return store.Edge{Left: n.number, Right: other}
	}
	return store.Edge{Left: other, Right: n.number}
}

// incidentEdges are the edges of one node: for each its far end, that node's
// degree, and its butterflies. They are shared and never written to.
type incidentEdges struct {
	neighbors, degrees, butterflies []uint32
}

func (s *incidentEdges) sum() (sum edgeSum) {
	for i, degree := range s.degrees {
		sum.add(oneEdge(uint32(len(s.degrees)), degree, s.butterflies[i]))
	}
	return sum
}

// A countSource answers for single edges and nodes: a localCounter from the file,
// or Counts from memory.
type countSource interface {
	edge(store.Edge) (butterflies uint32, err error)
	edgesOf(node) (*incidentEdges, error)
	labelsOf(side store.Side, nodes []uint32) ([]string, error)
}
