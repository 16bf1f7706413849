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
// left corner. Components stand in rows of at least a width, the largest first. The
// same nodes get the same places.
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

// componentGap is well above the gaps inside a component.
const componentGap = 16

// pack moves the components into rows, from the top down, and returns the size of the whole.
func pack(components []component, width float64) (size r2.Vec) {
	var area float64
	for _, c := range components {
		own := c.bounds((*Node).extent).Size()
		width = max(width, own.X)
		area += (own.X + componentGap) * (own.Y + componentGap)
	}
	width = max(width, math.Sqrt(area))
	var corner r2.Vec // the top left of the next component
	for _, c := range components {
		box := c.bounds((*Node).extent)
		if corner.X+box.Size().X > width {
			corner = r2.Vec{Y: -size.Y - componentGap}
		}
		c.move(r2.Vec{X: corner.X - box.Min.X, Y: corner.Y - box.Max.Y})
		size.X = max(size.X, corner.X+box.Size().X)
		size.Y = max(size.Y, box.Size().Y-corner.Y)
		corner.X += box.Size().X + componentGap
	}
	for _, c := range components {
		c.move(r2.Vec{Y: size.Y})
	}
	return size
}
