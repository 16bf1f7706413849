// The quotas of a plan: how many edges run between each pair of degree bins.
// A profile's own cells agree with its degrees and come through unchanged.
// Scaled cells are adjusted until they agree, and without cells no bin prefers another.

package fit

import (
	"math"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A cellTable holds a number for each cell, by minor bin and then major bin.
type cellTable [maxBins][maxBins]float64

// everyCell yields the indexes of a cellTable.
func everyCell(yield func(minorBin, majorBin int) bool) {
	for cell := range maxBins * maxBins {
		if !yield(cell/maxBins, cell%maxBins) {
			return
		}
	}
}

func tabulate(cells []query.Cell, minorSide store.Side, value func(query.Cell) float64) *cellTable {
	t := new(cellTable)
	for _, cell := range cells {
		bins := [2]int{degrees.Bin(uint32(cell.LeftDegree)), degrees.Bin(uint32(cell.RightDegree))}
		if min(bins[0], bins[1]) >= 0 {
			t[bins[minorSide]][bins[minorSide.Other()]] = value(cell)
		}
	}
	return t
}

// quotas returns whole numbers of edges near those of the cells. They add up to
// each minor bin's ends exactly, and to each major bin's but for rounding.
func quotas(g *graph, cells []query.Cell, minorSide store.Side) *cellTable {
	ends := g.endsByBin()
	t := tabulate(cells, minorSide, func(cell query.Cell) float64 { return float64(cell.Edges) })
	// A trace in every cell lets the quotas use those that the profile leaves empty.
	const trace, passes = 1e-4, 100
	for i, j := range everyCell {
		t[i][j] = max(t[i][j], trace)
	}
	// After the first pass, the bins past the last that is in use hold nothing.
	bins := maxBins
	for range passes {
		scaleLines(ends[minorSide.Other()][:bins], func(major, minor int) *float64 { return &t[minor][major] })
		scaleLines(ends[minorSide][:bins], func(minor, major int) *float64 { return &t[minor][major] })
		bins = max(len(g.bins[store.Left]), len(g.bins[store.Right]))
	}
	for i := range t {
		var exact, dealt float64
		for j, edges := range t[i] {
			exact += edges
			t[i][j] = math.Round(exact) - dealt
			dealt += t[i][j]
		}
	}
	return t
}

func (g *graph) endsByBin() (ends [2][maxBins]float64) {
	for _, s := range store.Sides() {
		for bin, nodes := range g.bins[s] {
			for _, node := range nodes {
				ends[s][bin] += float64(g.degrees[s][node])
			}
		}
	}
	return ends
}

// scaleLines scales each line of a table to its sum: half a pass of iterative proportional fitting.
func scaleLines(sums []float64, at func(line, i int) *float64) {
	for line, want := range sums {
		var have float64
		for i := range sums {
			have += *at(line, i)
		}
		for i := 0; i < len(sums) && have > 0; i++ {
			*at(line, i) *= want / have
		}
	}
}
