package query

import "github.com/bgq/bgq/store"

// Estimates of work, in nanoseconds. They only have to be right within a small
// factor, and they depend on the graph alone, never on the machine or the clock.
const (
	fetchCost        = 1200 // find, verify and parse one bitmap
	intersectionCost = 40   // start one intersection
	stepCost         = 30   // one operation on a map
	wedgeCost        = 5    // one step of a pairs.Walker, and what a measure then does
	productCost      = 2    // one edge of sumOverNeighbors
	fixedCost        = 3_000_000
)

// loadCost is the work of loading a graph with its saved counts.
func loadCost(info store.Info) int {
	return fixedCost + 8*info.Edges + 30*(info.Nodes[store.Left]+info.Nodes[store.Right])
}

// sweepCost is the work of counting a sparse graph. A dense one takes a few times
// more, so the planner errs towards a sweep, whose counts are saved.
func sweepCost(info store.Info) int { return loadCost(info) + 50*info.Edges }

// scanCost is the work that a bitmap of some degree adds to an intersection. It
// turns into a bitset once it holds a sixteenth of the nodes.
func scanCost(degree uint32, nodes int) int { return 2 * min(int(degree), 1+nodes/16) }
