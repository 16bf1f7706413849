package sweep

// Transposing is a scatter, and is bound by cache misses. Here each task owns a
// band of columns and finds its part of every row by bisection. So no write is
// shared, all workers use one array of cursors, and no counting pass is needed.
//
// Going over the edges again in the same order meets the same slots. That
// brings counts back without an array that maps slots to edges.

// A transposition relates the rows of source to the rows of target.
type transposition struct {
	*job
	source, target *side
	// rows[i] is the row of source that target calls i, and columns[i] is the id
	// in source of target's row i. Either is nil if the numbers are the same.
	rows, columns []uint32
	// next holds a cursor into target for each id in source. Where the numbers
	// are the same it borrows the offsets, as each cursor stops where the next
	// row begins.
	next []uint32
}

func (j *job) transposition(source *side, rows []uint32, target *side, columns []uint32) *transposition {
	next := target.offsets[1:]
	if columns != nil {
		next = allocate[uint32](j, len(columns))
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

// bringBack adds the counts of target to sums, which is in the order of source,
// and returns it.
func (t *transposition) bringBack(sums []uint32) []uint32 {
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
	offsets, ids := t.source.offsets, t.source.ids
	t.each(t.workers, len(cuts)-1, func(_, band int) {
		sinceCheck := 0
		for row := range t.source.nodes() {
			u := row
			if t.rows != nil {
				u = int(t.rows[row])
			}
			lo, hi := offsets[u], offsets[u+1]
			whole := ids[lo:hi]
			lo, hi = lo+uint32(below(whole, cuts[band])), lo+uint32(below(whole, cuts[band+1]))
			visit(uint32(row), lo, hi)
			if sinceCheck += int(hi-lo) + 1; sinceCheck > t.grain {
				if sinceCheck = 0; t.stopped() {
					return
				}
			}
		}
	})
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
		cuts[band] = below(t.next, t.edges*band/bands)
	}
	cuts[bands] = len(t.next)
	for i, column := range t.columns {
		t.next[column] = offsets[i]
	}
	return cuts
}
