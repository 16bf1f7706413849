// Package degrees works on degree sequences: it orders nodes by degree, scales
// a sequence, and moves nodes from one sequence to another.
package degrees

import (
	"cmp"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// Sides lists both sides.
var Sides = [2]store.Side{store.Left, store.Right}

// Classes lists the degrees that occur on one side, ascending. The rank of a
// node is its place when the side's nodes are listed class by class.
type Classes []query.Degree

// Split returns the classes of each side, from rows in any order.
func Split(rows []query.Degree) (classes [2]Classes) {
	for _, row := range rows {
		if row.Nodes > 0 {
			classes[row.Side] = append(classes[row.Side], row)
		}
	}
	for _, side := range classes {
		slices.SortFunc(side, func(a, b query.Degree) int { return cmp.Compare(a.Degree, b.Degree) })
	}
	return classes
}

// Nodes returns the number of nodes.
func (c Classes) Nodes() (nodes int) {
	for _, class := range c {
		nodes += class.Nodes
	}
	return nodes
}

// Edges returns the sum of the nodes' degrees.
func (c Classes) Edges() (edges int) {
	for _, class := range c {
		edges += class.Nodes * class.Degree
	}
	return edges
}

// Max returns the highest degree, or 0 if there are no nodes.
func (c Classes) Max() int {
	if len(c) == 0 {
		return 0
	}
	return c[len(c)-1].Degree
}

// Expand returns the degree of each rank.
func (c Classes) Expand() []uint32 {
	degrees := make([]uint32, c.Nodes())
	rest := degrees
	for _, class := range c {
		for i := range rest[:class.Nodes] {
			rest[i] = uint32(class.Degree)
		}
		rest = rest[class.Nodes:]
	}
	return degrees
}

// Search returns the index of the first class of at least a degree, and
// whether it has exactly that degree.
func (c Classes) Search(degree int) (int, bool) {
	return slices.BinarySearchFunc(c, degree, func(class query.Degree, degree int) int {
		return cmp.Compare(class.Degree, degree)
	})
}
