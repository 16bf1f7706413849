package query

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

var check = storetest.Check

func TestMain(m *testing.M) {
	if flag.Set("rapid.seed", "1") != nil || flag.Set("rapid.checks", "40") != nil {
		os.Exit(2)
	}
	os.Exit(m.Run())
}

// engineWith returns an engine on a catalog that holds g as "g".
func engineWith(t testing.TB, g *store.Graph) *Engine {
	engine := NewEngine(storetest.Catalog(t, map[string]*store.Graph{"g": g}), 1<<20)
	t.Cleanup(engine.Close)
	return engine
}

func drawGraph(t *rapid.T) *store.Graph {
	return storetest.Random(rapid.Uint64().Draw(t, "seed"),
		rapid.IntRange(1, 20).Draw(t, "left"), rapid.IntRange(1, 20).Draw(t, "right"), rapid.IntRange(0, 120).Draw(t, "draws"))
}

// truth holds measures worked out from the definitions.
type truth struct {
	edges   []Edge
	nodes   []Node
	degrees []Degree
	stats   Stats
}

func truthOf(g *store.Graph) truth {
	counts := storetest.Butterflies(g)
	want := truth{stats: Stats{LeftNodes: g.NumNodes(store.Left), RightNodes: g.NumNodes(store.Right), Edges: g.NumEdges()}}
	for e := range g.Edges() {
		edge := Edge{g.Labels(store.Left).Label(e.Left), g.Labels(store.Right).Label(e.Right),
			len(g.Neighbors(store.Left, e.Left)), len(g.Neighbors(store.Right, e.Right)), uint64(counts[len(want.edges)])}
		want.edges = append(want.edges, edge)
		want.stats.Butterflies += edge.Butterflies
		want.stats.Caterpillars += uint64((edge.LeftDegree - 1) * (edge.RightDegree - 1))
	}
	want.stats.Butterflies /= 4
	for _, side := range store.Sides() {
		byDegree := make([]Degree, g.NumNodes(side.Other())+1)
		for number := range uint32(g.NumNodes(side)) {
			n := Node{Side: side, Label: g.Labels(side).Label(number), Degree: len(g.Neighbors(side, number))}
			for _, e := range want.edgesOf(side, n.Label) {
				paths := (e.LeftDegree - 1) * (e.RightDegree - 1)
				n.Butterflies += e.Butterflies
				n.Caterpillars += uint64(paths)
				n.Metamorphosis += float64(e.Butterflies) / float64(max(paths, 1)) / float64(n.Degree)
			}
			n.Butterflies /= 2
			want.nodes = append(want.nodes, n)
			byDegree[n.Degree].Nodes++
			byDegree[n.Degree].Metamorphosis += n.Metamorphosis
		}
		for degree, d := range byDegree {
			if d.Nodes > 0 {
				want.degrees = append(want.degrees, Degree{side, degree, d.Nodes, d.Metamorphosis / float64(d.Nodes)})
			}
		}
	}
	return want
}

func (want truth) edgesOf(side store.Side, label string) []Edge {
	return slices.DeleteFunc(slices.Clone(want.edges), func(e Edge) bool { return [2]string{e.Left, e.Right}[side] != label })
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12 }

func sameNode(a, b Node) bool {
	ok := near(a.Metamorphosis, b.Metamorphosis)
	a.Metamorphosis = b.Metamorphosis
	return ok && a == b
}

func sameDegree(a, b Degree) bool {
	return a.Side == b.Side && a.Degree == b.Degree && a.Nodes == b.Nodes && near(a.Metamorphosis, b.Metamorphosis)
}

func expect[T any](t storetest.Failer, what string, got, want []T, same func(a, b T) bool) {
	t.Helper()
	if !slices.EqualFunc(got, want, same) {
		t.Fatal(fmt.Sprintf("%s:\n got %v\nwant %v", what, got, want))
	}
}

func equal[T comparable](a, b T) bool { return a == b }

// checkAll asks every kind of query about "g" and compares the answers with the truth.
func checkAll(t storetest.Failer, engine *Engine, want truth, options ...Option) {
	t.Helper()
	ctx := context.Background()
	for _, edge := range want.edges {
		got, err := engine.Edge(ctx, "g", edge.Left, edge.Right, options...)
		check(t, err)
		expect(t, "edge", []Edge{got}, []Edge{edge}, equal)
	}
	var labels [2][]string
	for _, n := range want.nodes {
		labels[n.Side] = append(labels[n.Side], n.Label)
		edges, err := engine.EdgesOf(ctx, "g", n.Side, n.Label, options...)
		check(t, err)
		expect(t, "edges of a node", edges, want.edgesOf(n.Side, n.Label), equal)
	}
	nodes, err := engine.Nodes(ctx, "g", labels[store.Left], labels[store.Right], options...)
	check(t, err)
	expect(t, "nodes", nodes, want.nodes, sameNode)
	var degrees []Degree
	for _, d := range want.degrees {
		rows, err := engine.Degree(ctx, "g", d.Degree, []store.Side{d.Side}, options...)
		check(t, err)
		degrees = append(degrees, rows...)
	}
	expect(t, "degrees", degrees, want.degrees, sameDegree)

	summary, _, err := engine.Summary(ctx, "g", options...)
	check(t, err)
	expect(t, "stats", []Stats{summary.Stats}, []Stats{want.stats}, equal)
	expect(t, "degrees, to the last bit", summary.Degrees, degrees, equal)
	counts, _, err := engine.Counts(ctx, "g", options...)
	check(t, err)
	for _, edge := range want.edges {
		got, ok := counts.Edge(" "+edge.Left, edge.Right)
		if !ok || got != edge {
			t.Fatal("an edge of the counts is ", got, ", want ", edge)
		}
	}
	for _, n := range nodes {
		got, ok := counts.Node(n.Side, n.Label)
		if !ok || got != n {
			t.Fatal("a node of the counts is ", got, ", want ", n)
		}
	}
	expect(t, "all edges", slices.Collect(counts.Edges()), want.edges, equal)
	expect(t, "all nodes, to the last bit", slices.AppendSeq(slices.Collect(counts.Nodes(store.Left)), counts.Nodes(store.Right)), nodes, equal)
}

func checkEveryMethod(t storetest.Failer, engine *Engine, g *store.Graph) {
	_, err := engine.Catalog().Put(context.Background(), "g", g, store.PutOptions{Replace: true})
	check(t, err)
	want := truthOf(g)
	for _, method := range []Method{Bitmap, Auto, Sweep, Auto} {
		checkAll(t, engine, want, Using(method))
	}
}

func TestEveryMethodEqualsBruteForce(t *testing.T) {
	engine := engineWith(t, storetest.Complete(1, 1))
	for _, g := range []*store.Graph{
		storetest.Numbered(0, 0, nil), storetest.Numbered(3, 2, nil), storetest.Complete(1, 9), storetest.Complete(9, 1),
		storetest.Complete(5, 6), storetest.Complete(2, 150), storetest.Random(1, 300, 12, 500),
	} {
		checkEveryMethod(t, engine, g)
	}
	rapid.Check(t, func(t *rapid.T) { checkEveryMethod(t, engine, drawGraph(t)) })
}

func TestCountsPastThirtyTwoBits(t *testing.T) {
	const degree = 70_000
	stars := []store.Edge{{}}
	for i := uint32(1); i < degree; i++ {
		stars = append(stars, store.Edge{Right: i}, store.Edge{Left: i})
	}
	for _, c := range []struct {
		graph *store.Graph
		stats Stats
		edge  Edge
	}{
		{storetest.Complete(2, 100_000), Stats{2, 100_000, 200_000, 19_999_800_000, 4_999_950_000}, Edge{"1", "1", 100_000, 2, 99_999}},
		{storetest.Numbered(degree, degree, stars), Stats{degree, degree, 2*degree - 1, 4_899_860_001, 0}, Edge{"1", "1", degree, degree, 0}},
	} {
		engine := engineWith(t, c.graph)
		for _, method := range []Method{Bitmap, Sweep, Auto} {
			summary, _, err := engine.Summary(t.Context(), "g", Using(method))
			check(t, err)
			edge, err := engine.Edge(t.Context(), "g", "1", "1", Using(method))
			check(t, err)
			if summary.Stats != c.stats || edge != c.edge || edge.Caterpillars() != uint64(edge.LeftDegree-1)*uint64(edge.RightDegree-1) {
				t.Errorf("%s: got %v and %v, want %v and %v", method, summary.Stats, edge, c.stats, c.edge)
			}
		}
	}
}

func TestPublicGraphs(t *testing.T) {
	table, err := os.ReadFile(storetest.Data(t, "graphs/graphs.tsv"))
	check(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		if testing.Short() && fields[0] != "condmat" {
			continue
		}
		summary, _, err := engineWith(t, storetest.Public(t, fields[0])).Summary(t.Context(), "g")
		check(t, err)
		got := fmt.Sprintf("%d %d %d %d %d %.12g", summary.LeftNodes, summary.RightNodes, summary.Edges,
			summary.Caterpillars, summary.Butterflies, summary.Metamorphosis())
		if want := strings.Join(fields[3:9], " "); got != want {
			t.Errorf("%s: got %s, want %s", fields[0], got, want)
		}
	}
}

func TestCondMatMatchesTheAuthorsDegreewiseValues(t *testing.T) {
	engine := engineWith(t, storetest.Public(t, "condmat"))
	for _, method := range []Method{Bitmap, Sweep} {
		summary, _, err := engine.Summary(t.Context(), "g", Using(method))
		check(t, err)
		for side, name := range []string{"mpd_V.csv", "mpd_E.csv"} {
			text, err := os.ReadFile(storetest.Data(t, "reference/"+name))
			check(t, err)
			var got, want []float64
			for _, field := range strings.Fields(string(text)) {
				value, err := strconv.ParseFloat(field, 64)
				check(t, err)
				got, want = append(got, 0), append(want, value)
			}
			for _, d := range summary.Degrees {
				if d.Side == store.Side(side) {
					got[d.Degree-1] = d.Metamorphosis
				}
			}
			expect(t, name, got, want, near)
		}
	}
}

func TestThreadsLeaveNoTrace(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	g := storetest.Random(3, 9000, 7000, 150_000)
	var summaries []*Summary
	for _, threads := range []int{1, 7} {
		runtime.GOMAXPROCS(threads)
		counts, err := Count(t.Context(), g)
		check(t, err)
		summaries = append(summaries, counts.Summary())
	}
	if !reflect.DeepEqual(summaries[0], summaries[1]) {
		t.Error("the summaries differ")
	}
}

func TestPlanner(t *testing.T) {
	engine := engineWith(t, storetest.Random(1, 20_000, 20_000, 200_000))
	var work Explanation
	ask := func(side store.Side, label string, want Method, loads bool) {
		t.Helper()
		_, err := engine.EdgesOf(t.Context(), "g", side, label, Explain(&work))
		check(t, err)
		if work.Method != want || (work.EdgesLoaded > 0) != loads {
			t.Errorf("%v node %s: %+v, want %s", side, label, work, want)
		}
	}
	ask(store.Left, "19000", Bitmap, false)
	engine.cache.items.Wait()
	ask(store.Left, "19000", Bitmap, false)
	if work.Intersections > 0 || work.BitmapsRead > 0 || work.CacheHits == 0 {
		t.Errorf("a repeated query did work: %+v", work)
	}
	ask(store.Left, "1", Sweep, true)
	ask(store.Left, "1", Saved, false)
	ask(store.Right, "19000", Saved, false)
	_, _, err := engine.Summary(t.Context(), "g", Explain(&work))
	if err != nil || work.Method != Saved || work.EdgesLoaded+work.BitmapsRead > 0 {
		t.Errorf("a second summary: %+v, %v", work, err)
	}
	_, _, err = engine.Summary(t.Context(), "g", Recount(), Explain(&work))
	if err != nil || work.Method != Sweep {
		t.Errorf("a recount: %+v, %v", work, err)
	}
}

func TestCacheKeepsToItsLimit(t *testing.T) {
	const limit = 64 << 10
	engine := NewEngine(engineWith(t, storetest.Random(1, 500, 500, 5000)).Catalog(), limit)
	defer engine.Close()
	var work Explanation
	for label := range 200 {
		_, err := engine.Nodes(t.Context(), "g", []string{strconv.Itoa(label + 1)}, nil, Using(Bitmap), Explain(&work))
		check(t, err)
	}
	engine.cache.items.Wait()
	if held := engine.cache.bytesUsed(); held < limit/2 || held > limit {
		t.Errorf("the cache holds %d bytes of %d", held, limit)
	}
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	g, err := store.GraphOf([2]string{"alpha", "x"}, [2]string{"beta", "y"})
	check(t, err)
	engine := engineWith(t, g)
	for pair, want := range map[[2]string]string{
		{"alpah", "x"}: `did you mean "alpha"`, {"x", "x"}: "a right node has that label", {"alpha", "y"}: "no edge between them",
	} {
		if _, err := engine.Edge(t.Context(), "g", pair[0], pair[1]); !errors.Is(err, store.ErrNotFound) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", pair, err, want)
		}
	}
}

func TestOnlyAMethodThatCountsCanBeAskedFor(t *testing.T) {
	engine := engineWith(t, storetest.Complete(2, 2))
	for _, method := range []Method{Saved, "guess"} {
		if _, _, err := engine.Summary(t.Context(), "g", Using(method)); err == nil {
			t.Errorf("%s was taken", method)
		}
	}
}

func TestAQueryAnswersEvenIfItCannotSave(t *testing.T) {
	catalog := engineWith(t, storetest.Complete(3, 3)).Catalog()
	impatient, notices := NewEngine(store.Open(catalog.Path(), 0), 0), new(storetest.Notices)
	check(t, catalog.View(t.Context(), "g", func(*store.View) error {
		summary, info, err := impatient.Summary(store.WithObserver(t.Context(), notices), "g")
		if err != nil || summary.Butterflies != 9 || info.Counted || !notices.Mention("not saved") {
			t.Errorf("beside a reader: %v, %v, %v", summary, err, notices)
		}
		if _, _, err := impatient.Summary(t.Context(), "g", Recount()); !errors.Is(err, store.ErrLocked) {
			t.Errorf("a recount beside a reader: %v", err)
		}
		return nil
	}))
}
