package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

var check = storetest.Check

// storeAndMeasure stores graphs and measures them, in the order of their names.
func storeAndMeasure(t *testing.T, graphs map[string]*store.Graph) (*query.Engine, []figure.Graph) {
	engine := query.NewEngine(storetest.Catalog(t, graphs), 0)
	t.Cleanup(engine.Close)
	var figureGraphs []figure.Graph
	for _, name := range slices.Sorted(maps.Keys(graphs)) {
		summary, info, err := engine.Summary(t.Context(), name)
		check(t, err)
		figureGraphs = append(figureGraphs, figure.Graph{Info: info, Summary: summary})
	}
	return engine, figureGraphs
}

func pageOf(t *testing.T, graphs map[string]*store.Graph) *Page {
	engine, figureGraphs := storeAndMeasure(t, graphs)
	page, err := New(t.Context(), engine, figureGraphs)
	check(t, err)
	return page
}

func render(t *testing.T, page *Page) string {
	var file bytes.Buffer
	check(t, page.Write(&file))
	return file.String()
}

// blocks returns a graph of separate complete blocks, each with so many nodes a side.
func blocks(sizes ...uint32) *store.Graph {
	var edges []store.Edge
	var first uint32
	for _, n := range sizes {
		for i := range n * n {
			edges = append(edges, store.Edge{Left: first + i/n, Right: first + i%n})
		}
		first += n
	}
	return storetest.Numbered(int(first), int(first), edges)
}

func TestTheOverviewIsTrue(t *testing.T) {
	version := store.Version{ID: 1, Revision: 2}
	graph := func(name string, edges int, caterpillars, butterflies uint64) figure.Graph {
		s := &query.Summary{Stats: query.Stats{Edges: edges, Caterpillars: caterpillars, Butterflies: butterflies}}
		s.Degrees = []query.Degree{{Degree: 2, Nodes: 1, Metamorphosis: s.Metamorphosis()}}
		return figure.Graph{Info: store.Info{Name: name, Version: version}, Summary: s}
	}
	drawn := func(butterflies uint64, recipe store.Recipe) figure.Graph {
		g := graph("r", 9, 400, butterflies)
		g.Info.Recipe = &recipe
		return g
	}
	source, cl := graph("g", 9, 400, 20), store.Recipe{Source: version, Model: "cl"}
	edited := drawn(2, cl)
	edited.Info.Edited = true
	const noBaseline = "butterflies. The curve error of r is 0.900"
	for _, c := range []struct {
		want   string
		graphs []figure.Graph
	}{
		{"g has no edges", []figure.Graph{graph("g", 0, 0, 0), source}},
		{"g has no path of three edges", []figure.Graph{graph("g", 5, 0, 0)}},
		{"g has no butterflies", []figure.Graph{graph("g", 3, 1, 0), source}},
		{"In g, all of", []figure.Graph{graph("g", 4, 4, 1)}},
		{"In g, over 99.9% of", []figure.Graph{graph("g", 9, 400_001, 100_000)}},
		{"In g, under 0.001% of", []figure.Graph{graph("g", 9, 1e12, 1)}},
		{"In g, 20% of", []figure.Graph{source}},
		{"That is 10 times the share in r,", []figure.Graph{source, drawn(2, cl)}},
		{"about the same share as in r,", []figure.Graph{source, drawn(21, cl)}},
		{"less than the share in r,", []figure.Graph{source, drawn(100, cl)}},
		{"None do in r,", []figure.Graph{source, drawn(0, cl)}},
		{noBaseline, []figure.Graph{source, edited}},
		{noBaseline, []figure.Graph{source, drawn(2, store.Recipe{Source: version, Model: "bter"})}},
		{noBaseline, []figure.Graph{source, drawn(2, store.Recipe{Source: version, Model: "cl", Scale: 2})}},
		{noBaseline, []figure.Graph{source, drawn(2, store.Recipe{Source: store.Version{ID: 1, Revision: 1}, Model: "cl"})}},
		{"more closely than near, with a curve error of 0.100", []figure.Graph{source, graph("far", 9, 400, 1), graph("near", 9, 400, 22)}},
	} {
		got := overview(c.graphs)
		if !strings.Contains(got, c.want) {
			t.Errorf("%q does not say %q", got, c.want)
		}
	}
}

func TestCohesionPassesOverLowDegreesUnlessThereAreNoOthers(t *testing.T) {
	for _, c := range []struct {
		sizes        []uint32
		minDegree    int
		degrees      []int
		edgesDegrees int
	}{
		{[]uint32{2, 2, 4, 3, 5, 1}, 4, []int{5, 5, 5, 5, 5, 4, 4, 4, 4}, 5},
		{[]uint32{1, 2, 3, 3}, 2, []int{3, 3, 3, 3, 3, 3, 2, 2}, 3},
	} {
		got := pageOf(t, map[string]*store.Graph{"g": blocks(c.sizes...)}).Cohesive[0]
		for _, nodes := range got.Nodes {
			if nodes.MinDegree != c.minDegree || !slices.EqualFunc(nodes.Rows, c.degrees, func(n query.Node, d int) bool { return n.Degree == d }) {
				t.Errorf("blocks %v list %+v", c.sizes, nodes)
			}
		}
		edges := got.Edges
		if edges.MinDegree != c.minDegree || len(edges.Rows) != listLength || edges.Rows[listLength-1].LeftDegree != c.edgesDegrees {
			t.Errorf("blocks %v list %+v", c.sizes, edges)
		}
	}
}

func TestTheListedEdgesHaveTheHighestMetamorphosis(t *testing.T) {
	g := storetest.Random(1, 40, 50, 500)
	var want []float64
	lefts, rights, butterflies := g.Degrees(store.Left), g.Degrees(store.Right), storetest.Butterflies(g)
	for i, e := range slices.Collect(g.Edges()) {
		l, r := lefts[e.Left], rights[e.Right]
		if min(l, r) >= 4 {
			want = append(want, float64(butterflies[i])/float64((l-1)*(r-1)))
		}
	}
	slices.Sort(want)
	slices.Reverse(want)
	got := pageOf(t, map[string]*store.Graph{"g": g}).Cohesive[0].Edges.Rows
	if !slices.EqualFunc(got, want[:listLength], func(e query.Edge, x float64) bool { return e.Metamorphosis() == x }) {
		t.Errorf("got %v, want %v", got, want[:listLength])
	}
}

func TestTheLargestCommunitiesAreListedForEveryGraph(t *testing.T) {
	page := pageOf(t, map[string]*store.Graph{
		"blocks":   blocks(2, 6, 1, 4, 3, 5, 7),
		"isolated": storetest.Numbered(4, 4, []store.Edge{{Left: 2, Right: 1}}),
	})
	for i, want := range [][]int{{49, 36, 25, 16, 9}, {1}} {
		got := page.Communities[i].Largest
		if !slices.EqualFunc(got, want, func(c query.Community, edges int) bool { return c.Edges == edges }) {
			t.Errorf("graph %d lists %+v, want edges %v", i, got, want)
		}
	}
}

func TestHeadingsStartWithACapital(t *testing.T) {
	text := render(t, pageOf(t, map[string]*store.Graph{"A": blocks(2, 4), "B": blocks(3)}))
	for _, heading := range regexp.MustCompile(`<(h[123]|th|caption|figcaption)( [^>]*)?>(<bdi>)?[a-z].*`).FindAllString(text, -1) {
		t.Error(heading)
	}
	if asHeading("miRNA") != "miRNA" || asHeading("élèves") != "Élèves" {
		t.Errorf("sides are headed %s and %s", asHeading("miRNA"), asHeading("élèves"))
	}
}

func TestCommunitiesOfALaterRevisionRenewTheRest(t *testing.T) {
	// The first graph has no butterfly to rank, so only its communities show the change.
	engine, graphs := storeAndMeasure(t, map[string]*store.Graph{"g": blocks(1)})
	_, err := engine.Catalog().Put(t.Context(), "g", blocks(3), store.PutOptions{Replace: true})
	check(t, err)
	page, err := New(t.Context(), engine, graphs)
	check(t, err)
	if page.First.Summary.Edges != 9 || page.Communities[0].Largest[0].Edges != 9 || page.Cohesive[0].Edges.Rows[0].Left != "1" {
		t.Errorf("the page has %d edges, and communities %+v", page.First.Summary.Edges, page.Communities[0].Largest)
	}
}

func TestAPageIsOfOneRevisionAndCanBeCancelled(t *testing.T) {
	engine, graphs := storeAndMeasure(t, map[string]*store.Graph{"g": blocks(2)})
	_, err := engine.Catalog().Put(t.Context(), "g", blocks(3), store.PutOptions{Replace: true})
	check(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	page, err := New(ctx, engine, graphs)
	check(t, err)
	if page.First.Summary.Edges != 9 || len(page.Cohesive[0].Edges.Rows) != 9 {
		t.Errorf("the page has %d edges and lists %v", page.First.Summary.Edges, page.Cohesive[0].Edges.Rows)
	}
	cancel()
	if _, err := New(ctx, engine, graphs); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAPageStaysSmallWithAllPossibleBins(t *testing.T) {
	engine, graphs := storeAndMeasure(t, map[string]*store.Graph{"a": blocks(9), "b": blocks(9), "c": blocks(9), "d": blocks(9)})
	for _, g := range graphs {
		g.Summary.Degrees = nil
		for i := range 62 {
			g.Summary.Degrees = append(g.Summary.Degrees, query.Degree{Side: store.Side(i / 31), Degree: 1 << (i % 31), Nodes: 1e8, Metamorphosis: 0.1})
		}
	}
	page, err := New(t.Context(), engine, graphs)
	check(t, err)
	text := render(t, page)
	if len(text) > 150_000 || !strings.Contains(text, "1,073,741,824") {
		t.Errorf("the page has %d bytes, or lacks the last bin", len(text))
	}
}

func TestNumbers(t *testing.T) {
	got := fmt.Sprint([]string{formatCount(math.MaxUint64), formatReal(math.NaN()), formatReal(0), formatReal(1), formatReal(0.99999), formatReal(0.22822),
		formatReal(375.9), formatReal(999.7), formatReal(12345.6), formatReal(0.0000123)})
	want := "[18,446,744,073,709,551,615 – 0 1 1.00 0.228 376 1,000 12,346 1.23e-05]"
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
