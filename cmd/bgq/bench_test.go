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

// forEachSize runs a benchmark on stored graphs "g" of a hundredfold range of sizes.
func forEachSize(b *testing.B, run func(b *testing.B, dir workDir, g *store.Graph)) {
	for _, draws := range []int{100_000, 1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(draws), func(b *testing.B) {
			dir, g := newWorkDir(b), storetest.Random(1, draws/20, draws/10, draws)
			dir.writeGraph("g.tsv", g)
			dir.bgq("import g g.tsv")
			run(b, dir, g)
		})
	}
}

// timeLine runs the lines of a setup once, and then times a line.
func timeLine(line string, setup ...string) func(*testing.B, workDir, *store.Graph) {
	return func(b *testing.B, dir workDir, g *store.Graph) {
		for _, line := range setup {
			dir.bgq(line)
		}
		for b.Loop() {
			dir.bgq(line)
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*g.NumEdges()), "ns/edge")
	}
}

func BenchmarkImport(b *testing.B) {
	forEachSize(b, func(b *testing.B, dir workDir, g *store.Graph) {
		for b.Loop() {
			check(b, os.Remove(dir.catalog().Path()))
			dir.bgq("import g g.tsv")
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*g.NumEdges()), "ns/edge")
	})
}

func BenchmarkRecount(b *testing.B) { forEachSize(b, timeLine("stats g --recount")) }

func BenchmarkTopEdges(b *testing.B) {
	forEachSize(b, timeLine("edges g --sort butterflies:desc --limit 10", "stats g"))
}

func BenchmarkGenerate(b *testing.B) {
	forEachSize(b, timeLine("generate g twin --seed 1 --replace", "stats g"))
}

func BenchmarkPointQuery(b *testing.B) {
	forEachSize(b, func(b *testing.B, dir workDir, g *store.Graph) {
		edges, random := slices.Collect(g.Edges()), rand.New(rand.NewPCG(1, 1))
		for b.Loop() {
			e := edges[random.IntN(len(edges))]
			dir.bgq(fmt.Sprintf("edges g --left %d --right %d --engine bitmap", e.Left+1, e.Right+1))
		}
	})
}

// BenchmarkUpdate adds 100 random edges to a counted graph.
func BenchmarkUpdate(b *testing.B) {
	forEachSize(b, func(b *testing.B, dir workDir, g *store.Graph) {
		dir.bgq("stats g")
		random := rand.New(rand.NewPCG(1, 1))
		for b.Loop() {
			var edges strings.Builder
			for range 100 {
				fmt.Fprintln(&edges, 1+random.IntN(g.NumNodes(store.Left)), 1+random.IntN(g.NumNodes(store.Right)))
			}
			dir.write("more.txt", []byte(edges.String()))
			dir.bgq("update g --add more.txt")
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
				dir, g, random := newWorkDir(b), graph(b), rand.New(rand.NewPCG(1, 1))
				dir.writeGraph("g.tsv", g)
				dir.bgq("import g g.tsv")
				var script strings.Builder
				edges := slices.Collect(g.Edges())
				for range 10_000 {
					e, side := edges[random.IntN(len(edges))], store.Side(random.IntN(2))
					fmt.Fprintf(&script, "nodes g --engine bitmap --%v %s\n", side, g.Labels(side).Label([]uint32{e.Left, e.Right}[side]))
				}
				for b.Loop() {
					_, stderr, code := dir.run(script.String(), "shell", "--cache", cache)
					if code != 0 {
						b.Fatal(stderr)
					}
				}
			})
		}
	}
}
