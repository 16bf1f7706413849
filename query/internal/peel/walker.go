package peel

import (
	"slices"

	"github.com/bgq/bgq/internal/large"
)

// A wedgeWalker removes nodes of one side, and finds those that lose butterflies.
type wedgeWalker struct {
	mids      rows
	remaining []uint32 // how much of each mid's row is in use
	// A node's tally counts up from base, so that raising the base clears all.
	// It rises by each degree once, and so stays within the number of edges.
	tallies        []uint32
	base, nextBase uint32
	found          []uint32
	prefetcher
}

// newWedgeWalker takes over the rows of the other side.
func newWedgeWalker(mids rows, nodes int) *wedgeWalker {
	return &wedgeWalker{
		mids:      mids,
		remaining: mids.degrees(),
		tallies:   large.Make[uint32](nodes),
		found:     make([]uint32, nodes+1),
	}
}

// remove takes node u out of the rows of its neighbours, and returns the nodes
// that had at least two of them, u included. The slice is valid until the next call.
func (w *wedgeWalker) remove(u uint32, neighbors []uint32) []uint32 {
	if len(neighbors) == 0 {
		return nil
	}
	w.base = w.nextBase
	w.nextBase += uint32(len(neighbors))
	w.load(w.mids.neighbors, w.load(w.mids.offsets, neighbors))
	hub := neighbors[0]
	for _, mid := range neighbors {
		if w.remaining[mid] > w.remaining[hub] {
			hub = mid
		}
	}
	found := 0
	for _, mid := range neighbors {
		if mid != hub {
			found = w.tally(w.row(mid), found)
		}
	}
	found = w.tallyLast(w.row(hub), found)
	for _, mid := range neighbors {
		row := w.row(mid)
		i := position(row, u)
		copy(row[i:], row[i+1:])
		w.remaining[mid]--
	}
	return w.found[:found]
}

func position(row []uint32, u uint32) int {
	if len(row) < 64 {
		return slices.Index(row, u)
	}
	i, _ := slices.BinarySearch(row, u)
	return i
}

func (w *wedgeWalker) row(mid uint32) []uint32 { return w.mids.row(mid)[:w.remaining[mid]] }

// tally counts a wedge to each end. It lists those that now have two from
// found[n] on, and returns where that list ends.
func (w *wedgeWalker) tally(ends []uint32, n int) int {
	tallies, found, base := w.tallies, w.found, w.base
	for _, end := range ends {
		tally := max(tallies[end], base) + 1
		tallies[end] = tally
		found[n] = end
		n += oneIf(tally == base+2)
	}
	return n
}

// tallyLast is a faster tally for the last and longest row. An end that no
// other row has reached is in no butterfly, and can be passed over.
func (w *wedgeWalker) tallyLast(ends []uint32, n int) int {
	tallies, found, base := w.tallies, w.found, w.base
	for _, end := range ends {
		if tally := tallies[end]; tally > base {
			tallies[end]++
			found[n] = end
			n += oneIf(tally == base+1)
		}
	}
	return n
}

// shared returns how many neighbours a node shared with the one last removed.
func (w *wedgeWalker) shared(u uint32) uint32 { return w.tallies[u] - w.base }
