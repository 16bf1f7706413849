package gen_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Draw a graph for a typed table of degrees, at ten times its size.
func ExampleDraw() {
	ctx := context.Background()
	profile, err := gen.ReadProfile(ctx, strings.NewReader(`
		side   degree  nodes
		left   2       30
		right  3       20`))
	check(err)
	g, err := gen.Draw(ctx, profile, gen.Options{Model: gen.Shuffle, Seed: 1, Scale: 10})
	check(err)
	fmt.Println(g.NumNodes(store.Left), g.NumNodes(store.Right), g.NumEdges())
	// Output: 300 200 600
}

// teams returns a graph in which each team of three people does three tasks.
func teams(n int) *store.Graph {
	var pairs [][2]string
	for i := range 9 * n {
		pairs = append(pairs, [2]string{fmt.Sprint("person ", i/3), fmt.Sprint("task ", i/9*3+i%3)})
	}
	g, err := store.GraphOf(pairs...)
	check(err)
	return g
}

// Ask whether a graph has more butterflies than its degrees explain.
func ExampleTrials() {
	ctx := context.Background()
	counts, err := query.Count(ctx, teams(20))
	check(err)
	table, err := gen.Trials(ctx, counts.Summary(), 99, gen.Options{Model: gen.Shuffle, Seed: 1})
	check(err)
	fmt.Println(table.Butterflies.Source, table.Butterflies.P)
	// Output: 180 0.02
}

// Keep a generated graph up to date as its source grows.
func ExampleRegenerate() {
	folder, err := os.MkdirTemp("", "bgq")
	check(err)
	defer os.RemoveAll(folder)
	ctx, catalog := context.Background(), store.Open(filepath.Join(folder, "bgq.db"), time.Minute)
	engine := query.NewEngine(catalog, 0)
	defer engine.Close()

	_, err = catalog.Put(ctx, "work", teams(20), store.PutOptions{})
	check(err)
	_, err = gen.Generate(ctx, engine, "work", "twin", gen.Options{Model: gen.BTER, Seed: 1})
	check(err)
	_, _, err = engine.Update(ctx, "work", nil, teams(22))
	check(err)
	done, err := gen.Regenerate(ctx, engine, []string{"twin"}, gen.RegenOptions{})
	check(err)
	fmt.Printf("%+v\n", done)
	// Output: [{Name:twin Kept:180 Added:18 Removed:0}]
}

func ExampleProfile_Summary() {
	table := "side,degree,nodes,metamorphosis\nleft,3,2,0.5\nright,2,3,\n"
	profile, err := gen.ReadProfile(context.Background(), strings.NewReader(table))
	if err != nil {
		log.Fatal(err)
	}
	summary := profile.Summary()
	fmt.Println(summary.LeftNodes, summary.RightNodes, summary.Edges, summary.Degrees)
	// Output: 2 3 6 [{left 3 2 0.5} {right 2 3 NaN}]
}
