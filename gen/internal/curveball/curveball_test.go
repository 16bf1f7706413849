package curveball

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// graphsWith lists, as bit masks of cells, every graph with the given degrees.
func graphsWith(lefts, rights []int) (graphs []uint64) {
	if len(lefts) == 0 {
		if slices.Max(rights) == 0 && slices.Min(rights) == 0 {
			return []uint64{0}
		}
		return nil
	}
	for row := range uint64(1) << len(rights) {
		if bits.OnesCount64(row) != lefts[0] {
			continue
		}
		rest := slices.Clone(rights)
		for right := range rest {
			rest[right] -= int(row >> right & 1)
		}
		for _, others := range graphsWith(lefts[1:], rest) {
			graphs = append(graphs, others<<len(rights)|row)
		}
	}
	return graphs
}

func TestEveryGraphIsEquallyLikely(t *testing.T) {
	for _, c := range [][2][]int{
		{{2, 2, 1, 1}, {2, 2, 1, 1}},
		{{3, 2, 1}, {2, 1, 1, 1, 1}},
		{{2, 1, 1, 1, 1}, {3, 2, 1}},
		{{5, 2, 1, 1}, {3, 2, 2, 1, 1}}, // a hub with nothing to trade
	} {
		graphs, width := graphsWith(c[0], c[1]), len(c[1])
		var start []store.Edge
		for cell := range 64 {
			if graphs[0]>>cell&1 == 1 {
				start = append(start, store.Edge{Left: uint32(cell / width), Right: uint32(cell % width)})
			}
		}
		const each = 25
		seen := map[uint64]float64{}
		for seed := range each * len(graphs) {
			edges, graph := slices.Clone(start), uint64(0)
			storetest.Check(t, Shuffle(t.Context(), rng.Seed(seed), edges, [2]int{len(c[0]), width}, Rounds(len(edges))))
			for _, e := range edges {
				graph |= 1 << (int(e.Left)*width + int(e.Right))
			}
			seen[graph]++
			if !slices.Contains(graphs, graph) {
				t.Fatalf("%v: drew %b, which has other degrees", c, graph)
			}
		}
		chiSquared, freedom := 0.0, float64(len(graphs)-1)
		for _, graph := range graphs {
			chiSquared += (seen[graph] - each) * (seen[graph] - each) / each
		}
		if limit := freedom + 4*math.Sqrt(2*freedom); chiSquared > limit {
			t.Errorf("%v: chi-squared is %.1f over %d graphs, want at most %.1f", c, chiSquared, len(graphs), limit)
		}
	}
}

func TestHubsForgetTheStart(t *testing.T) {
	g := storetest.Random(1, 5000, 8000, 60_000)
	degrees := [2][]uint32{g.Degrees(store.Left), g.Degrees(store.Right)}
	edges, err := fit.Realize(degrees)
	storetest.Check(t, err)
	// Caterpillars show whether high degrees are joined to each other.
	after := func(rounds int) (caterpillars float64) {
		storetest.Check(t, Shuffle(t.Context(), rng.Seed(rounds), edges, [2]int{5000, 8000}, rounds))
		for _, e := range edges {
			caterpillars += float64(degrees[store.Left][e.Left]-1) * float64(degrees[store.Right][e.Right]-1)
		}
		return caterpillars
	}
	start, shuffled, settled := after(0), after(Rounds(len(edges))), after(5*Rounds(len(edges)))
	if math.Abs(shuffled/settled-1) > 0.02 || math.Abs(start/settled-1) < 0.2 {
		t.Errorf("caterpillars go from %v to %v, and to %v in the long run", start, shuffled, settled)
	}
}
