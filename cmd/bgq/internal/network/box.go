package network

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

func grow(b r2.Box, by float64) r2.Box {
	corner := r2.Vec{X: by, Y: by}
	return r2.Box{Min: r2.Sub(b.Min, corner), Max: r2.Add(b.Max, corner)}
}

func square(centre r2.Vec, radius float64) r2.Box {
	return grow(r2.Box{Min: centre, Max: centre}, radius)
}

func overlap(a, b r2.Box) bool {
	return a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y && a.Min.X < b.Max.X && b.Min.X < a.Max.X
}

// crosses reports whether an edge runs through a box: whether the box reaches the
// edge's line, and the edge reaches the box along both axes.
func (e edge) crosses(b r2.Box) bool {
	along, size := r2.Sub(e.b.At, e.a.At), b.Size()
	offLine := r2.Cross(along, r2.Sub(b.Center(), e.a.At))
	reach := (math.Abs(along.X)*size.Y + math.Abs(along.Y)*size.X) / 2
	return math.Abs(offLine) < reach && overlap(r2.Box{Min: e.a.At, Max: e.b.At}.Canon(), b)
}
