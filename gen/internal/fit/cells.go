// The quotas of a plan: how many edges run between each pair of degree bins.
// A profile's own cells agree with its degrees and come through unchanged.
// Scaled cells are bent until they agree, and without cells no bin prefers another.

package fit

import (
	"math"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A table holds a number for each cell, by guest bin and then host bin.
type table [maxBins][maxBins]float64

// everyCell yields the indexes of a table.
func everyCell(yield func(guestBin, hostBin int) bool) {
	for cell := range maxBins * maxBins {
		if !yield(cell/maxBins, cell%maxBins) {
			return
		}
	}
}

func tabulate(cells []query.Cell, guests store.Side, value func(query.Cell) float64) *table {
	t := new(table)
	for _, cell := range cells {
		bins := [2]int{binOf(uint32(cell.LeftDegree)), binOf(uint32(cell.RightDegree))}
		if min(bins[0], bins[1]) >= 0 {
			t[bins[guests]][bins[guests.Other()]] = value(cell)
		}
	}
	return t
}

// quotas returns whole numbers of edges near those of the cells. They add up to
// each guest bin's ends exactly, and to each host bin's but for rounding.
func quotas(target Target, guests store.Side) *table {
	var ends [2][maxBins]float64
	for _, s := range store.Sides() {
		for _, degree := range target.Degrees[s] {
			if degree > 0 {
				ends[s][binOf(degree)] += float64(degree)
			}
		}
	}
	t := tabulate(target.Cells, guests, func(cell query.Cell) float64 { return float64(cell.Edges) })
	// A trace in every cell lets the quotas use those that the profile leaves empty.
	const trace, passes = 1e-4, 100
	for i, j := range everyCell {
		t[i][j] = max(t[i][j], trace)
	}
	for range passes {
		stretch(&ends[guests.Other()], func(host, guest int) *float64 { return &t[guest][host] })
		stretch(&ends[guests], func(guest, host int) *float64 { return &t[guest][host] })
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

// stretch scales each line of a table to its sum: half a pass of iterative proportional fitting.
func stretch(sums *[maxBins]float64, at func(line, i int) *float64) {
	for line, want := range sums {
		var have float64
		for i := range maxBins {
			have += *at(line, i)
		}
		for i := 0; i < maxBins && have > 0; i++ {
			*at(line, i) *= want / have
		}
	}
}
