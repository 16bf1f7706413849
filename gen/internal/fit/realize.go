// Whether any simple graph has given degrees, and one that does. The first is
// asked before any work starts; the second is the guide that completes a graph
// when random moves cannot.

package fit

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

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

// checkDegrees refuses degrees that no simple graph has, by the Gale-Ryser
// theorem, and those whose edges would not fit in memory at so many bytes each.
func checkDegrees(degrees [2][]uint32, bytesPerEdge int64) error {
	const refusal = "no simple graph has these degrees: "
	for _, s := range sides {
		others := len(degrees[s.Other()])
		if len(degrees[s]) > 0 && int64(slices.Max(degrees[s])) > int64(others) {
			return fmt.Errorf(refusal+"a %v node has degree %d, but there are only %d %v nodes",
				s, slices.Max(degrees[s]), others, s.Other())
		}
	}
	left, right := degrees[store.Left], degrees[store.Right]
	edges := sum(left)
	if edges != sum(right) {
		return fmt.Errorf(refusal+"they add up to %d on the left and %d on the right", edges, sum(right))
	}
	// The k highest left nodes can have at most min(degree, k) edges from each right node.
	rightsOfDegree := make([]uint32, len(left)+1)
	for _, degree := range right {
		rightsOfDegree[degree]++
	}
	sorted := slices.Clone(left)
	slices.Sort(sorted)
	slices.Reverse(sorted)
	var need, room int64
	above := int64(len(right))
	for k, degree := range sorted {
		above -= int64(rightsOfDegree[k])
		need, room = need+int64(degree), room+above
		if need > room {
			return fmt.Errorf(refusal+"the highest %d on the left need %d edges, and the right nodes can give them only %d",
				k+1, need, room)
		}
	}
	return store.CheckSize(int64(len(left)), int64(len(right)), edges, edges*bytesPerEdge)
}

func sum(degrees []uint32) int64 {
	var total int64
	for _, degree := range degrees {
		total += int64(degree)
	}
	return total
}

// An opening is a node and the number of edges that it still needs.
type opening struct{ node, lacks uint32 }

// realize joins each left node in turn to the right nodes that lack most,
// which succeeds whenever any graph has the degrees (Ryser's construction).
func realize(degrees [2][]uint32) []store.Edge {
	open := make([]opening, len(degrees[store.Right]))
	for node, degree := range degrees[store.Right] {
		open[node] = opening{uint32(node), degree}
	}
	slices.SortFunc(open, func(a, b opening) int { return cmp.Or(cmp.Compare(b.lacks, a.lacks), cmp.Compare(a.node, b.node)) })
	edges := make([]store.Edge, 0, sum(degrees[store.Left]))
	for u, degree := range degrees[store.Left] {
		if degree == 0 {
			continue
		}
		// Of the nodes tied for last place take the hindmost, so that open stays sorted.
		least := open[degree-1].lacks
		tied := sort.Search(int(degree), func(i int) bool { return open[i].lacks <= least })
		end := sort.Search(len(open), func(i int) bool { return open[i].lacks < least })
		for _, taken := range [2][]opening{open[:tied], open[end-(int(degree)-tied) : end]} {
			for i := range taken {
				taken[i].lacks--
				edges = append(edges, store.Edge{Left: uint32(u), Right: taken[i].node})
			}
		}
	}
	return edges
}
