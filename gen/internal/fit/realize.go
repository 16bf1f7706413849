// Whether any simple graph has given degrees, and one that does. The first is
// asked before any work starts; the second is the guide that completes a graph
// when random moves cannot.

package fit

import (
	"cmp"
	"slices"
	"sort"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// Realize returns some simple graph with these degrees, always the same one,
// or an error that says why there is none.
func Realize(degrees [2][]uint32) ([]store.Edge, error) {
	if err := checkDegrees(degrees, 8); err != nil {
		return nil, err
	}
	return realize(degrees), nil
}

// checkDegrees refuses degrees that no simple graph has, and those whose edges
// would not fit in memory at so many bytes each.
func checkDegrees(byNode [2][]uint32, bytesPerEdge int64) error {
	var classes [2]degrees.Classes
	for _, s := range store.Sides() {
		sorted := slices.Clone(byNode[s])
		slices.Sort(sorted)
		for i, degree := range sorted {
			if i == 0 || degree != sorted[i-1] {
				classes[s] = append(classes[s], query.Degree{Side: s, Degree: int(degree)})
			}
			classes[s][len(classes[s])-1].Nodes++
		}
	}
	if err := degrees.Check(classes); err != nil {
		return err
	}
	edges := sum(byNode[store.Left])
	return store.CheckSize(int64(len(byNode[store.Left])), int64(len(byNode[store.Right])), edges, edges*bytesPerEdge)
}

func sum(degrees []uint32) int64 {
	var total int64
	for _, degree := range degrees {
		total += int64(degree)
	}
	return total
}

// An openNode is a node and the number of edges that it still needs.
type openNode struct{ node, lacks uint32 }

// realize joins each left node in turn to the right nodes that lack most,
// which succeeds whenever any graph has the degrees (Ryser's construction).
// If none has, it leaves out the edges for which no node is left.
func realize(degrees [2][]uint32) []store.Edge {
	open := make([]openNode, len(degrees[store.Right]))
	for node, degree := range degrees[store.Right] {
		open[node] = openNode{uint32(node), degree}
	}
	slices.SortFunc(open, func(a, b openNode) int { return cmp.Or(cmp.Compare(b.lacks, a.lacks), cmp.Compare(a.node, b.node)) })
	edges := make([]store.Edge, 0, sum(degrees[store.Left]))
	for u, degree := range degrees[store.Left] {
		degree = min(degree, uint32(sort.Search(len(open), func(i int) bool { return open[i].lacks == 0 })))
		if degree == 0 {
			continue
		}
		// Of the nodes tied for last place take the hindmost, so that open stays sorted.
		least := open[degree-1].lacks
		tied := sort.Search(int(degree), func(i int) bool { return open[i].lacks <= least })
		end := sort.Search(len(open), func(i int) bool { return open[i].lacks < least })
		for _, taken := range [2][]openNode{open[:tied], open[end-(int(degree)-tied) : end]} {
			for i := range taken {
				taken[i].lacks--
				edges = append(edges, store.Edge{Left: uint32(u), Right: taken[i].node})
			}
		}
	}
	return edges
}
