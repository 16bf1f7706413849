package store

import (
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
)

// A Node is a node of either side. It is what Graph.Undirected gives as a graph.Node.
type Node struct {
	Side   Side
	Number uint32
}

// ID returns twice the node's number, plus one on the right side.
func (n Node) ID() int64 { return 2*int64(n.Number) + int64(n.Side) }

// Undirected returns a view of the graph for the algorithms of gonum.org/v1/gonum/graph.
// It copies nothing. Every node in it is a Node.
func (g *Graph) Undirected() graph.Undirected { return undirectedView{g} }

type undirectedView struct{ graph *Graph }

func (v undirectedView) find(id int64) (n Node, ok bool) {
	n = Node{Side(id & 1), uint32(id >> 1)}
	return n, id >= 0 && id>>1 < int64(v.graph.NumNodes(n.Side))
}

func (v undirectedView) Node(id int64) graph.Node {
	if n, ok := v.find(id); ok {
		return n
	}
	return nil
}

func (v undirectedView) Nodes() graph.Nodes {
	nodes := make([]graph.Node, 0, v.graph.NumNodes(Left)+v.graph.NumNodes(Right))
	for _, side := range Sides() {
		for number := range uint32(v.graph.NumNodes(side)) {
			nodes = append(nodes, Node{side, number})
		}
	}
	return iteratorOf(nodes)
}

func (v undirectedView) From(id int64) graph.Nodes {
	var nodes []graph.Node
	if n, ok := v.find(id); ok {
		for _, number := range v.graph.Neighbors(n.Side, n.Number) {
			nodes = append(nodes, Node{n.Side.Other(), number})
		}
	}
	return iteratorOf(nodes)
}

func iteratorOf(nodes []graph.Node) graph.Nodes {
	if len(nodes) == 0 {
		return graph.Empty
	}
	return iterator.NewOrderedNodes(nodes)
}

func (v undirectedView) EdgeBetween(fromID, toID int64) graph.Edge {
	from, hasFrom := v.find(fromID)
	to, hasTo := v.find(toID)
	if !hasFrom || !hasTo || from.Side == to.Side {
		return nil
	}
	var numbers [2]uint32
	numbers[from.Side], numbers[to.Side] = from.Number, to.Number
	if !v.graph.HasEdge(Edge{numbers[Left], numbers[Right]}) {
		return nil
	}
	return nodePair{from, to}
}

func (v undirectedView) Edge(fromID, toID int64) graph.Edge { return v.EdgeBetween(fromID, toID) }

func (v undirectedView) HasEdgeBetween(x, y int64) bool { return v.EdgeBetween(x, y) != nil }

// A nodePair is a graph.Edge.
type nodePair struct{ from, to Node }

func (p nodePair) From() graph.Node         { return p.from }
func (p nodePair) To() graph.Node           { return p.to }
func (p nodePair) ReversedEdge() graph.Edge { return nodePair{p.to, p.from} }
