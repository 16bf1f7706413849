package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// These benchmarks time whole processes, as a user meets them.

// sizes runs a benchmark on stored graphs "g" of a hundredfold range of sizes.
func sizes(b *testing.B, run func(b *testing.B, f folder, g *store.Graph)) {
	for _, draws := range []int{100_000, 1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(draws), func(b *testing.B) {
			f, g := newFolder(b), storetest.Random(1, draws/20, draws/10, draws)
			f.writeGraph("g.tsv", g)
			f.bgq("import g g.tsv")
			run(b, f, g)
		})
	}
}

// repeat runs the lines of a setup once, and then times a line.
func repeat(line string, setup ...string) func(*testing.B, folder, *store.Graph) {
	return func(b *testing.B, f folder, g *store.Graph) {
		for _, line := range setup {
			f.bgq(line)
		}
		for b.Loop() {
			f.bgq(line)
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*g.NumEdges()), "ns/edge")
	}
}

func BenchmarkImport(b *testing.B) {
	sizes(b, func(b *testing.B, f folder, g *store.Graph) {
		for b.Loop() {
			check(b, os.Remove(f.catalog().Path()))
			f.bgq("import g g.tsv")
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*g.NumEdges()), "ns/edge")
	})
}

func BenchmarkRecount(b *testing.B) { sizes(b, repeat("stats g --recount")) }

func BenchmarkTopEdges(b *testing.B) {
	sizes(b, repeat("edges g --sort butterflies:desc --limit 10", "stats g"))
}

func BenchmarkGenerate(b *testing.B) {
	sizes(b, repeat("generate g twin --seed 1 --replace", "stats g"))
}

func BenchmarkPointQuery(b *testing.B) {
	sizes(b, func(b *testing.B, f folder, g *store.Graph) {
		edges, random := slices.Collect(g.Edges()), rand.New(rand.NewPCG(1, 1))
		for b.Loop() {
			e := edges[random.IntN(len(edges))]
			f.bgq(fmt.Sprintf("edges g --left %d --right %d --engine bitmap", e.Left+1, e.Right+1))
		}
	})
}

// BenchmarkUpdate adds 100 random edges to a counted graph.
func BenchmarkUpdate(b *testing.B) {
	sizes(b, func(b *testing.B, f folder, g *store.Graph) {
		f.bgq("stats g")
		random := rand.New(rand.NewPCG(1, 1))
		for b.Loop() {
			var edges strings.Builder
			for range 100 {
				fmt.Fprintln(&edges, 1+random.IntN(g.NumNodes(store.Left)), 1+random.IntN(g.NumNodes(store.Right)))
			}
			f.write("more.txt", []byte(edges.String()))
			f.bgq("update g --add more.txt")
		}
	})
}

// BenchmarkShell asks for 10,000 nodes, drawn in proportion to degree, by bitmap.
func BenchmarkShell(b *testing.B) {
	for name, graph := range map[string]func(*testing.B) *store.Graph{
		"synthetic":   func(*testing.B) *store.Graph { return storetest.Random(1, 5000, 15_000, 250_000) },
		"citeulike-a": func(b *testing.B) *store.Graph { return storetest.Public(b, "citeulike-a") },
	} {
		for _, cache := range []string{"0", "256MiB"} {
			b.Run(name+"/cache="+cache, func(b *testing.B) {
				f, g, random := newFolder(b), graph(b), rand.New(rand.NewPCG(1, 1))
				f.writeGraph("g.tsv", g)
				f.bgq("import g g.tsv")
				var script strings.Builder
				edges := slices.Collect(g.Edges())
				for range 10_000 {
					e, side := edges[random.IntN(len(edges))], store.Side(random.IntN(2))
					fmt.Fprintf(&script, "nodes g --engine bitmap --%v %s\n", side, g.Labels(side).Label([]uint32{e.Left, e.Right}[side]))
				}
				for b.Loop() {
					if _, stderr, code := f.try(script.String(), "shell", "--cache", cache); code != 0 {
						b.Fatal(stderr)
					}
				}
			})
		}
	}
}
