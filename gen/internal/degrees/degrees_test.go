package degrees

import (
	"cmp"
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/cespare/xxhash/v2"
	"pgregory.net/rapid"

	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func classesOf(side store.Side, degrees []uint32) Classes {
	var rows Classes
	for _, degree := range degrees {
		rows = append(rows, query.Degree{Side: side, Degree: int(degree), Nodes: 1})
	}
	return rows.merged()
}

func TestOrderIsByDegreeAndThenHash(t *testing.T) {
	g := storetest.Random(1, 30_000, 100, 90_000)
	labels, degrees := g.Labels(store.Left), g.Degrees(store.Left)
	order, err := Order(t.Context(), 7, labels, degrees, classesOf(store.Left, degrees))
	storetest.Check(t, err)
	hash := func(node uint32) rng.Seed { return rng.Seed(7).Sub(xxhash.Sum64String(labels.Label(node))) >> 32 }
	want := Group(degrees).Items
	slices.SortFunc(want, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(degrees[a], degrees[b]), cmp.Compare(hash(a), hash(b)), cmp.Compare(labels.Label(a), labels.Label(b)))
	})
	if !slices.Equal(order, want) {
		t.Error("the order is not that of a comparison sort")
	}
}

func TestRetargetChangesTheFewestNodes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list := rapid.SliceOf(rapid.Uint32Max(6))
		current, want := list.Draw(t, "current"), list.Draw(t, "want")
		got := Retarget(current, classesOf(store.Left, want))
		unchanged, possible, rest := 0, 0, slices.Clone(want)
		for node, degree := range current {
			if got[node] == degree {
				unchanged++
			}
			i := slices.Index(rest, degree)
			if i >= 0 {
				possible, rest = possible+1, slices.Delete(rest, i, i+1)
			}
		}
		sorted := slices.Sorted(slices.Values(got))
		slices.Sort(want)
		if len(got) != max(len(current), len(want)) || !slices.Equal(sorted[:len(want)], want) || unchanged != possible {
			t.Fatalf("got %v, with %d nodes unchanged of a possible %d", got, unchanged, possible)
		}
	})
}

func TestEveryScaleGivesDegreesThatAGraphHas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.IntRange(1, 60)
		g := storetest.Random(1, sizes.Draw(t, "lefts"), sizes.Draw(t, "rights"), rapid.IntRange(0, 2000).Draw(t, "draws"))
		k := rapid.SampledFrom([]float64{0.01, 0.1, 0.33, 0.5, 0.9, 1.1, 2, 2.5, 7}).Draw(t, "scale")
		scaled, movedShare := Scale([2]Classes{classesOf(store.Left, g.Degrees(store.Left)), classesOf(store.Right, g.Degrees(store.Right))}, k)
		storetest.Check(t, Check(scaled))
		for _, side := range store.Sides() {
			if got, want := scaled[side].Nodes(), int(math.Round(k*float64(g.NumNodes(side)))); got != want {
				t.Fatalf("got %d %v nodes, want %d", got, side, want)
			}
		}
		if got, want := scaled[store.Left].Edges(), int(math.Round(k*float64(g.NumEdges()))); k >= 2 && got != want || movedShare < 0 || movedShare > 1 {
			t.Fatalf("got %d edges, with a share of %v moved, want %d", got, movedShare, want)
		}
	})
}
