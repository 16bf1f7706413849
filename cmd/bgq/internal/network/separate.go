package network

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// labelGap lies between a label and its own marker. The clearance from other markers
	// is wider, so that it is plain whose label it is.
	labelGap        = 1.5
	markerClearance = 4
	labelClearance  = 2
)

// separate puts each node at the nearest place where it and its label touch nothing that
// is already there. Hubs go first, so the nodes that move have few edges. The search
// follows a spiral without end, so it always succeeds.
func (c component) separate() {
	for i, n := range c.nodes {
		wanted := n.At
		for step := 1; !n.fitAmong(c.nodes[:i]); step++ {
			n.At = spiral(wanted, step)
		}
	}
}

// spiral covers the plane evenly from a centre outwards, as the seeds of a sunflower do.
func spiral(centre r2.Vec, step int) r2.Vec {
	const goldenAngle, spacing = 2 * math.Pi / (math.Phi * math.Phi), 2.5
	sin, cos := math.Sincos(float64(step) * goldenAngle)
	return r2.Add(centre, r2.Scale(spacing*math.Sqrt(float64(step)), r2.Vec{X: cos, Y: sin}))
}

// fitAmong reports whether a node and its label can be clear of others, and if so places the label.
func (n *Node) fitAmong(others []*Node) bool {
	marker := grow(n.marker(), markerClearance)
	for _, other := range others {
		if other != n && (overlap(marker, other.marker()) || overlap(marker, other.Label)) {
			return false
		}
	}
	for _, place := range n.labelPlaces() {
		if n.labelFits(place, markerClearance, others) {
			n.Label = place
			return true
		}
	}
	return false
}

// labelFits reports whether a node's label would be clear of the others' labels, and
// keep a distance from their markers.
func (n *Node) labelFits(place r2.Box, distance float64, others []*Node) bool {
	nearMarkers, nearLabels := grow(place, distance), grow(place, labelClearance)
	for _, other := range others {
		if other != n && (overlap(nearMarkers, other.marker()) || overlap(nearLabels, other.Label)) {
			return false
		}
	}
	return true
}

// labelDirections lead from a node to its label, the best first. The first three are to its right.
var labelDirections = []r2.Vec{{X: 1}, {X: 1, Y: 1}, {X: 1, Y: -1}, {X: -1}, {Y: 1}, {Y: -1}, {X: -1, Y: 1}, {X: -1, Y: -1}}

// labelPlaces returns the boxes beside a node that its label may take.
func (n *Node) labelPlaces() []r2.Box {
	directions := labelDirections
	if n.LabelMayBeShorter {
		directions = directions[:3]
	}
	half := r2.Scale(0.5, n.LabelSize)
	places := make([]r2.Box, len(directions))
	for i, d := range directions {
		reach := r2.Vec{X: Radius + labelGap, Y: Radius + labelGap}
		if d.X != 0 && d.Y != 0 {
			reach = r2.Vec{X: Radius + labelGap/2, Y: Radius / 2}
		}
		centre := r2.Add(n.At, r2.Vec{X: d.X * (reach.X + half.X), Y: d.Y * (reach.Y + half.Y)})
		places[i] = r2.Box{Min: r2.Sub(centre, half), Max: r2.Add(centre, half)}
	}
	return places
}
