package chunglu

import (
	"math"
	"testing"

	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestASamplerDrawsInProportionToWeight(t *testing.T) {
	weights, names := []uint32{0, 1, 700, 3, 3, 0, 40, 1, 252}, []uint32{8, 7, 6, 5, 4, 3, 2, 1, 0}
	random, drawn := rng.Seed(1).Stream(), make([]uint32, 1_000_000)
	newSampler(weights, names).fill(&random, drawn)
	counts := make([]float64, len(names))
	for _, node := range drawn {
		counts[node]++
	}
	for i, weight := range weights {
		if got, want := counts[names[i]], 1000*float64(weight); math.Abs(got-want) > 4*math.Sqrt(want) {
			t.Errorf("weight %d was drawn %v times, want about %v", weight, got, want)
		}
	}
}

func TestTheLeftSumIsTheNumberOfDraws(t *testing.T) {
	for _, c := range []struct {
		weights [2][]uint32
		want    int
	}{{[2][]uint32{{3, 4}, {1}}, 7}, {[2][]uint32{{3, 4}, {0}}, 0}, {[2][]uint32{{0}, {5}}, 0}, {[2][]uint32{}, 0}} {
		if pairs, err := Draw(t.Context(), 1, c.weights, [2][]uint32{}, Whole); err != nil || len(pairs) != c.want {
			t.Errorf("%v: got %d pairs and %v, want %d", c.weights, len(pairs), err, c.want)
		}
	}
}

func TestAfterFollowEveryPairHasItsNewChance(t *testing.T) {
	// Intensities from 0 to about 8, which rise and fall on both sides.
	a, b := [2][]uint32{{30, 10, 4, 0, 6}, {14, 14, 10, 8, 4, 0}}, [2][]uint32{{12, 22, 4, 20, 6}, {14, 5, 25, 8, 0, 12}}
	for _, c := range [][2]Intensities{{NewIntensities(a, 50), NewIntensities(b, 64)}, {NewIntensities(b, 64), NewIntensities(a, 50)}} {
		from, to := c[0], c[1]
		const trials = 4000
		seen := map[store.Edge]float64{}
		for seed := range rng.Seed(trials) {
			random := seed.Sub(100).Stream()
			var edges []store.Edge
			for e := range storetest.Complete(5, 6).Edges() {
				if random.Float() < from.Chance(e) {
					edges = append(edges, e)
				}
			}
			g := storetest.Numbered(5, 6, edges)
			change, err := Follow(t.Context(), seed, g, from, to)
			storetest.Check(t, err)
			change = change.Exact(g)
			g, err = g.Apply(store.Patch{Remove: change.Remove, Add: change.Add})
			storetest.Check(t, err)
			for e := range g.Edges() {
				seen[e]++
			}
		}
		for e := range storetest.Complete(5, 6).Edges() {
			if got, want := seen[e]/trials, to.Chance(e); math.Abs(got-want) > 0.03 || want == 0 && got > 0 {
				t.Errorf("%v is an edge with probability %.3f, want %.3f", e, got, want)
			}
		}
	}
}
