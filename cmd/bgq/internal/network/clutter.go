package network

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// With more edges than maxUntangledEdges, some run over a node wherever it is.
	maxUntangledEdges = 1500
	untangleRounds    = 2
	// untanglePlaces along the spiral reach about four radii from a node.
	untanglePlaces = 40
)

// untangle nudges the nodes off the edges that are not theirs, where they would seem to be ends.
func (c component) untangle() {
	if len(c.edges) > maxUntangledEdges {
		return
	}
	for range untangleRounds {
		for _, n := range c.nodes {
			c.nudge(n)
		}
	}
}

func (c component) nudge(n *Node) {
	start, best, fewest := n.At, *n, c.falseEnds(n)
	for step := 1; step <= untanglePlaces && fewest > 0; step++ {
		n.At = spiral(start, step)
		if !n.fitAmong(c.nodes) {
			continue
		}
		ends := c.falseEnds(n)
		if ends < fewest {
			best, fewest = *n, ends
		}
	}
	*n = best
}

// falseEnds counts the other edges that run over a node, and the other nodes that its edges run over.
func (c component) falseEnds(n *Node) (count int) {
	for _, e := range c.edges {
		if !e.endsAt(n) {
			if e.crosses(grow(n.marker(), 1)) {
				count++
			}
			continue
		}
		for _, other := range c.nodes {
			if !e.endsAt(other) && e.crosses(grow(other.marker(), 1)) {
				count++
			}
		}
	}
	return count
}

// improveLabels moves each label to the free place where it reads best.
func (c component) improveLabels() {
	for _, n := range c.nodes {
		least := math.MaxInt
		for _, place := range n.labelPlaces() {
			if !n.labelFits(place, markerClearance, c.nodes) {
				continue
			}
			clutter := c.clutter(n, place)
			if clutter < least {
				n.Label, least = place, clutter
			}
		}
	}
}

// clutter counts the edges through a node's label, and a few more if another node is close to it.
func (c component) clutter(n *Node, label r2.Box) (count int) {
	if !n.labelFits(label, 2*markerClearance, c.nodes) {
		count = 3
	}
	for _, e := range c.edges {
		if e.crosses(label) {
			count++
		}
	}
	return count
}
