package query

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestProjectAndSimilarEqualBruteForce(t *testing.T) {
	g := storetest.Random(4, 25, 30, 150)
	engine := engineWith(t, g)
	for _, side := range store.Sides() {
		var links []Link
		for a := range uint32(g.NumNodes(side)) {
			var similar []Similarity
			for b := range uint32(g.NumNodes(side)) {
				mine, theirs := g.Neighbors(side, a), g.Neighbors(side, b)
				common := slices.DeleteFunc(slices.Clone(mine), func(n uint32) bool { return !slices.Contains(theirs, n) })
				if a == b || len(common) == 0 {
					continue
				}
				shared, either := float64(len(common)), float64(len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(mine, theirs))))))
				link := Link{g.Labels(side).Label(a), g.Labels(side).Label(b), len(common), shared / either, shared / float64(min(len(mine), len(theirs))), 0}
				for _, n := range common {
					link.Newman += 1 / float64(len(g.Neighbors(side.Other(), n))-1)
				}
				if a < b {
					links = append(links, link)
				}
				similar = append(similar, Similarity{link.Target, len(theirs), len(common), link.Jaccard, shared / math.Sqrt(float64(len(mine)*len(theirs)))})
			}
			slices.SortStableFunc(similar, func(x, y Similarity) int { return cmp.Or(y.Shared-x.Shared, cmp.Compare(y.Jaccard, x.Jaccard)) })
			got, err := engine.Similar(t.Context(), "g", side, g.Labels(side).Label(a))
			check(t, err)
			expect(t, "similar", got, similar, equal)
		}
		expect(t, "links", slices.Collect(Project(g, side)), links, equal)
		if bound := MaxLinks(g, side); bound < uint64(len(links)) {
			t.Errorf("the bound %d is below the %d links", bound, len(links))
		}
	}
}

func TestSubgraphKeepsMatchingEdgesAndTheirNodes(t *testing.T) {
	g := storetest.Random(6, 40, 40, 120)
	var strong [][2]string
	for _, e := range truthOf(g).edges {
		if e.Butterflies > 1 {
			strong = append(strong, [2]string{e.Left, e.Right})
		}
	}
	counts, err := Count(t.Context(), g)
	check(t, err)
	got, err := counts.Subgraph(t.Context(), func(e Edge) (bool, error) { return e.Butterflies > 1, nil })
	check(t, err)
	expect(t, "subgraph", storetest.Describe(got), storetest.Describe(storetest.GraphOf(strong)), equal)
}

func TestBinsAndErrors(t *testing.T) {
	source := &Summary{Stats: Stats{LeftNodes: 9, RightNodes: 1}, Degrees: []Degree{
		{store.Left, 0, 1, 0}, {store.Left, 2, 4, 0.5}, {store.Left, 3, 2, 0.25}, {store.Left, 9, 2, 1}, {store.Right, 1, 1, 0}}}
	expect(t, "bins", source.Bins(), []Bin{
		{store.Left, 1, 0, 0}, {store.Left, 2, 3, 0.375}, {store.Left, 4, 0, 0}, {store.Left, 8, 0.25, 0.125}, {store.Right, 1, 1, 0}}, equal)
	other := &Summary{Degrees: []Degree{{store.Left, 2, 9, 0.5}, {store.Right, 4, 1, 1}}}
	expect(t, "errors", []float64{other.CurveError(source), other.DegreeError(source), source.CurveError(source)},
		[]float64{(0.125 + 0.125 + 0.25) / 0.5, (1 + 5 + 2 + 2 + 1 + 1) / 20.0, 0}, near)
	if empty := new(Summary); !math.IsNaN(source.CurveError(empty)) || !math.IsNaN(source.DegreeError(empty)) {
		t.Error("an error against an empty source has a value")
	}
}
