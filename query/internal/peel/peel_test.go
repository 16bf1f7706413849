package peel

import (
	"context"
	"errors"
	"flag"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func init() {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "60")
}

func expectBruteForce(t storetest.Failer, g *store.Graph, budgets ...int64) {
	t.Helper()
	for _, side := range store.Sides() {
		expect(t, g, bruteTips(g, side), tipRoutes(side)...)
	}
	expect(t, g, bruteWings(g), wingRoutes(budgets...)...)
}

func graphWhere(lefts, rights int, joined func(u, v int) bool) *store.Graph {
	var edges []store.Edge
	for u := range lefts {
		for v := range rights {
			if joined(u, v) {
				edges = append(edges, store.Edge{Left: uint32(u), Right: uint32(v)})
			}
		}
	}
	return storetest.Numbered(lefts, rights, edges)
}

// drawGraph draws a small graph and copies its nodes, so that both sides have twins.
func drawGraph(t *rapid.T) *store.Graph {
	const kinds = 12
	joined := rapid.SliceOfN(rapid.Bool(), kinds*kinds, kinds*kinds).Draw(t, "joined")
	lefts := rapid.SliceOfN(rapid.IntRange(0, kinds-1), 4, 16).Draw(t, "lefts")
	rights := rapid.SliceOfN(rapid.IntRange(0, kinds-1), 4, 16).Draw(t, "rights")
	return graphWhere(len(lefts), len(rights), func(u, v int) bool { return joined[lefts[u]*kinds+rights[v]] })
}

func TestEveryRouteEqualsBruteForceWithTwins(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		expectBruteForce(t, drawGraph(t), rapid.Int64Range(0, 1500).Draw(t, "budget"))
	})
}

func TestEveryRouteEqualsBruteForceWithHubs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(5, 40)
		g := storetest.Random(rapid.Uint64().Draw(t, "seed"), size.Draw(t, "lefts"), size.Draw(t, "rights"), 200)
		expectBruteForce(t, g, rapid.Int64Range(100, 3000).Draw(t, "budget"))
	})
}

func TestSpecialGraphs(t *testing.T) {
	for name, g := range map[string]*store.Graph{
		"no nodes":       storetest.Numbered(0, 0, nil),
		"one side empty": storetest.Numbered(3, 0, nil),
		"no edges":       storetest.Numbered(3, 4, nil),
		"one edge":       storetest.Complete(1, 1),
		"left star":      storetest.Complete(1, 40),
		"right star":     storetest.Complete(40, 1),
		"one butterfly":  storetest.Complete(2, 2),
		"complete":       storetest.Complete(7, 9),
		"isolated nodes": graphWhere(15, 15, func(u, v int) bool { return u%3 == 1 && v%4 == 2 }),
		"band":           graphWhere(30, 30, func(u, v int) bool { return u <= v && v < u+4 }),
		"nested rows":    graphWhere(12, 12, func(u, v int) bool { return v <= u }),
		"two-sided hubs": graphWhere(70, 80, func(u, v int) bool { return u < 2 || v < 2 || u == v }),
	} {
		t.Run(name, func(t *testing.T) { expectBruteForce(t, g, 0, 500) })
	}
}

// routesForHubs leaves out the route that would list a hub's pairs of neighbours.
func routesForHubs() []route {
	return slices.DeleteFunc(tipRoutes(store.Left), func(r route) bool { return strings.HasSuffix(r.name, "by pairs") })
}

// In K(a, b) a left node is in (a-1)·b(b-1)/2 butterflies, and an edge in (a-1)(b-1).
func TestTipsPass32Bits(t *testing.T) {
	const a, b = 3, 100_000
	g := storetest.Complete(a, b)
	expect(t, g, slices.Repeat([]uint64{(a - 1) * b * (b - 1) / 2}, a), routesForHubs()...)
	expect(t, g, slices.Repeat([]uint64{(b - 1) * a * (a - 1) / 2}, b), tipRoutes(store.Right)[0])
	expect(t, g, slices.Repeat([]uint64{(a - 1) * (b - 1)}, a*b), wingRoutes()[0])
}

// Left node u is joined to the first degrees[u] right nodes. Once the first is
// peeled, the others keep more butterflies than it had.
func TestLossesPass32Bits(t *testing.T) {
	degrees := []int{100_000, 150_000, 150_000}
	g := graphWhere(len(degrees), slices.Max(degrees), func(u, v int) bool { return v < degrees[u] })
	want := []uint64{100_000 * 99_999, 150_000 * 149_999 / 2, 150_000 * 149_999 / 2}
	expect(t, g, want, routesForHubs()...)
}

func TestThreadsChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	g := storetest.Random(1, 300, 500, 4000)
	for _, routes := range [][]route{tipRoutes(store.Left), tipRoutes(store.Right), wingRoutes(60_000)} {
		runtime.GOMAXPROCS(1)
		want := storetest.Must(routes[0].run(t.Context(), g))
		runtime.GOMAXPROCS(5)
		expect(t, g, want, routes...)
	}
}

func TestProgressRisesToItsTotal(t *testing.T) {
	g := storetest.Random(2, 60, 80, 600)
	for _, r := range allRoutes(3000) {
		var reports []int64
		var whole int64
		ctx := storetest.OnProgress(t.Context(), func(phase string, done, total int64) {
			if phase == "peeling" {
				reports, whole = append(reports, done), total
			}
		})
		storetest.Must(r.run(ctx, g))
		if len(reports) < 10 || !slices.IsSorted(reports) || reports[len(reports)-1] != whole {
			t.Errorf("%s: progress went %v of %d", r.name, reports, whole)
		}
	}
}

func TestCancellingAtAnyPointStopsEveryRoute(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2)) // each worker looks at the context
	g := storetest.Random(3, 40, 50, 700)
	for _, r := range allRoutes(8000) {
		for checks := int64(0); ; checks += 1 + checks/100 {
			ctx := storetest.CancelAfter(t.Context(), checks)
			numbers, err := r.run(ctx, g)
			late := -ctx.ChecksLeft.Load()
			if late <= 0 {
				storetest.Check(t, err)
				break
			}
			if numbers != nil || !errors.Is(err, context.Canceled) {
				t.Fatalf("%s, cancelled at check %d: got %v and error %v", r.name, checks, numbers, err)
			}
			// Each remaining loop of a step looks once, and does no work.
			if late > 30 {
				t.Fatalf("%s, cancelled at check %d: went on for %d more checks", r.name, checks, late)
			}
		}
	}
}

func TestOnlyTheSlowerRouteGivesNotice(t *testing.T) {
	g := storetest.Random(4, 30, 30, 200)
	for budget, slower := range map[int64]bool{500: true, 1 << 20: false} {
		notices := new(storetest.Notices)
		wings, err := widen(wingsWithin(store.WithObserver(t.Context(), notices), g, budget))
		storetest.Check(t, err)
		if !slices.Equal(wings, bruteWings(g)) || notices.Mention("slower route") != slower {
			t.Errorf("within %d words: got %v and notices %q", budget, wings, notices)
		}
	}
}

func TestIndexOfAllEdgesStaysWithinItsBound(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		ctx := t.Context()
		s := storetest.Must(inButterflies(ctx, drawGraph(rt)))
		merged, _, err := s.mergeTwins(ctx)
		storetest.Check(rt, err)
		for _, s := range []*subgraph{s, merged} {
			r := storetest.Must(newRankedGraph(ctx, s))
			all := slices.Repeat([]bool{true}, s.numEdges())
			bound := wordsAtMost(ctx, r, all)
			if _, needed := buildIndex(ctx, r, all, make([]uint32, bound)); needed > bound {
				rt.Fatalf("the index needs %d words, and its bound is %d", needed, bound)
			}
		}
	})
}

func TestIndexBudget(t *testing.T) {
	const mebibyte = 1 << 20
	for _, c := range []struct {
		name         string
		limit, edges int64
		bytes        int64
	}{
		{"half of ample memory", 8000 * mebibyte, mebibyte, 4000 * mebibyte},
		{"what the graph leaves", 2000 * mebibyte, 10 * mebibyte, 720 * mebibyte},
		{"an eighth at least", 800 * mebibyte, 10 * mebibyte, 100 * mebibyte},
		{"what links can address", 1 << 40, mebibyte, (1<<32 - 1) * wordBytes},
	} {
		if got := wordBytes * indexBudget(c.limit, int(c.edges)); got != c.bytes {
			t.Errorf("%s: got %d bytes, want %d", c.name, got, c.bytes)
		}
	}
}
