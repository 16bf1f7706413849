package query

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// BenchmarkBesidePeers times a measure in bgq and then in another library, each with the
// graph in memory. BGQ_PYTHON needs leidenalg and bicm besides the usual packages.
func BenchmarkBesidePeers(b *testing.B) {
	all := []string{"condmat", "citeulike-a", "threads-ask-ubuntu", "walmart-trips", "congress-bills", "tags-math-sx"}
	for _, job := range []struct {
		measure string
		graphs  []string
	}{
		{"modularity", all}, {"singular_value", all}, {"diameter", all[:2]}, {"mean_distance", all[:2]},
		{"clustering", all[:1]}, {"redundancy", all[:1]}, {"birank", all[:1]}, {"assortativity", all[:1]}, {"backbone", all[:1]},
	} {
		for _, graph := range job.graphs {
			b.Run(job.measure+"/"+graph, func(b *testing.B) { timeBesidePeer(b, job.measure, graph) })
		}
	}
}

func timeBesidePeer(b *testing.B, measure, graph string) {
	python, g, file := storetest.FindPython(b), storetest.Public(b, graph), filepath.Join(b.TempDir(), "g.tsv")
	check(b, os.WriteFile(file, storetest.Gunzip(b, storetest.Data(b, "graphs/"+graph+".tsv.gz")), 0o600))
	var value float64
	for b.Loop() {
		value = 0
		if measure == "backbone" {
			value = float64(len(slices.Collect(storetest.Must(Backbone(b.Context(), g, store.Left, BackboneOptions{})))))
			continue
		}
		for _, x := range slices.DeleteFunc(inMemory(g, measure), math.IsNaN) {
			value += x
		}
	}
	var peer struct{ Seconds, Value float64 }
	python.Run(&peer, "testdata/peer_times.py", measure, file)
	b.ReportMetric(peer.Seconds, "peer-s")
	b.ReportMetric(peer.Seconds/(b.Elapsed().Seconds()/float64(b.N)), "times-as-fast")
	b.ReportMetric(value, "value")
	b.ReportMetric(peer.Value, "peer-value")
}
