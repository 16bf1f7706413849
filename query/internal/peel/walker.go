package peel

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
)

// peelByWedges walks the wedges of each left node as it is peeled. It needs no
// index, but overwrites the rows of the mids.
func peelByWedges(ctx context.Context, s *subgraph, mids rows, q *queue[uint64]) ([]uint64, error) {
	walker := &wedgeWalker{
		mids:      mids,
		remaining: mids.degrees(),
		tallies:   large.Make[uint32](s.len()),
		found:     make([]uint32, s.len()),
	}
	tips := large.Make[uint64](s.len())
	progress := newProgress(ctx, s.len())
	for progress.done < progress.total && ctx.Err() == nil {
		u := q.take(1)[0]
		q.remove(u)
		tips[u] = q.level
		weight := uint64(s.weights[u])
		for _, other := range walker.remove(u, s.row(u)) {
			q.lower(weight*pairs(walker.shared(other)), other)
		}
		progress.add(1)
	}
	return tips, ctx.Err()
}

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

// remove takes node u out of the rows of its neighbours, and returns the nodes
// that have at least two of them. The slice is valid until the next call.
func (w *wedgeWalker) remove(u uint32, neighbors []uint32) []uint32 {
	w.base = w.nextBase
	w.nextBase += uint32(len(neighbors))
	w.load(w.mids.neighbors, w.load(w.mids.offsets, neighbors))
	found := 0
	for _, mid := range neighbors {
		row := w.mids.row(mid)[:w.remaining[mid]]
		i, _ := slices.BinarySearch(row, u)
		w.remaining[mid]--
		found = w.tally(append(row[:i], row[i+1:]...), found)
	}
	return w.found[:found]
}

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

// shared returns how many neighbours a node shared with the one last removed.
func (w *wedgeWalker) shared(u uint32) uint32 { return w.tallies[u] - w.base }
