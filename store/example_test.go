package store_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"gonum.org/v1/gonum/graph/path"

	"github.com/bgq/bgq/store"
)

// visits returns a graph of plants and the insects that visit them.
func visits() *store.Graph {
	g, err := store.GraphOf([][2]string{{"clover", "bee"}, {"thyme", "bee"}, {"thyme", "wasp"}, {"ivy", "wasp"}}...)
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// openExample returns a temporary catalog that holds "visits".
func openExample() (catalog *store.Catalog, remove func()) {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	catalog = store.Open(filepath.Join(folder, "bgq.db"), time.Minute)
	if _, err := catalog.Put(context.Background(), "visits", visits(), store.PutOptions{}); err != nil {
		log.Fatal(err)
	}
	return catalog, func() { _ = os.RemoveAll(folder) }
}

func ExampleGraph() {
	g := visits()
	plants, insects := g.Labels(store.Left), g.Labels(store.Right)
	thyme, _ := plants.Find("thyme")
	fmt.Println(g.Degree(store.Left, thyme), "insects visit thyme")
	for _, insect := range g.Neighbors(store.Left, thyme) {
		fmt.Println(insects.Label(insect))
	}
	// Output:
	// 2 insects visit thyme
	// bee
	// wasp
}

func ExampleGraph_HasEdge() {
	g := visits()
	bee, _ := g.Labels(store.Right).Find("bee")
	for plant := range uint32(4) {
		fmt.Println(plant, g.HasEdge(store.Edge{Left: plant, Right: bee}))
	}
	// Output:
	// 0 true
	// 1 true
	// 2 false
	// 3 false
}

func ExampleGraph_Undirected() {
	g := visits()
	clover, _ := g.Labels(store.Left).Find("clover")
	wasp, _ := g.Labels(store.Right).Find("wasp")
	from, to := store.Node{Side: store.Left, Number: clover}, store.Node{Side: store.Right, Number: wasp}
	route, _ := path.DijkstraFromTo(from, to, g.Undirected())
	for _, step := range route {
		node := step.(store.Node)
		fmt.Println(g.Labels(node.Side).Label(node.Number))
	}
	// Output:
	// clover
	// bee
	// thyme
	// wasp
}

func ExampleCatalog_Load() {
	catalog, remove := openExample()
	defer remove()
	g, info, err := catalog.Load(context.Background(), "visits")
	fmt.Println(g.NumEdges(), info.Revision, err)

	_, _, err = catalog.Load(context.Background(), "vists")
	fmt.Println(errors.Is(err, store.ErrNotFound), err)
	// Output:
	// 4 1 <nil>
	// true no graph named "vists"; did you mean "visits"?
}

// A view answers about single nodes without loading the graph.
func ExampleCatalog_View() {
	catalog, remove := openExample()
	defer remove()
	err := catalog.View(context.Background(), "visits", func(v *store.View) error {
		wasp, found, err := v.Find(store.Right, "wasp")
		if !found {
			return err
		}
		degree, err := v.Degree(store.Right, wasp)
		fmt.Println("the wasp visits", degree, "plants")
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: the wasp visits 2 plants
}

// This adds a plant, and loses no change that another process makes meanwhile.
func ExampleCatalog_Retry() {
	catalog, remove := openExample()
	defer remove()
	err := catalog.Retry(context.Background(), func(ctx context.Context) error {
		g, info, err := catalog.Load(ctx, "visits")
		if err != nil {
			return err
		}
		g, err = g.Apply(store.Patch{NewNodes: [2][]string{store.Left: {"sage"}}})
		if err != nil {
			return err
		}
		info, err = catalog.Put(ctx, "visits", g, store.PutOptions{Replaces: info.Version})
		fmt.Println(info.Nodes[store.Left], "plants at revision", info.Revision)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: 4 plants at revision 2
}
