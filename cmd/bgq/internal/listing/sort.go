package listing

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"unsafe"

	"github.com/bgq/bgq/internal/memory"
)

// A ranked is a row on its way through a sort.
type ranked[Row any] struct {
	row     Row
	key     float64 // spares most comparisons a look at the columns
	arrival int
}

// compareRanked leaves rows that tie as they came.
func (o *sortOrder[Row]) compareRanked(a, b ranked[Row]) int {
	if a.key < b.key || a.key > b.key {
		return cmp.Compare(a.key, b.key)
	}
	return cmp.Or(o.compare(a.row, b.row), a.arrival-b.arrival)
}

// A sorter gathers the first rows in an order, or all if limit is negative. It holds at most twice
// the limit: whenever that fills, the worse half goes, and the last row kept turns away those to come.
type sorter[Row any] struct {
	order    *sortOrder[Row]
	limit    int
	kept     []ranked[Row]
	last     *Row
	arrivals int
}

func (s *sorter[Row]) add(row Row) {
	s.arrivals++
	if s.last != nil && s.order.compare(row, *s.last) >= 0 {
		return
	}
	s.kept = append(s.kept, ranked[Row]{row, s.order.signedKey(row), s.arrivals})
	if len(s.kept)/2 == s.limit {
		s.trim()
	}
}

func (s *sorter[Row]) trim() {
	slices.SortFunc(s.kept, s.order.compareRanked)
	if s.limit >= 0 && len(s.kept) > s.limit {
		s.kept = s.kept[:s.limit]
		s.last, s.order.bound = new(s.kept[s.limit-1].row), s.kept[s.limit-1].key
	}
}

// take yields the rows so far in order, which must be done before any is added.
func (s *sorter[Row]) take() iter.Seq[Row] {
	s.trim()
	kept := s.kept
	s.kept = kept[:0]
	return func(yield func(Row) bool) {
		for i := range kept {
			if !yield(kept[i].row) {
				return
			}
		}
	}
}

// leastRun is how many rows are sorted in memory whatever the budget. Tests lower it.
var leastRun = 1 << 16

// makeRoom reports whether there is room for another row, within half the memory that is left.
func (s *sorter[Row]) makeRoom() bool {
	rows := len(s.kept)
	if rows < cap(s.kept) || rows < leastRun {
		return true
	}
	if !memory.Fits(4 * int64(rows) * int64(unsafe.Sizeof(s.kept[0]))) {
		return false
	}
	s.kept = append(make([]ranked[Row], 0, 2*rows), s.kept...)
	return true
}

// sort returns the rows in order if they fit in memory. Otherwise it leaves them all in runs.
func (s *sorter[Row]) sort(ctx context.Context, rows iter.Seq[Row], runs *sortedRuns[Row]) (iter.Seq[Row], error) {
	for row := range rows {
		if !s.makeRoom() {
			if err := runs.add(ctx, s.take()); err != nil {
				return nil, err
			}
		}
		s.add(row)
	}
	if len(runs.runs) == 0 {
		return s.take(), nil
	}
	err := runs.add(ctx, s.take())
	s.kept = nil
	return nil, err
}

// Top returns the first few rows in an order, of those that keep accepts. Its
// memory follows the limit, which must be positive.
func Top[Row any](ctx context.Context, rows iter.Seq[Row], limit int, keep func(Row) bool, compare func(a, b Row) int) (top []Row, err error) {
	l := &List[Row]{keep: func(row Row) (bool, error) { return keep(row), nil }}
	s := sorter[Row]{order: &sortOrder[Row]{compare: compare, bound: math.NaN()}, limit: limit}
	for row := range l.filter(ctx, rows, &err) {
		s.add(row)
	}
	return slices.Collect(s.take()), err
}
