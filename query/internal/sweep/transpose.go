package sweep

import "github.com/bgq/bgq/internal/large"

// Transposing is a scatter, and is bound by cache misses. Here each task owns a
// band of columns and finds its part of every row by bisection. So no write is
// shared, all workers use one array of cursors, and no counting pass is needed.
//
// Going over the edges again in the same order meets the same slots. That
// brings counts back without an array that maps slots to edges.

// A transposition relates the rows of source to the rows of target.
type transposition struct {
	*sweeper
	source, target *sideRows
	// rows[i] is the row of source that target calls i, and columns[i] is the id
	// in source of target's row i. Either is nil if the numbers are the same.
	rows, columns []uint32
	// next holds a cursor into target for each id in source. Where the numbers
	// are the same it borrows the offsets, as each cursor stops where the next
	// row begins.
	next []uint32
}

func (j *sweeper) transposition(source *sideRows, rows []uint32, target *sideRows, columns []uint32) *transposition {
	next := target.offsets[1:]
	if columns != nil {
		next = large.Make[uint32](len(columns))
	}
	return &transposition{j, source, target, rows, columns, next}
}

// fill writes the ids of target.
func (t *transposition) fill() {
	t.eachPiece(func(row, lo, hi uint32) {
		next, ids := t.next, t.target.ids
		for _, column := range t.source.ids[lo:hi] {
			slot := next[column]
			next[column] = slot + 1
			ids[slot] = row
		}
	})
}

// addCountsBack adds the counts of target to sums, which is in the order of source,
// and returns it.
func (t *transposition) addCountsBack(sums []uint32) []uint32 {
	t.eachPiece(func(_, lo, hi uint32) {
		next, counts, sums := t.next, t.target.counts, sums[lo:hi]
		for i, column := range t.source.ids[lo:hi] {
			slot := next[column]
			next[column] = slot + 1
			sums[i] += counts[slot]
		}
	})
	return sums
}

// eachPiece rewinds the cursors and visits the slots of source, a piece of a
// row at a time. Each column meets its rows in ascending order.
func (t *transposition) eachPiece(visit func(row, lo, hi uint32)) {
	if t.stopped() {
		return
	}
	cuts := t.rewind(t.bands(t.edges, t.source.nodes()))
	t.each(t.workers, len(cuts)-1, func(_, band int) {
		sinceCheck := 0
		for row := range t.source.nodes() {
			lo, hi := t.piece(row, cuts[band], cuts[band+1])
			visit(uint32(row), lo, hi)
			sinceCheck += int(hi-lo) + 1
			if sinceCheck > t.grain {
				sinceCheck = 0
				if t.stopped() {
					return
				}
			}
		}
	})
}

// piece returns the slots of a row whose ids lie from first up to last.
func (t *transposition) piece(row, first, last int) (lo, hi uint32) {
	offsets, ids := t.source.offsets, t.source.ids
	if t.rows != nil {
		// Rows come in no order that the processor could predict.
		if ahead := t.rows[row:]; len(ahead) > 2*fetchAhead && int(offsets[ahead[fetchAhead]]) < len(ids) {
			prefetch(&ids[offsets[ahead[fetchAhead]]], &offsets[ahead[2*fetchAhead]])
		}
		row = int(t.rows[row])
	}
	whole := ids[offsets[row]:offsets[row+1]]
	return offsets[row] + uint32(countBelow(whole, first)), offsets[row] + uint32(countBelow(whole, last))
}

// rewind sets every cursor to the start of its row, and returns the columns
// that cut the edges into bands of about equal size.
func (t *transposition) rewind(bands int) []int {
	cuts := make([]int, bands+1)
	offsets := t.target.offsets
	if t.columns == nil {
		copy(t.next, offsets)
	} else {
		// For a moment next holds the offsets in the numbering of source.
		for i, column := range t.columns {
			t.next[column] = t.target.degree(i)
		}
		var sum uint32
		for column, degree := range t.next {
			t.next[column], sum = sum, sum+degree
		}
	}
	for band := range bands {
		cuts[band] = countBelow(t.next, t.edges*band/bands)
	}
	cuts[bands] = len(t.next)
	for i, column := range t.columns {
		t.next[column] = offsets[i]
	}
	return cuts
}
