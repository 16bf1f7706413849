package network

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// componentGap is well above the gaps inside a component.
const componentGap = 16

// pack moves the components into rows, and returns the size of the whole. Of the widths
// from a least one upwards, it takes the one that gives the shortest perimeter.
func pack(components []component, leastWidth float64) r2.Vec {
	boxes := make([]r2.Box, len(components))
	for i, c := range components {
		boxes[i] = c.bounds((*Node).extent)
	}
	var best rows
	shortest := math.Inf(1)
	for width := leastWidth; width < shortest; width += componentGap {
		tried := fillRows(boxes, width)
		if length := tried.size.X + tried.size.Y; length < shortest {
			best, shortest = tried, length
		}
	}
	for i, c := range components {
		corner := best.corners[i]
		c.move(r2.Vec{X: corner.X - boxes[i].Min.X, Y: best.size.Y - corner.Y - boxes[i].Max.Y})
	}
	return best.size
}

// rows are places for boxes, measured from the top left corner of the whole to that of each.
type rows struct {
	corners []r2.Vec
	size    r2.Vec
}

// fillRows keeps the boxes in order. One that is too wide gets a row of its own.
func fillRows(boxes []r2.Box, width float64) (r rows) {
	var corner r2.Vec
	for _, box := range boxes {
		size := box.Size()
		if corner.X > 0 && corner.X+size.X > width {
			corner = r2.Vec{Y: r.size.Y + componentGap}
		}
		r.corners = append(r.corners, corner)
		r.size.X = max(r.size.X, corner.X+size.X)
		r.size.Y = max(r.size.Y, corner.Y+size.Y)
		corner.X += size.X + componentGap
	}
	return r
}
