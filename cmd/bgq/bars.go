package main

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

const barWidth = 16

// curvesWidth is what a screen of 100 columns has left after a bin's side and degree.
const curvesWidth = 80

// printCurves shows the binned metamorphosis of a study as a column of bars for each graph.
func printCurves(c *call, graphs []measured) error {
	type place struct {
		side   store.Side
		degree int
	}
	columns := []query.Column[place]{
		textColumn("side", func(p place) string { return p.side.String() }),
		sizeColumn("degree", func(p place) int { return p.degree }),
	}
	var highest float64
	var places []place
	width := min(barWidth, curvesWidth/len(graphs)-2)
	for i, g := range graphs {
		highest = max(highest, highestBin(g.Summary))
		values := map[place]float64{}
		for _, bin := range g.Bins() {
			values[place{bin.Side, bin.Degree}] = bin.Metamorphosis
		}
		places = slices.AppendSeq(places, maps.Keys(values))
		title := "source"
		if i > 0 {
			title = strings.TrimPrefix(g.info.Name, graphs[0].info.Name+"-")
		}
		columns = append(columns, textColumn(fmt.Sprintf("%-*s", width, title), func(p place) string { return console.Bar(values[p]/highest, width) }))
	}
	if highest == 0 {
		return nil
	}
	slices.SortFunc(places, func(a, b place) int { return cmp.Or(cmp.Compare(a.side, b.side), a.degree-b.degree) })
	if _, err := fmt.Fprintf(c.console.Stdout(), "\nBinned metamorphosis (the longest bar is %.3g)\n", highest); err != nil {
		return err
	}
	return printList(c, newSelection(), columns, func() (iter.Seq[place], error) { return listed(slices.Compact(places), nil) })
}

func highestBin(summary *query.Summary) (highest float64) {
	for _, bin := range summary.Bins() {
		highest = max(highest, bin.Metamorphosis)
	}
	return highest
}
