package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// A Style tells one graph's curves from the others'. Lengths are in points.
type Style struct {
	Color  color.RGBA
	Dashes []float64 // lengths on and off; none for a solid line
	// Marker is a polygon around the origin, y upwards. It is left hollow, so that
	// curves that coincide all show.
	Marker []Point
}

// StyleOf returns the style of the graph at an index. The colours are Okabe and
// Ito's for colour blindness. The numbers of colours, dashes and markers have no
// common factor, so 30 graphs differ even in grey.
func StyleOf(index int) Style {
	colors := []color.RGBA{
		{0x00, 0x00, 0x00, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x72, 0xb2, 0xff}, {0x00, 0x9e, 0x73, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
	}
	dashes := [][]float64{nil, {4, 2}, {6, 2, 1, 2}, {1.2, 1.8}, {9, 3}}
	markers := [][]Point{
		polygon(20, 0, 3.9),       // a circle, wide enough to ring the others
		polygon(4, 45, 3),         // a square
		polygon(3, 90, 3.1),       // a triangle
		polygon(4, 0, 2.6),        // a diamond
		polygon(3, 270, 3.1),      // a triangle on its tip
		polygon(10, 90, 3.5, 1.4), // a star
	}
	return Style{colors[index%len(colors)], dashes[index%len(dashes)], markers[index%len(markers)]}
}

// polygon spaces corners evenly from an angle in degrees, at each radius in turn.
func polygon(corners int, start float64, radii ...float64) []Point {
	points := make([]Point, corners)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * (start/360 + float64(i)/float64(corners)))
		radius := radii[i%len(radii)]
		points[i] = Point{radius * cos, radius * sin}
	}
	return points
}

// outline is the path of a polygon around a place.
func outline(corners []Point, at vg.Point) (path vg.Path) {
	for _, corner := range corners {
		path.Line(at.Add(vg.Point{X: vg.Length(corner.X), Y: vg.Length(corner.Y)}))
	}
	path[0].Type = vg.MoveComp
	path.Close()
	return path
}
