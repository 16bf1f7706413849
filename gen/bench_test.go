package gen

import (
	"flag"
	"fmt"
	"testing"

	"github.com/bgq/bgq/store/storetest"
)

var benchEdges = flag.Int("edges", 1_400_000, "about how many edges the benchmarks' source has")

// benchCatalog stores a counted source with a node for every three edges.
func benchCatalog(b *testing.B) *testCatalog {
	db := newTestCatalog(b, storetest.Random(1, *benchEdges/11, *benchEdges*3/11, *benchEdges))
	db.summary("source")
	return db
}

func BenchmarkDraw(b *testing.B) {
	profile := storetest.Must(ProfileOf(benchCatalog(b).summary("source")))
	for _, model := range []Model{ChungLu, BTER, Shuffle} {
		b.Run(string(model), func(b *testing.B) {
			for b.Loop() {
				storetest.Must(Draw(b.Context(), profile, Options{Model: model}))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*profile.edges()), "ns/edge")
		})
	}
}

func BenchmarkGenerate(b *testing.B) {
	db := benchCatalog(b)
	for _, model := range []Model{ChungLu, BTER} {
		b.Run(string(model), func(b *testing.B) {
			for b.Loop() {
				storetest.Must(Generate(db.ctx, db.engine, "source", "twin", Options{Model: model, Replace: true}))
			}
		})
	}
}

// BenchmarkRegenerate is to be read beside BenchmarkGenerate.
func BenchmarkRegenerate(b *testing.B) {
	for _, model := range []Model{ChungLu, BTER} {
		for _, added := range []int{100, *benchEdges / 100} {
			b.Run(fmt.Sprint(model, "/", added, "_added"), func(b *testing.B) {
				db, changed := benchCatalog(b), 0
				storetest.Must(Generate(db.ctx, db.engine, "source", "twin", Options{Model: model}))
				for seed := uint64(0); b.Loop(); seed++ {
					b.StopTimer()
					db.update("source", nil, randomEdges(seed, db.info("source").Nodes, added))
					b.StartTimer()
					row := db.regenerate("twin", RegenOptions{})
					changed += row.Added + row.Removed
				}
				b.ReportMetric(float64(changed)/float64(b.N), "changed/op")
			})
		}
	}
}

func BenchmarkTrialsOnCondMat(b *testing.B) {
	source := summarize(storetest.Public(b, "condmat"))
	for b.Loop() {
		storetest.Must(Trials(b.Context(), source, 100, Options{Model: BTER}))
	}
}
