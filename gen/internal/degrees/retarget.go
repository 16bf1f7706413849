package degrees

import "slices"

// Gone stands where a node or its degree would, for a node that is no more.
const Gone = ^uint32(0)

// Retarget returns new degrees that make up the classes and differ from the
// current ones in as few nodes as can be. Nodes that are needed come after the
// current ones; those that are not have the degree Gone.
func Retarget(current []uint32, classes Classes) []uint32 {
	target := slices.Clone(current)
	groups := Group(current)
	var spareNodes, spareDegrees []uint32 // nodes and degrees that are left over, by ascending degree
	for degree := range max(groups.Keys(), classes.Max()+1) {
		nodes, want := groups.Of(degree), 0
		if len(classes) > 0 && classes[0].Degree == degree {
			want, classes = classes[0].Nodes, classes[1:]
		}
		spareNodes = append(spareNodes, nodes[min(want, len(nodes)):]...)
		for range want - len(nodes) {
			spareDegrees = append(spareDegrees, uint32(degree))
		}
	}
	// Paired from the top, the nodes that come or go have the lowest degrees.
	for _, node := range slices.Backward(spareNodes) {
		target[node] = Gone
		if len(spareDegrees) > 0 {
			last := len(spareDegrees) - 1
			target[node], spareDegrees = spareDegrees[last], spareDegrees[:last]
		}
	}
	return append(target, spareDegrees...)
}

// Moved sums the changes in degree between two lists of nodes. Those past the
// end of from had none.
func Moved(from, to [2][]uint32) (ends int) {
	for side := range to {
		for node, degree := range to[side] {
			change := int(degree)
			if node < len(from[side]) {
				change -= int(from[side][node])
			}
			ends += max(change, -change)
		}
	}
	return ends
}

// Renumbered moves each node's degree to its new number, and drops it if that is Gone.
func Renumbered(degrees, numbers []uint32) []uint32 {
	moved, nodes := make([]uint32, len(degrees)), 0
	for node, number := range numbers {
		if number != Gone {
			moved[number] = degrees[node]
			nodes++
		}
	}
	return moved[:nodes]
}
