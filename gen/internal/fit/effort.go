// Effort is counted in work, never in seconds, so that a seed fixes the graph
// on any machine. A unit is about one entry of a list read in order.

package fit

const (
	// visitCost is the work of turning to another node's list, mostly a cache miss.
	visitCost    = 24
	proposalCost = 16 * visitCost
	// edgeCost is the work for each edge of building a graph and summing it up.
	edgeCost = 150
)

// budget is the work that a fit may do. It rises steeply with the edges to a
// plateau that a person will wait for, and past that only as tuning needs.
func budget(edges int, effort float64) int64 {
	const least, perEdge, plateau, perEdgeBeyond = 1e8, 5e4, 1e10, 2.5e3
	work := max(min(least+perEdge*float64(edges), plateau), perEdgeBeyond*float64(edges))
	return int64(max(1, min(work*effort, 1<<62)))
}

const (
	phase       = "fitting"
	reportEvery = 1024 // swaps tried
)

func (f *fitter) report() { f.observer.Progress(phase, min(f.work, f.budget), f.budget) }
