package query

import (
	"math/bits"

	"github.com/bgq/bgq/store"
)

// An Edge holds the measures of one edge.
type Edge struct {
	Left, Right             string // labels
	LeftDegree, RightDegree int
	Butterflies             uint64 // four-cycles through the edge
}

// Caterpillars is the number of paths of three edges with this one in the middle.
func (e Edge) Caterpillars() uint64 {
	return caterpillars(uint32(e.LeftDegree), uint32(e.RightDegree))
}

// Metamorphosis is the share of the edge's caterpillars that close into
// butterflies, or 0 if it has none.
func (e Edge) Metamorphosis() float64 {
	return ratio(e.Butterflies, caterpillars(uint32(e.LeftDegree), uint32(e.RightDegree)))
}

// A Node holds the measures of one node.
type Node struct {
	Side          store.Side
	Label         string
	Degree        int
	Caterpillars  uint64  // the sum over its edges
	Butterflies   uint64  // half the sum over its edges
	Metamorphosis float64 // the mean over its edges, or 0 if it has none
}

// A Degree holds the measures of the nodes of one side that have one degree.
type Degree struct {
	Side          store.Side
	Degree        int
	Nodes         int
	Metamorphosis float64 // the mean over those nodes
}

// Stats holds the measures of a whole graph.
type Stats struct {
	LeftNodes, RightNodes, Edges int
	Caterpillars, Butterflies    uint64
}

// Metamorphosis is the share of the graph's caterpillars that close into
// butterflies, or 0 if it has none. Each butterfly closes four.
func (s Stats) Metamorphosis() float64 { return ratio(4*s.Butterflies, s.Caterpillars) }

func caterpillars(leftDegree, rightDegree uint32) uint64 {
	return uint64(leftDegree-1) * uint64(rightDegree-1)
}

func ratio(part, whole uint64) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// A fixedSum is a sum of coefficients in units of 2^-62. Integer sums do not
// depend on the order of their terms and can be taken apart again, so threads
// and updates leave no trace in a mean.
type fixedSum struct{ high, low uint64 }

const fixedOne = 1 << 62

// coefficient returns an edge's metamorphosis as a term of a fixed sum.
func coefficient(butterflies uint32, caterpillars uint64) fixedSum {
	return fixedSum{low: uint64(int64(ratio(uint64(butterflies), caterpillars) * fixedOne))}
}

func (f *fixedSum) add(g fixedSum) {
	var carry uint64
	f.low, carry = bits.Add64(f.low, g.low, 0)
	f.high += g.high + carry
}

func (f *fixedSum) subtract(g fixedSum) {
	var borrow uint64
	f.low, borrow = bits.Sub64(f.low, g.low, 0)
	f.high -= g.high + borrow
}

// mean divides the sum by its number of terms; the mean of none is 0.
func (f fixedSum) mean(terms uint64) float64 {
	if terms <= f.high {
		return 0
	}
	quotient, _ := bits.Div64(f.high, f.low, terms)
	return float64(quotient) / fixedOne
}

// An edgeSum adds up the measures of a set of edges.
type edgeSum struct {
	edges, caterpillars, butterflies uint64
	metamorphosis                    fixedSum
}

// oneEdge returns the sum over a single edge.
func oneEdge(degree, otherDegree, butterflies uint32) edgeSum {
	paths := caterpillars(degree, otherDegree)
	return edgeSum{1, paths, uint64(butterflies), coefficient(butterflies, paths)}
}

func (s *edgeSum) add(t edgeSum) {
	s.edges += t.edges
	s.caterpillars += t.caterpillars
	s.butterflies += t.butterflies
	s.metamorphosis.add(t.metamorphosis)
}

func (s *edgeSum) subtract(t edgeSum) {
	s.edges -= t.edges
	s.caterpillars -= t.caterpillars
	s.butterflies -= t.butterflies
	s.metamorphosis.subtract(t.metamorphosis)
}

// node returns the measures of the node whose edges were summed.
func (s edgeSum) node(side store.Side, label string) Node {
	return Node{side, label, int(s.edges), s.caterpillars, s.nodeButterflies(), s.meanMetamorphosis()}
}

// nodeButterflies halves the sum, since a butterfly has two edges at each of its nodes.
func (s *edgeSum) nodeButterflies() uint64 { return s.butterflies / 2 }

func (s *edgeSum) meanMetamorphosis() float64 { return s.metamorphosis.mean(s.edges) }
