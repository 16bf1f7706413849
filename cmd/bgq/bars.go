package main

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

const barWidth = 16

// curvesWidth is what a screen of 100 columns has left after a bin's side and degree.
const curvesWidth = 80

// printCurves shows the binned metamorphosis of a study as a column of bars for each graph.
func printCurves(c *invocation, graphs []figure.Graph) error {
	type binKey struct {
		side   store.Side
		degree int
	}
	columns := []query.Column[binKey]{
		textColumn("side", func(b binKey) string { return b.side.String() }),
		intColumn("degree", func(b binKey) int { return b.degree }),
	}
	var highest float64
	var bins []binKey
	width := min(barWidth, curvesWidth/len(graphs)-2)
	for i, g := range graphs {
		highest = max(highest, highestBin(g.Summary))
		values := map[binKey]float64{}
		for _, bin := range g.Summary.Bins() {
			values[binKey{bin.Side, bin.Degree}] = bin.Metamorphosis
		}
		bins = slices.AppendSeq(bins, maps.Keys(values))
		title := "source"
		if i > 0 {
			title = strings.TrimPrefix(g.Info.Name, graphs[0].Info.Name+"-")
		}
		columns = append(columns, textColumn(fmt.Sprintf("%-*s", width, title), func(b binKey) string { return console.Bar(values[b]/highest, width) }))
	}
	if highest == 0 {
		return nil
	}
	slices.SortFunc(bins, func(a, b binKey) int { return cmp.Or(cmp.Compare(a.side, b.side), a.degree-b.degree) })
	if _, err := fmt.Fprintf(c.console.Stdout(), "\nBinned metamorphosis (the longest bar is %.3g)\n", highest); err != nil {
		return err
	}
	return printList(c, newListFlags(), columns, func() (iter.Seq[binKey], error) { return asSeq(slices.Compact(bins), nil) })
}

func highestBin(summary *query.Summary) (highest float64) {
	for _, bin := range summary.Bins() {
		highest = max(highest, bin.Metamorphosis)
	}
	return highest
}
