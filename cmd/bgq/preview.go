package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/mattn/go-runewidth"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/cmd/bgq/internal/listing"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
)

// previewImport shows how files would be read. A program that asks for a format or an
// output file gets the counts there, and the rest on standard error.
func previewImport(c *invocation, read *readFlags) error {
	name, paths := c.args[0], c.args[1:]
	if err := read.check(paths); err != nil {
		return err
	}
	var shown strings.Builder
	read.options.Preview = func(p formats.Preview) { describeFile(&shown, p) }
	g, failure := read.graph(c, paths)
	if failure == nil {
		describeFirstEdges(&shown, g)
	}
	out := c.console.Stdout()
	if !isStandardStream(c.output) || cmp.Or(c.format, c.shellFormat, listing.Aligned) != listing.Aligned {
		out = os.Stderr
	}
	aligned := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	_, err := io.WriteString(aligned, shown.String())
	if err := cmp.Or(failure, err, aligned.Flush()); err != nil {
		return err
	}
	info := store.Info{Name: name, Nodes: [2]int{g.NumNodes(store.Left), g.NumNodes(store.Right)}, Edges: g.NumEdges()}
	unstored := slices.DeleteFunc(storedColumns(), func(column query.Column[store.Info]) bool { return column.Name == "revision" })
	return printSummary(c, unstored, info)
}

func describeFile(w io.Writer, p formats.Preview) {
	const mostColumns = 200
	fmt.Fprintf(w, "%s: %s\n\n", console.Escape(p.Name, ""), console.Escape(cmp.Or(p.Reading, "refused"), ""))
	if len(p.Columns) == 0 {
		return
	}
	fmt.Fprintln(w, "column\tname\tread as\tvalues")
	for i, column := range p.Columns[:min(len(p.Columns), mostColumns)] {
		fmt.Fprintf(w, "%d\t%s\t%s\t%s\n", i+1, abridged(column.Name), column.Role, text.QuoteList(column.Values))
	}
	if len(p.Columns) > mostColumns {
		fmt.Fprintf(w, "and %d more\n", len(p.Columns)-mostColumns)
	}
	fmt.Fprintln(w)
}

func describeFirstEdges(w io.Writer, g *store.Graph) {
	const mostEdges = 5
	fmt.Fprintln(w, "left\tright")
	shown := 0
	for e := range g.Edges() {
		fmt.Fprintf(w, "%s\t%s\n", abridged(g.Labels(store.Left).Label(e.Left)), abridged(g.Labels(store.Right).Label(e.Right)))
		shown++
		if shown == mostEdges {
			break
		}
	}
	fmt.Fprintln(w)
}

func abridged(label string) string { return console.Escape(runewidth.Truncate(label, 60, "..."), "") }
