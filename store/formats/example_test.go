package formats_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
)

// Most files need no options.
func ExampleReadFiles() {
	g, err := formats.ReadFiles(context.Background(), formats.ReadOptions{}, "testdata/visits.csv")
	if err != nil {
		log.Fatal(err)
	}
	for _, side := range store.Sides() {
		fmt.Println(g.Labels(side).Name(), g.NumNodes(side))
	}
	fmt.Println("edges", g.NumEdges())
	// Output:
	// person 2
	// place 2
	// edges 3
}

// Options choose the two sides from a wider table, and filter its rows.
func ExampleRead() {
	const table = "day;person;place\nMon;Ann;Park\nTue;Ann;Zoo\nMon;Bob;Zoo\n"
	options := formats.ReadOptions{
		Left:  "place",
		Right: "person",
		Where: func(columns []string) (func(row []string) (bool, error), error) {
			day := slices.Index(columns, "day")
			return func(row []string) (bool, error) { return row[day] == "Mon", nil }, nil
		},
	}
	g, err := formats.Read(context.Background(), options, formats.Input{Reader: strings.NewReader(table)})
	if err != nil {
		log.Fatal(err)
	}
	for e := range g.Edges() {
		fmt.Println(g.Labels(store.Left).Label(e.Left), g.Labels(store.Right).Label(e.Right))
	}
	// Output:
	// Park Ann
	// Zoo Bob
}

// Where two readings fit, the error names the options that settle it.
func ExampleRead_ambiguous() {
	const table = "day,person,place\nMon,Ann,Park\nTue,Ann,Zoo\n"
	input := formats.Input{Name: "visits.csv", Reader: strings.NewReader(table)}
	_, err := formats.Read(context.Background(), formats.ReadOptions{}, input)
	fmt.Println(err)
	// Output:
	// visits.csv: it has 3 columns ("day", "person", "place"), and which two are the sides is unclear; choose them, as with ReadOptions.Left = "person", ReadOptions.Right = "place"
}

type noticePrinter struct{}

func (noticePrinter) Notice(text string)            { fmt.Println(text) }
func (noticePrinter) Progress(string, int64, int64) {}

// An observer hears how a file was read, and what was left out.
func ExampleRead_notices() {
	const table = "person,place,hours\nAnn,Park,2\nAnn,Park,1\nBob,,3\n"
	ctx := store.WithObserver(context.Background(), noticePrinter{})
	input := formats.Input{Name: "visits.csv", Reader: strings.NewReader(table)}
	if _, err := formats.Read(ctx, formats.ReadOptions{}, input); err != nil {
		log.Fatal(err)
	}
	// Output:
	// read visits.csv as a table of edges separated by commas, with a header: left is "person", right is "place"
	// visits.csv: skipped 1 row with an empty side, the first on line 4
	// visits.csv: ignored 2 weights
	// merged 1 repeated edge
}

// The format may also come from WriteOptions.Name, such as "visits.net.gz".
func ExampleWrite() {
	g, err := store.GraphOf([2]string{"Ann", "Park"}, [2]string{"Ann", "Zoo"})
	if err != nil {
		log.Fatal(err)
	}
	if err := formats.Write(context.Background(), os.Stdout, g, formats.WriteOptions{Format: "pajek"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// *Vertices 3 1
	// 1 "Ann"
	// 2 "Park"
	// 3 "Zoo"
	// *Edges
	// 1 2
	// 1 3
}
