package report

import (
	"cmp"
	"context"
	"slices"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/cmd/bgq/internal/listing"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

const (
	listLength = 10
	// At a lower degree than usualMinDegree, a butterfly or two make a coefficient of 1.
	// It is the lower end of a bin, so that a summary tells whether any edge reaches it.
	usualMinDegree = 4
	// lowestMinDegree is reached by every node of a butterfly.
	lowestMinDegree = 2
)

// cohesiveLists hold the most cohesive nodes and edges of a graph.
type cohesiveLists struct {
	Graph figure.Graph
	Sides [2]string
	Nodes [2]ranking[query.Node] // by side
	Edges ranking[query.Edge]
}

// A ranking holds the rows of highest metamorphosis, and then of most butterflies,
// among those that lie in a butterfly and have no degree below MinDegree.
type ranking[Row any] struct {
	MinDegree int
	Rows      []Row
}

func rankCohesive(ctx context.Context, counts *query.Counts, g figure.Graph) (c *cohesiveLists, err error) {
	c = &cohesiveLists{Graph: g, Sides: figure.SideNames(g)}
	for _, side := range store.Sides() {
		c.Nodes[side], err = rankNodes(ctx, counts, g.Summary, side)
		if err != nil {
			return nil, err
		}
	}
	c.Edges, err = rankEdges(ctx, counts, g.Summary)
	return c, err
}

// minDegreeFor returns the usual least degree, unless none of a summary's rows reaches it.
func minDegreeFor[Row any](rows []Row, reaches func(Row) bool) int {
	if slices.ContainsFunc(rows, reaches) {
		return usualMinDegree
	}
	return lowestMinDegree
}

func rankNodes(ctx context.Context, counts *query.Counts, summary *query.Summary, side store.Side) (ranking[query.Node], error) {
	minDegree := minDegreeFor(summary.Degrees, func(d query.Degree) bool {
		return d.Side == side && d.Degree >= usualMinDegree && d.Metamorphosis > 0
	})
	rows, err := listing.Top(ctx, counts.Nodes(side), listLength,
		func(n query.Node) bool { return n.Butterflies > 0 && n.Degree >= minDegree },
		func(a, b query.Node) int {
			return cmp.Or(cmp.Compare(b.Metamorphosis, a.Metamorphosis), cmp.Compare(b.Butterflies, a.Butterflies))
		})
	return ranking[query.Node]{minDegree, rows}, err
}

func rankEdges(ctx context.Context, counts *query.Counts, summary *query.Summary) (ranking[query.Edge], error) {
	minDegree := minDegreeFor(summary.Cells, func(c query.Cell) bool {
		return min(c.LeftDegree, c.RightDegree) >= usualMinDegree && c.Butterflies > 0
	})
	rows, err := listing.Top(ctx, counts.Edges(), listLength,
		func(e query.Edge) bool { return e.Butterflies > 0 && min(e.LeftDegree, e.RightDegree) >= minDegree },
		func(a, b query.Edge) int {
			return cmp.Or(cmp.Compare(b.Metamorphosis(), a.Metamorphosis()), cmp.Compare(b.Butterflies, a.Butterflies))
		})
	return ranking[query.Edge]{minDegree, rows}, err
}
