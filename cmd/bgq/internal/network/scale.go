package network

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// A drawing's area is spaciousness times that of its markers and labels, and
	// areaPerEdge more for each of its first roomyEdges.
	spaciousness            = 2.8
	areaPerEdge, roomyEdges = 900, 200

	minEdgeLength = 24
	// maxWidth bounds the page, at the cost of crowding a long chain of nodes.
	maxWidth = 1200
)

// unitSize is the size of a drawing whose edges are 1 long, with half an edge around it.
func (c component) unitSize() r2.Vec {
	return c.bounds(func(n *Node) r2.Box { return square(n.At, 0.5) }).Size()
}

// roomyEdgeLength is the scale at which the edges show and most labels have room.
func (c component) roomyEdgeLength() float64 {
	area := areaPerEdge * float64(min(len(c.edges), roomyEdges))
	for _, n := range c.nodes {
		area += spaciousness * (n.LabelSize.X + 2*Radius + markerClearance) * (2*Radius + markerClearance)
	}
	size := c.unitSize()
	return max(math.Sqrt(area/(size.X*size.Y)), minEdgeLength)
}

func (c component) scale(edgeLength float64) {
	edgeLength = min(edgeLength, maxWidth/c.unitSize().X)
	for _, n := range c.nodes {
		n.At = r2.Scale(edgeLength, n.At)
	}
}
