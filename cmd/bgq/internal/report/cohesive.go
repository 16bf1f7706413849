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
	listed = 10
	// At a lower degree than usualFloor, a butterfly or two make a coefficient of 1.
	// It is the lower end of a bin, so that a summary tells whether any edge reaches it.
	usualFloor = 4
	// lowestFloor is reached by every node of a butterfly.
	lowestFloor = 2
)

// A cohesive lists the most cohesive nodes and edges of a graph.
type cohesive struct {
	Graph figure.Graph
	Sides [2]string
	Nodes [2]ranking[query.Node] // by side
	Edges ranking[query.Edge]
}

// A ranking holds the rows of highest metamorphosis, and then of most butterflies,
// among those that lie in a butterfly and have no degree below Floor.
type ranking[Row any] struct {
	Floor int
	Rows  []Row
}

// rank returns the graph's present revision with the lists, so that the page is of one.
func rank(ctx context.Context, engine *query.Engine, g figure.Graph) (cohesive, error) {
	counts, info, err := engine.Counts(ctx, g.Info.Name)
	if err != nil {
		return cohesive{}, err
	}
	if info.Version != g.Info.Version {
		g = figure.Graph{Info: info, Summary: counts.Summary()}
	}
	c := cohesive{Graph: g, Sides: figure.SideNames(g)}
	for _, side := range store.Sides() {
		if c.Nodes[side], err = rankNodes(ctx, counts, g.Summary, side); err != nil {
			return cohesive{}, err
		}
	}
	c.Edges, err = rankEdges(ctx, counts, g.Summary)
	return c, err
}

// floorFor returns the usual floor, unless none of a summary's rows reaches it.
func floorFor[Row any](rows []Row, reaches func(Row) bool) int {
	if slices.ContainsFunc(rows, reaches) {
		return usualFloor
	}
	return lowestFloor
}

func rankNodes(ctx context.Context, counts *query.Counts, summary *query.Summary, side store.Side) (ranking[query.Node], error) {
	floor := floorFor(summary.Degrees, func(d query.Degree) bool {
		return d.Side == side && d.Degree >= usualFloor && d.Metamorphosis > 0
	})
	rows, err := listing.Top(ctx, counts.Nodes(side), listed,
		func(n query.Node) bool { return n.Butterflies > 0 && n.Degree >= floor },
		func(a, b query.Node) int {
			return cmp.Or(cmp.Compare(b.Metamorphosis, a.Metamorphosis), cmp.Compare(b.Butterflies, a.Butterflies))
		})
	return ranking[query.Node]{floor, rows}, err
}

func rankEdges(ctx context.Context, counts *query.Counts, summary *query.Summary) (ranking[query.Edge], error) {
	floor := floorFor(summary.Cells, func(c query.Cell) bool {
		return min(c.LeftDegree, c.RightDegree) >= usualFloor && c.Butterflies > 0
	})
	rows, err := listing.Top(ctx, counts.Edges(), listed,
		func(e query.Edge) bool { return e.Butterflies > 0 && min(e.LeftDegree, e.RightDegree) >= floor },
		func(a, b query.Edge) int {
			return cmp.Or(cmp.Compare(b.Metamorphosis(), a.Metamorphosis()), cmp.Compare(b.Butterflies, a.Butterflies))
		})
	return ranking[query.Edge]{floor, rows}, err
}
