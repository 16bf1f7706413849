package csr

import (
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/parallel"
)

// scatter makes n rows. Each of some parts counts its values by row, and then places those of a band of rows.
func scatter(n, parts int, count func(w int, count []uint32), place func(w int, next []uint32, band large.Band, out []uint32)) Rows {
	cursors := make([][]uint32, parts)
	parallel.All(parts, func(w int) {
		cursors[w] = large.Make[uint32](n)
		count(w, cursors[w])
	})
	offsets := large.Make[uint32](n + 1)
	var at uint32
	for i := range n {
		for _, next := range cursors {
			next[i], at = at, at+next[i]
		}
		offsets[i+1] = at
	}
	values := large.Spillable[uint32](int(at))
	fill := func(band large.Band, out []uint32) {
		parallel.All(parts, func(w int) {
			for row := band.First; row < band.End && band.From > 0; row++ {
				cursors[w][row] -= band.From
			}
			place(w, cursors[w], band, out)
		})
	}
	if !memory.IsShort() {
		fill(large.Band{End: uint32(n), To: at}, values)
		return Rows{offsets, values}
	}
	window := large.Window(len(values), 0)
	for band := range large.Bands(offsets, len(window)) {
		if band.Len() > len(window) { // one row, which is written in order anyway
			fill(band, values[band.From:])
		} else {
			fill(band, window)
			copy(values[band.From:band.To], window)
		}
	}
	return Rows{offsets, values}
}

func valuesIn(band large.Band, ascending []uint32) []uint32 {
	from, _ := slices.BinarySearch(ascending, band.First)
	to, _ := slices.BinarySearch(ascending, band.End)
	return ascending[from:to]
}

// pairsIn yields the pairs whose rows are in a band, a few at a time.
func pairsIn[P ~Pair](band large.Band, batches [][]P) iter.Seq[[]P] {
	return func(yield func([]P) bool) {
		kept := make([]P, 1<<10)
		for _, batch := range batches {
			for few := range slices.Chunk(batch, len(kept)) {
				n := 0
				for _, p := range few {
					kept[n] = p
					if band.Has(Pair(p).Left) {
						n++
					}
				}
				if !yield(kept[:n]) {
					return
				}
			}
		}
	}
}
