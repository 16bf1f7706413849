package formats_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

func benchmarkRead(b *testing.B, content []byte, from string) {
	b.ReportAllocs()
	b.SetBytes(int64(len(content)))
	for b.Loop() {
		_, err := formats.Read(b.Context(), options{Format: from}, formats.Input{Reader: bytes.NewReader(content)})
		storetest.Check(b, err)
	}
}

// BenchmarkGrowth reads each format at two sizes, one ten times the other.
func BenchmarkGrowth(b *testing.B) {
	for _, r := range sampleWriters(b) {
		for _, edges := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", r.name, edges), func(b *testing.B) {
				right := edges / 20
				if r.name == "matrix" {
					right = 100 // so that its cells grow as its edges do
				}
				var content bytes.Buffer
				r.render(&content, withoutIsolated(edges/10, right))
				benchmarkRead(b, content.Bytes(), r.from)
			})
		}
	}
}

// BenchmarkUnsorted reads plain lists in random order, with repeats.
func BenchmarkUnsorted(b *testing.B) {
	for _, form := range [][2]string{{"ids", "%d\t%d\n"}, {"words", "user%d\titem%d\n"}} {
		b.Run(form[0], func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 0))
			var content []byte
			for range 2_000_000 {
				content = fmt.Appendf(content, form[1], random.IntN(200_000), random.IntN(50_000))
			}
			benchmarkRead(b, content, "")
		})
	}
}
