// Package degrees works on degree sequences: it orders nodes by degree, scales
// a sequence, and moves nodes from one sequence to another.
package degrees

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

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
	degrees := large.Make[uint32](c.Nodes())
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

// Check returns an error that says why, if no simple graph has these degrees. By
// Gale and Ryser, the k highest left degrees must not sum to more than the right
// nodes can give k nodes; it is enough to look at the ends of classes.
func Check(classes [2]Classes) error {
	const refusal = "no simple graph has these degrees: "
	for _, side := range store.Sides() {
		highest, others := classes[side].Max(), classes[side.Other()].Nodes()
		if highest > others {
			return fmt.Errorf(refusal+"a %v node has degree %d, but there are only %d %v nodes", side, highest, others, side.Other())
		}
	}
	left, right := classes[store.Left], classes[store.Right]
	if left.Edges() != right.Edges() {
		return fmt.Errorf(refusal+"they add up to %d on the left and %d on the right", left.Edges(), right.Edges())
	}
	k, need := 0, 0
	whole, capped := 0, right.Nodes() // what the right nodes below k give, and how many others there are
	for _, class := range slices.Backward(left) {
		k += class.Nodes
		need += class.Nodes * class.Degree
		for ; len(right) > 0 && right[0].Degree < k; right = right[1:] {
			whole += right[0].Nodes * right[0].Degree
			capped -= right[0].Nodes
		}
		room := whole + capped*k
		if need > room {
			return fmt.Errorf(refusal+"the highest %d on the left need %d edges, and the right nodes can give them only %d", k, need, room)
		}
	}
	return nil
}
