package fit

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// checkRepair changes 1% of a source, half by removing and half by adding, three times over.
func checkRepair(t *testing.T, source *store.Graph) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 0))
	left, right := source.NumNodes(store.Left), source.NumNodes(store.Right)
	current, edges := draw(t, profile(t, source), Options{}).Edges, slices.Collect(source.Edges())
	for seed := range uint64(3) {
		for range len(edges) / 200 {
			edges[random.IntN(len(edges))] = store.Edge{Left: random.Uint32N(uint32(left)), Right: random.Uint32N(uint32(right))}
		}
		target := profile(t, storetest.Numbered(left, right, edges))
		result, err := Repair(t.Context(), current, target, Options{Seed: seed})
		storetest.Check(t, err)
		mustMatch(t, target, result)
		if n := changes(current, result.Edges); n > len(current)/10 {
			t.Errorf("repair %d changed %d of %d edges", seed, n, len(current))
		}
		current = result.Edges
	}
}

func TestRepairFollowsASmallChange(t *testing.T) { checkRepair(t, communities()) }

func TestRepairLeavesAFittingGraphAlone(t *testing.T) {
	source := communities()
	edges := slices.Collect(source.Edges())
	result, err := Repair(t.Context(), edges, profile(t, source), Options{})
	storetest.Check(t, err)
	if !slices.Equal(result.Edges, edges) {
		t.Errorf("%d edges changed", changes(edges, result.Edges))
	}
}

func TestRepairRemovesAnEdgeThatServesBothEnds(t *testing.T) {
	current := slices.Collect(storetest.Complete(8, 8).Edges())
	degrees := [2][]uint32{{8, 8, 7, 8, 8, 8, 8, 8}, {8, 8, 8, 8, 8, 7, 8, 8}}
	g := newGraph(degrees)
	storetest.Check(t, g.keepEdges(t.Context(), current, rand.New(rand.NewPCG(1, 0))))
	mustHave(t, degrees, g.edges())
}

func TestRepairRefusesAnEdgeOutsideTheTarget(t *testing.T) {
	if _, err := Repair(t.Context(), []store.Edge{{Left: 0, Right: 1}}, Target{Degrees: [2][]uint32{{1}, {1}}}, Options{}); err == nil {
		t.Error("the edge was accepted")
	}
}
