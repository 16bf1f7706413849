package sweep

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestEveryPathEqualsBruteForce(t *testing.T) {
	graphs := map[string]*store.Graph{
		"no nodes":       storetest.Numbered(0, 0, nil),
		"one side empty": storetest.Numbered(3, 0, nil),
		"no edges":       storetest.Numbered(3, 4, nil),
		"one edge":       storetest.Complete(1, 1),
		"star":           storetest.Complete(1, 40),
		"complete":       storetest.Complete(7, 9),
		"isolated nodes": graphWhere(30, 30, func(u, v int) bool { return u%3 == 1 && v%4 == 2 }),
		"equal degrees":  graphWhere(300, 300, func(u, v int) bool { return (u+v)%300 < 4 }),
		"two-sided hubs": graphWhere(270, 280, func(u, v int) bool { return u < 2 || v < 2 || u == v }),
	}
	for seed := range 24 {
		graphs[fmt.Sprint("random ", seed)] = storetest.Random(uint64(seed), 1+seed*97%450, 1+seed*61%350, 90*seed)
	}
	for name, g := range graphs {
		random := rand.New(rand.NewPCG(uint64(g.NumEdges()), 0))
		pick := func(choices ...int) int { return choices[random.IntN(len(choices))] }
		for _, g := range []*store.Graph{g, mirrored(g)} {
			input, want := inputOf(g), storetest.Butterflies(g)
			for _, path := range paths("", "L", "R", "LRL", "RRL", "LLLL") {
				p := path.plan(input)
				p.workers, p.grain, p.batch = pick(1, 2, 3, 64), pick(1, 50, p.grain), pick(1, 16, 100, p.batch)
				expect(t, fmt.Sprintf("%s by %v", name, path), input, p, want)
			}
		}
	}
}

// In K(a, b) every edge has (a-1)(b-1) butterflies, and a left pair shares b
// neighbours: the sizes lie on both sides of every counter's width.
func TestCompleteGraphs(t *testing.T) {
	for _, size := range [][2]int{
		{127, 5}, {128, 5}, {129, 5}, {3, 255}, {3, 256}, {3, 257}, {3, 258}, {258, 256}, {300, 513},
		{2, 65535}, {2, 65536}, {3, 65537}, {2, 100000},
	} {
		if testing.Short() && size[0]*size[1] > 100000 {
			continue
		}
		g := storetest.Complete(size[0], size[1])
		want := slices.Repeat([]uint32{uint32((size[0] - 1) * (size[1] - 1))}, g.NumEdges())
		expectOnFastPaths(t, fmt.Sprint("K", size), g, want)
	}
}

func TestJoinedStarsHaveNoButterflies(t *testing.T) {
	const degree = 70000
	edges := make([]store.Edge, 0, 2*degree)
	for leaf := range uint32(degree) {
		edges = append(edges, store.Edge{Right: leaf}, store.Edge{Left: leaf})
	}
	g := storetest.Numbered(degree, degree, edges)
	input, want := inputOf(g), make([]uint32, g.NumEdges())
	expect(t, "as planned", input, planFor(input), want)
	expect(t, "in tiles", input, path{byRank, 0, "LR"}.plan(input), want)
}

// Left node u is joined to the first degrees[u] right nodes, so two share the
// smaller of their degrees, and the planes of one row differ from the next.
func TestPairsOfMixedWidths(t *testing.T) {
	degrees := []int{300, 66000, 2, 255, 70000, 257, 65537, 40, 1, 1000}
	g := graphWhere(len(degrees), slices.Max(degrees), func(u, v int) bool { return v < degrees[u] })
	var want []uint32
	for e := range g.Edges() {
		var butterflies int
		for u, degree := range degrees {
			if u != int(e.Left) && int(e.Right) < degree {
				butterflies += min(degree, degrees[e.Left]) - 1
			}
		}
		want = append(want, uint32(butterflies))
	}
	expectOnFastPaths(t, "nested rows", g, want)
}

// expectOnFastPaths tries the paths that do not walk through the left nodes,
// which may be hubs.
func expectOnFastPaths(t *testing.T, name string, g *store.Graph, want []uint32) {
	t.Helper()
	input := inputOf(g)
	expect(t, name+" as planned", input, planFor(input), want)
	for _, path := range paths("", "LL", "RL") {
		if path.route != fromRight {
			expect(t, fmt.Sprintf("%s by %v", name, path), input, path.plan(input), want)
		}
	}
}

func TestPublicGraphs(t *testing.T) {
	for name, want := range map[string]uint64{"condmat": 70549, "citeulike-a": 13916301} {
		input := inputOf(storetest.Public(t, name))
		counts, err := Count(t.Context(), input, quietly)
		storetest.Check(t, err)
		var corners uint64
		for _, n := range counts {
			corners += uint64(n)
		}
		if corners != 4*want {
			t.Errorf("%s: the counts sum to %d, want 4 times %d", name, corners, want)
		}
		for _, path := range paths("", "LRRL") {
			expect(t, fmt.Sprintf("%s by %v", name, path), input, path.plan(input), counts)
		}
	}
}

func TestThreadsDoNotChangeCounts(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, g := range []*store.Graph{storetest.Random(1, 30000, 50000, 150000), storetest.Random(2, 600, 3000, 150000)} {
		input := inputOf(g)
		plain := path{fromLeft, len(kernels()) - 1, ""}.plan(input)
		plain.workers = 1
		want, err := count(t.Context(), input, plain, quietly)
		storetest.Check(t, err)
		for _, threads := range []int{1, 2, 5, 64} {
			runtime.GOMAXPROCS(threads)
			expect(t, fmt.Sprint(threads, " threads"), input, planFor(input), want)
		}
	}
}

func TestCountsShareTheirInputAndLeaveItAlone(t *testing.T) {
	g := storetest.Random(3, 200, 300, 3000)
	input, want := inputOf(g), storetest.Butterflies(g)
	before := slices.Concat(input.Offsets, input.Neighbors, input.RightDegrees)
	var group sync.WaitGroup
	for _, path := range paths("", "LR") {
		group.Go(func() {
			if got, err := count(t.Context(), input, path.plan(input), quietly); err != nil || !slices.Equal(got, want) {
				t.Errorf("by %v: wrong counts, or error %v", path, err)
			}
		})
	}
	group.Wait()
	if !slices.Equal(before, slices.Concat(input.Offsets, input.Neighbors, input.RightDegrees)) {
		t.Error("the input changed")
	}
}

func TestProgressRisesToItsTotal(t *testing.T) {
	input := inputOf(storetest.Random(4, 400, 500, 3000))
	for _, path := range paths("", "LR") {
		p := path.plan(input)
		p.workers, p.grain = 4, 100
		var reports []int64
		var whole int64
		_, err := count(t.Context(), input, p, func(done, total int64) { reports, whole = append(reports, done), total })
		storetest.Check(t, err)
		if len(reports) < 10 || !slices.IsSorted(reports) || reports[len(reports)-1] != whole {
			t.Errorf("by %v: progress went %v of %d", path, reports, whole)
		}
	}
}

func TestCancellingAtAnyPointStopsTheCount(t *testing.T) {
	input := inputOf(storetest.Random(5, 300, 300, 1500))
	for _, path := range paths("LR") {
		for asks := int64(0); ; asks++ {
			p := path.plan(input)
			p.workers, p.grain, p.batch = 2, 200, 200
			ctx := storetest.CancelAfter(t.Context(), asks)
			counts, err := count(ctx, input, p, quietly)
			late := -ctx.ChecksLeft.Load()
			if late <= 0 {
				storetest.Check(t, err)
				break
			}
			if counts != nil || !errors.Is(err, context.Canceled) {
				t.Fatalf("by %v, cancelled at check %d: got %d counts and error %v", path, asks, len(counts), err)
			}
			// Each remaining step looks once for each worker, and does no work.
			if late > 30 {
				t.Fatalf("by %v, cancelled at check %d: went on for %d more checks", path, asks, late)
			}
		}
	}
}
