package query

import (
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/store"
)

// A Link joins two nodes of one side that have neighbours in common.
type Link struct {
	Source, Target string  // labels
	Shared         int     // their common neighbours
	Jaccard        float64 // Shared over the neighbours of either
	Overlap        float64 // Shared over the smaller degree
	Newman         float64 // the sum of 1/(degree − 1) over the common neighbours
}

func weighLink(shared, degree, otherDegree uint32, newman float64) Link {
	return Link{Shared: int(shared), Jaccard: jaccard(int(shared), int(degree), int(otherDegree)),
		Overlap: float64(shared) / float64(min(degree, otherDegree)), Newman: newman}
}

// Project yields the one-mode projection of a graph onto a side, each pair once.
// Its memory follows the graph, not the links, which one hub can make quadratic.
func Project(g *store.Graph, side store.Side) iter.Seq[Link] {
	return func(yield func(Link) bool) {
		type weights struct {
			shared, degree uint32 // side by side, since targets lie all over memory
			newman         float64
		}
		labels, sums := g.Labels(side), large.Make[weights](g.NumNodes(side))
		for node, degree := range g.Degrees(side) {
			sums[node].degree = degree
		}
		var targets []uint32
		for source := range uint32(len(sums)) {
			label, own := labels.Label(source), g.Neighbors(side, source)
			targets = targets[:0]
			for _, middle := range own {
				others := g.Neighbors(side.Other(), middle)
				at, _ := slices.BinarySearch(others, source)
				share := 1 / float64(len(others)-1)
				for _, target := range others[at+1:] {
					if sums[target].shared == 0 {
						targets = append(targets, target)
					}
					sums[target].shared++
					sums[target].newman += share
				}
			}
			slices.Sort(targets)
			for _, target := range targets {
				w := sums[target]
				sums[target] = weights{degree: w.degree}
				link := weighLink(w.shared, uint32(len(own)), w.degree, w.newman)
				link.Source, link.Target = label, labels.Label(target)
				if !yield(link) {
					return
				}
			}
		}
	}
}

// MaxLinks returns a bound on the links that Project yields, from the degrees alone.
func MaxLinks(g *store.Graph, side store.Side) uint64 {
	var links uint64
	for _, degree := range g.Degrees(side.Other()) {
		links += pairsOf(uint64(degree))
	}
	return min(links, pairsOf(uint64(g.NumNodes(side))))
}

func pairsOf(n uint64) uint64 { return n * (n - 1) / 2 }

// inBoth yields the nodes that are in two ascending lists.
func inBoth(a, b []uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		short, long := a, b
		if len(short) > len(long) {
			short, long = long, short
		}
		for _, node := range short {
			at, found := slices.BinarySearch(long, node)
			if found && !yield(node) {
				return
			}
			long = long[at:]
		}
	}
}
