package sweep

import "github.com/bgq/bgq/internal/large"

// For each start, one pass over its wedges tallies the mids that it shares with
// each end, and a second sums those tallies for each of its edges. A wedge is
// thus walked from both of its ends. That is twice the steps of crediting both
// edges at once, but the rows are only read, so threads never contend.
//
// Most rows are short, and a loop over each would end in a mispredicted branch
// with a cache miss behind it. So the rows of many starts are first listed and
// copied into a batch, which lets their misses overlap. The passes are then flat
// loops, and an edge's sum is the difference of two running sums.
//
// Tallies are never cleared: each start counts up from a floor that lies above
// all earlier tallies.

// A wedgeWalker is one worker's memory for walking wedges.
type wedgeWalker struct {
	*sweeper
	starts, mids *sideRows
	tallies      []uint32 // by end
	floor        uint32   // grows by each start's degree, so it stays within the number of edges

	// Row i of the batch begins at mids.ids[begins[i]], and is copied to
	// ends[marks[i]:marks[i+1]].
	begins, marks, ends []uint32
}

func (j *sweeper) newWedgeWalker(starts, mids *sideRows) *wedgeWalker {
	rows := j.batch/4 + 1
	return &wedgeWalker{
		sweeper: j, starts: starts, mids: mids,
		tallies: large.Make[uint32](starts.last),
		begins:  make([]uint32, rows),
		marks:   make([]uint32, rows+1),
		ends:    make([]uint32, j.batch+max(overrun, lookAhead)),
	}
}

// walk credits to starts the butterflies of the wedges that begin there. Each
// slot adds weight to the progress.
func (j *sweeper) walk(starts, mids *sideRows, weight float64) {
	walkers := make([]*wedgeWalker, j.walkers(starts.last))
	j.eachRun(len(walkers), starts, func(worker, lo, hi int) {
		if walkers[worker] == nil {
			walkers[worker] = j.newWedgeWalker(starts, mids)
		}
		for u := lo; u < hi && !j.stopped(); {
			u = walkers[worker].walkBatch(u, hi)
		}
		j.advance(int64(weight * float64(starts.slots(lo, hi))))
	})
}

// walkBatch walks from as many of the starts from lo up to hi as fit a batch,
// but at least one, and returns the next.
func (w *wedgeWalker) walkBatch(lo, hi int) int {
	from, to := w.starts.from, w.starts.to
	next, rows := lo, 0
	for ; next < hi; next++ {
		added := w.list(rows, next, from[next])
		if added < int(to[next]-from[next]) {
			break
		}
		rows += added
	}
	if next == lo {
		w.walkLarge(lo)
		return lo + 1
	}
	w.gather(rows)
	marks := w.marks
	for u := lo; u < next; u++ {
		counts := w.starts.counts[from[u]:to[u]]
		if ends := w.ends[marks[0]:marks[len(counts)]]; len(counts) > 1 && len(ends) > 1 {
			w.kernel.tally(w.tallies, ends, w.floor)
			w.credit(counts, marks, w.endTallying(u))
		}
		marks = marks[len(counts):]
	}
	return next
}

// walkLarge walks from a start that needs several batches, each of which is
// gathered once for either pass. A row longer than a batch is read where it lies.
func (w *wedgeWalker) walkLarge(u int) {
	pass := func(batch func(counts []uint32), row func(count *uint32, ends []uint32)) {
		for slot := w.starts.from[u]; slot < w.starts.to[u] && !w.stopped(); {
			rows := w.list(0, u, slot)
			if rows > 0 {
				w.gather(rows)
				batch(w.starts.counts[slot:][:rows])
			} else {
				mid := w.starts.ids[slot]
				row(&w.starts.counts[slot], w.mids.ids[w.mids.from[mid]:w.stops(u, slot)[mid]])
			}
			slot += uint32(max(rows, 1))
		}
	}
	pass(func(counts []uint32) { w.kernel.tally(w.tallies, w.ends[:w.marks[len(counts)]], w.floor) },
		func(_ *uint32, ends []uint32) { w.kernel.tally(w.tallies, ends, w.floor) })
	one := w.endTallying(u)
	pass(func(counts []uint32) { w.credit(counts, w.marks, one) },
		func(count *uint32, ends []uint32) {
			for _, end := range ends {
				*count += w.tallies[end] - one
			}
		})
}

// stops returns where the rows of mids stop for this slot of u. A mid that
// outranks u leads only to the ends that outrank it in turn.
func (w *wedgeWalker) stops(u int, slot uint32) []uint32 {
	if slot < w.starts.split[u] {
		return w.mids.split
	}
	return w.mids.to
}

// list adds to a batch of so many rows those of u's mids from slot on, and
// returns how many fitted.
func (w *wedgeWalker) list(rows, u int, slot uint32) (added int) {
	for _, stop := range [...]uint32{w.starts.split[u], w.starts.to[u]} {
		if slot >= stop {
			continue
		}
		at := rows + added
		n := listRows(w.begins[at:], w.marks[at:], w.starts.ids[slot:stop], w.mids.from, w.stops(u, slot), w.batch)
		added += n
		slot += uint32(n)
		if slot < stop {
			break
		}
	}
	return added
}

// listRows continues begins and marks with the rows of mids, until begins is full
// or a mark would pass limit, and returns how many it took.
func listRows(begins, marks, mids, from, to []uint32, limit int) int {
	mids = mids[:min(len(mids), len(begins))]
	size := int(marks[0])
	begins, marks, to = begins[:len(mids)], marks[1:][:len(mids)], to[:len(from)]
	for i, mid := range mids {
		begin := from[mid]
		size += int(to[mid] - begin)
		if size > limit {
			return i
		}
		begins[i], marks[i] = begin, uint32(size)
	}
	return len(mids)
}

func (w *wedgeWalker) gather(rows int) {
	w.kernel.copyRows(w.ends, w.mids.ids, w.begins[:rows], w.marks[:rows+1])
}

// endTallying ends u's first pass. It returns the tally that stands for one shared
// mid and so for no butterfly, which is also what u makes with itself.
func (w *wedgeWalker) endTallying(u int) (one uint32) {
	one = w.floor + 1
	w.tallies[u] = one
	w.floor += w.starts.to[u] - w.starts.from[u]
	return one
}

// credit adds to each count the butterflies of its row of the batch, and leaves
// running sums in place of the ends.
func (w *wedgeWalker) credit(counts, marks []uint32, one uint32) {
	first, last := marks[0], marks[len(counts)]
	sums := w.ends
	borrowed := sums[last] // the next start's first end makes way for the last sum
	sums[last] = w.kernel.accumulate(w.tallies, sums[first:last], one)
	var before uint32
	for i, mark := range marks[1:][:len(counts)] {
		sum := sums[mark]
		counts[i] += sum - before
		before = sum
	}
	sums[last] = borrowed
}
