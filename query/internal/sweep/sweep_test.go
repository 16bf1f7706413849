package sweep

import (
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestCountEqualsBruteForce(t *testing.T) {
	for seed := range 200 {
		g := storetest.Random(uint64(seed), 1+seed%37, 1+seed%53, 3*seed)
		offsets, neighbors := g.Adjacency(store.Left)
		got, err := Count(t.Context(), Graph{offsets, neighbors, g.Degrees(store.Right)}, func(_, _ int64) {})
		storetest.Check(t, err)
		if want := storetest.Butterflies(g); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
