// Package network finds places on a page for the nodes of a small graph and for their
// labels. Nothing overlaps, no label is left out, and the page grows as they need.
package network

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// MaxNodes is the most nodes that a reader can follow in one drawing.
const MaxNodes = 500

// Radius is half the side of the square that a node's marker may fill. Lengths are in points.
const Radius = 4.0

// A Node is what the layout needs to know of a node, and then what it found for it.
type Node struct {
	Neighbors []int // indexes among the nodes
	Community int
	LabelSize r2.Vec
	// LabelMayBeShorter keeps the label to the right, where it starts at its node anyway.
	LabelMayBeShorter bool

	At    r2.Vec // the centre of the marker
	Label r2.Box
}

func (n *Node) marker() r2.Box { return square(n.At, Radius) }
func (n *Node) extent() r2.Box { return n.marker().Union(n.Label) }

// Arrange places the nodes on a page, whose size it returns. The origin is the lower
// left corner. Components stand in rows, the largest first, and no row breaks short of
// the width. The same nodes get the same places.
func Arrange(ctx context.Context, nodes []Node, width float64) (r2.Vec, error) {
	components := findComponents(nodes)
	edgeLength := math.Inf(1)
	for _, c := range components {
		if err := ctx.Err(); err != nil {
			return r2.Vec{}, err
		}
		c.minimizeStress()
		c.turnLevel()
		// No component is drawn at a larger scale than a larger one.
		edgeLength = min(edgeLength, c.roomyEdgeLength())
		c.scale(edgeLength)
		c.separate()
		c.untangle()
		c.improveLabels()
	}
	return pack(components, width), nil
}
