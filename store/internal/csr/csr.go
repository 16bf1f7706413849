// Package csr builds compressed sparse rows by parallel counting sorts.
//
// Each worker counts and then scatters its own share of the input, through its
// own cursor for every row, so no write is shared and rows come out in the
// order of the input whatever the number of workers.
package csr

import (
	"context"
	"runtime"
	"slices"
	"sort"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/parallel"
)

// Rows holds row i in Values[Offsets[i]:Offsets[i+1]].
type Rows struct {
	Offsets, Values []uint32
}

// Len returns the number of rows.
func (r Rows) Len() int { return len(r.Offsets) - 1 }

// Row returns one row.
func (r Rows) Row(i uint32) []uint32 {
	end := r.Offsets[i+1]
	return r.Values[r.Offsets[i]:end:end]
}

// Split returns parts+1 row numbers that cut the rows into runs with about
// equally many values.
func (r Rows) Split(parts int) []uint32 {
	cuts := make([]uint32, parts+1)
	for p := range parts {
		share := uint32(len(r.Values) * p / parts)
		cuts[p] = uint32(sort.Search(r.Len(), func(i int) bool { return r.Offsets[i] >= share }))
	}
	cuts[parts] = uint32(r.Len())
	return cuts
}

// Transpose returns, for each of n values, the rows that hold it, ascending. Each row must ascend.
func (r Rows) Transpose(n int) Rows {
	cuts := r.Split(workersFor(n, len(r.Values)))
	return scatter(n, len(cuts)-1, func(w int, count []uint32) {
		for _, v := range r.Values[r.Offsets[cuts[w]]:r.Offsets[cuts[w+1]]] {
			count[v]++
		}
	}, func(w int, next []uint32, band large.Band, out []uint32) {
		if band.Len() == len(r.Values) {
			r.placeRows(cuts[w], cuts[w+1], next, out)
			return
		}
		for i := cuts[w]; i < cuts[w+1]; i++ {
			placeRow(i, valuesIn(band, r.Row(i)), next, out)
		}
	})
}

// placeRows is a function of its own so that the loop keeps its variables in registers.
//
//go:noinline
func (r Rows) placeRows(first, end uint32, next, out []uint32) {
	for i := first; i < end; i++ {
		placeRow(i, r.Row(i), next, out)
	}
}

func placeRow(i uint32, row, next, out []uint32) {
	for _, v := range row {
		out[next[v]] = i
		next[v]++
	}
}

// A Pair is a row and a value in it.
type Pair = struct{ Left, Right uint32 }

// FromPairs returns n rows, each ascending and without repeats, from pairs
// whose values are below values.
func FromPairs[P ~Pair](n, values int, batches [][]P) Rows {
	total := 0
	for _, batch := range batches {
		total += len(batch)
	}
	parts := workersFor(n, total)
	shares := make([][][]P, parts)
	for _, batch := range batches {
		for w := range parts {
			shares[w] = append(shares[w], batch[len(batch)*w/parts:len(batch)*(w+1)/parts])
		}
	}
	rows := scatter(n, parts, func(w int, count []uint32) {
		for _, batch := range shares[w] {
			for _, p := range batch {
				count[Pair(p).Left]++
			}
		}
	}, func(w int, next []uint32, band large.Band, out []uint32) {
		batches := slices.Values(shares[w])
		if band.Len() < total {
			batches = pairsIn(band, shares[w])
		}
		for batch := range batches {
			placePairs(batch, next, out)
		}
	})
	return rows.sortedSets(values)
}

func placePairs[P ~Pair](batch []P, next, out []uint32) {
	for _, p := range batch {
		pair := Pair(p)
		out[next[pair.Left]] = pair.Right
		next[pair.Left]++
	}
}

// sortedSets sorts each row where it lies and drops its repeats. That takes less fresh
// memory, and fewer scattered writes, than transposing all rows twice.
func (r Rows) sortedSets(values int) Rows {
	workers := workersFor(values/32, len(r.Values))
	sorters := make([]rowSorter, workers)
	cuts := r.Split(8 * workers)
	offsets := large.Make[uint32](len(r.Offsets))
	// Each run of rows closes its own gaps first, and then the runs close theirs.
	parallel.OnWorkers(context.Background(), workers, len(cuts)-1, func(w, run int) {
		end := r.Offsets[cuts[run]]
		for i := cuts[run]; i < cuts[run+1]; i++ {
			end += uint32(sorters[w].sortInto(r.Values[end:], r.Row(i), values))
			offsets[i+1] = end
		}
	})
	for run := range len(cuts) - 1 {
		from, to := cuts[run], cuts[run+1]
		gap := r.Offsets[from] - offsets[from]
		if gap > 0 && from < to {
			copy(r.Values[offsets[from]:], r.Values[r.Offsets[from]:offsets[to]])
			for i := from; i < to; i++ {
				offsets[i+1] -= gap
			}
		}
	}
	return Rows{offsets, r.Values[:offsets[r.Len()]]}
}

// workersFor limits the workers so that their cursors never outweigh the values, or an eighth of the memory.
func workersFor(rows, values int) int {
	values = min(values, int(memory.Limit()/8/4))
	return max(1, min(runtime.GOMAXPROCS(0), values/max(rows, 1<<14)))
}
