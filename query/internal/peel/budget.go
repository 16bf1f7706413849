package peel

import (
	"math"
	"runtime"
)

const (
	wordBytes = 4
	// bytesPerEdge covers the graph, and all that peeling needs besides an index.
	bytesPerEdge = 128
	// largeEdges is the size from which a subgraph's garbage is worth collecting.
	largeEdges = 1 << 18
)

// indexBudget returns the words that an index may take: what is to spare, within
// an eighth and a half of the memory, and no more than a link can address.
func indexBudget(limit int64, edges int) int64 {
	spare := limit - bytesPerEdge*int64(edges)
	bytes := min(max(spare, limit/8), limit/2)
	return min(bytes/wordBytes, math.MaxUint32)
}

// collectGarbage frees the arrays of the last step, if s makes them large. Left to
// itself the runtime would first let the heap double, which the budget does not allow.
func collectGarbage(s *subgraph) {
	if s.numEdges() >= largeEdges {
		runtime.GC()
	}
}
