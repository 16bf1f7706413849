package sweep

import (
	"testing"

	"github.com/bgq/bgq/store/storetest"
)

// BenchmarkCount times the sweep as planned, on graphs that take each route.
// Add -tags purego for the portable kernel, and -cpu 1,2 for threads.
func BenchmarkCount(b *testing.B) {
	for _, shape := range []struct {
		name               string
		left, right, draws int
	}{
		{"small", 17_000, 22_000, 60_000},
		{"sparse", 200_000, 500_000, 1_500_000},
		{"left-hubs", 2_000, 800_000, 3_000_000},
		{"right-hubs", 800_000, 2_000, 2_000_000},
		{"skewed", 100_000, 100_000, 4_000_000},
		{"dense", 3_000, 30_000, 5_000_000},
	} {
		b.Run(shape.name, func(b *testing.B) {
			g := inputOf(storetest.Random(1, shape.left, shape.right, shape.draws))
			b.ReportAllocs()
			for b.Loop() {
				_, err := Count(b.Context(), g, quietly)
				storetest.Check(b, err)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(g.Neighbors)), "ns/edge")
		})
	}
}
