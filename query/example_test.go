package query_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func visits() *store.Graph {
	g, err := store.GraphOf([][2]string{
		{"clover", "bee"}, {"clover", "moth"}, {"thyme", "bee"}, {"thyme", "moth"}, {"thyme", "wasp"}, {"ivy", "wasp"}}...)
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// openExample returns an engine on a temporary catalog that holds "visits".
func openExample() (engine *query.Engine, done func()) {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	catalog := store.Open(filepath.Join(folder, "bgq.db"), time.Minute)
	if _, err := catalog.Put(context.Background(), "visits", visits(), store.PutOptions{}); err != nil {
		log.Fatal(err)
	}
	engine = query.NewEngine(catalog, 64<<20)
	return engine, func() {
		engine.Close()
		_ = os.RemoveAll(folder)
	}
}

func ExampleCount() {
	counts, err := query.Count(context.Background(), visits())
	if err != nil {
		log.Fatal(err)
	}
	summary := counts.Summary()
	fmt.Println(summary.Butterflies, summary.Caterpillars, summary.Metamorphosis())
	// Output: 1 8 0.5
}

func ExampleEngine_Edge() {
	engine, done := openExample()
	defer done()
	var work query.Explanation
	edge, err := engine.Edge(context.Background(), "visits", "thyme", "bee", query.Explain(&work))
	fmt.Println(edge.Butterflies, edge.Caterpillars(), edge.Metamorphosis(), work.Method, err)
	// Output: 1 2 0.5 bitmap <nil>
}

func ExampleEngine_EdgesOf() {
	engine, done := openExample()
	defer done()
	edges, err := engine.EdgesOf(context.Background(), "visits", store.Right, "bee")
	fmt.Println(edges, err)
	// Output: [{clover bee 2 2 1} {thyme bee 3 2 1}] <nil>
}

func ExampleEngine_Nodes() {
	engine, done := openExample()
	defer done()
	nodes, err := engine.Nodes(context.Background(), "visits", []string{"clover"}, []string{"bee"})
	fmt.Println(nodes, err)
	// Output: [{left clover 2 2 1 1} {right bee 2 3 1 0.75}] <nil>
}

func ExampleEngine_Degree() {
	engine, done := openExample()
	defer done()
	degrees, err := engine.Degree(context.Background(), "visits", 2, []store.Side{store.Right})
	fmt.Println(degrees, err)
	// Output: [{right 2 3 0.5}] <nil>
}

func ExampleEngine_Similar() {
	engine, done := openExample()
	defer done()
	similar, err := engine.Similar(context.Background(), "visits", store.Left, "thyme")
	if err != nil {
		log.Print(err)
	}
	for _, s := range similar {
		fmt.Printf("%s %d %.2f\n", s.Label, s.Shared, s.Jaccard)
	}
	// Output:
	// clover 2 0.67
	// ivy 1 0.33
}

func ExampleEngine_Update() {
	engine, done := openExample()
	defer done()
	more, _ := store.GraphOf([2]string{"ivy", "bee"}, [2]string{"ivy", "wasp"})
	report, info, err := engine.Update(context.Background(), "visits", nil, more)
	fmt.Println(report.Added, report.AlreadyThere, info.Revision, err)
	// Output: 1 1 2 <nil>
}

func ExampleCounts_Subgraph() {
	counts, err := query.Count(context.Background(), visits())
	if err != nil {
		log.Fatal(err)
	}
	strong, err := counts.Subgraph(context.Background(), func(e query.Edge) (bool, error) { return e.Butterflies > 0, nil })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strong.NumEdges())
	// Output: 4
}

func ExampleProject() {
	for link := range query.Project(visits(), store.Left) {
		fmt.Println(link.Source, link.Target, link.Shared)
	}
	// Output:
	// clover thyme 2
	// thyme ivy 1
}

func ExampleFilter() {
	keep, err := query.Filter("degree > 2", []query.Column[query.Node]{
		{Name: "degree", Count: func(n query.Node) uint64 { return uint64(n.Degree) }},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(keep(query.Node{Degree: 3}))
	// Output: true <nil>
}

func ExampleCounts_Edge() {
	counts, err := query.Count(context.Background(), visits())
	if err != nil {
		log.Fatal(err)
	}
	for _, plant := range []string{"thyme", "ivy", "sage"} {
		edge, found := counts.Edge(plant, "bee")
		fmt.Println(plant, found, edge.Butterflies)
	}
	// Output:
	// thyme true 1
	// ivy false 0
	// sage false 0
}

func ExampleCounts_Node() {
	counts, err := query.Count(context.Background(), visits())
	if err != nil {
		log.Fatal(err)
	}
	bee, found := counts.Node(store.Right, "bee")
	fmt.Println(found, bee.Degree, bee.Butterflies, bee.Metamorphosis)
	_, found = counts.Node(store.Left, "bee")
	fmt.Println(found)
	// Output:
	// true 2 1 0.75
	// false
}

func ExampleEngine_NodeRows() {
	engine, done := openExample()
	defer done()
	columns, err := query.Pick(query.NodeColumns(), "node", "core", "tip")
	if err != nil {
		log.Fatal(err)
	}
	plants, err := engine.NodeRows(context.Background(), "visits", columns, query.NodeScope{Sides: []store.Side{store.Left}})
	if err != nil {
		log.Fatal(err)
	}
	for plant := range plants {
		fmt.Println(columns[0].Text(plant), columns[1].Count(plant), columns[2].Count(plant))
	}
	// Output:
	// clover 2 1
	// thyme 2 1
	// ivy 1 0
}

func ExampleEngine_Partition() {
	engine, done := openExample()
	defer done()
	partition, err := engine.Partition(context.Background(), "visits", query.Seed(7))
	if err != nil {
		log.Fatal(err)
	}
	communities, err := partition.Communities(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range communities {
		fmt.Println(c.Number, c.Top[store.Left], c.Top[store.Right])
	}
	// Output:
	// 1 [clover thyme] [bee moth]
	// 2 [ivy] [wasp]
}
