package listing

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"unsafe"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/radix"
)

// A sorter gathers the first rows in an order, or all if limit is negative. It holds at most twice
// the limit: whenever that fills, the worse half goes, and the last row kept turns away those to come.
type sorter[Row any] struct {
	order        *sortOrder[Row]
	limit        int
	rows         []Row // those that tie are in the order in which they came
	last         *Row
	items, spare []radix.KeyedRow
}

func (s *sorter[Row]) add(row Row) {
	if s.last != nil && s.order.compare(row, *s.last) >= 0 {
		return
	}
	s.rows = append(s.rows, row)
	if len(s.rows)/2 == s.limit {
		first := slices.AppendSeq(make([]Row, 0, s.limit), s.take())
		s.rows = append(s.rows, first...)
	}
}

// take yields the rows so far in order, which must be done before any is added.
func (s *sorter[Row]) take() iter.Seq[Row] {
	rows := s.rows
	if len(s.items) < len(rows) {
		s.items, s.spare = large.Make[radix.KeyedRow](len(rows)), large.Make[radix.KeyedRow](len(rows))
	}
	items := s.items[:len(rows)]
	for i := range items {
		items[i].Row = i
	}
	s.sortItems(items, s.order.keys, 0)
	if s.limit >= 0 && len(items) > s.limit {
		items = items[:s.limit]
		s.last = new(rows[items[s.limit-1].Row])
		s.order.bound = s.order.signedKey(*s.last)
	}
	s.rows = rows[:0]
	return func(yield func(Row) bool) {
		for _, item := range items {
			if !yield(rows[item.Row]) {
				return
			}
		}
	}
}

// sortItems sorts rows that tie before a word of the first of some keys. That reads each
// row's columns once for a word, where comparisons would wait for memory again and again.
func (s *sorter[Row]) sortItems(items []radix.KeyedRow, keys []sortKey[Row], word int) {
	if len(items) < leastForRadix || len(keys) == 0 {
		slices.SortFunc(items, func(a, b radix.KeyedRow) int {
			return cmp.Or(s.order.compare(s.rows[a.Row], s.rows[b.Row]), a.Row-b.Row)
		})
		return
	}
	for i := range items {
		items[i].Key = keys[0].word(s.rows[items[i].Row], word)
	}
	radix.SortByKey(items, s.spare[:len(items)])
	for len(items) > 0 {
		tied := 1
		for tied < len(items) && items[tied].Key == items[0].Key {
			tied++
		}
		if keys[0].goesOn(items[0].Key) {
			s.sortItems(items[:tied], keys, word+1)
		} else if len(keys) > 1 {
			s.sortItems(items[:tied], keys[1:], 0)
		}
		items = items[tied:]
	}
}

// Tests lower these.
var (
	leastForRadix = 128     // rows; fewer are compared
	leastRun      = 1 << 16 // rows that are sorted in memory whatever the budget
)

// makeRoom reports whether there is room for another row, within half the memory that is left.
func (s *sorter[Row]) makeRoom() bool {
	rows := len(s.rows)
	if rows < cap(s.rows) || rows < leastRun {
		return true
	}
	if !memory.Fits(4 * int64(rows) * int64(unsafe.Sizeof(s.rows[0])+2*unsafe.Sizeof(radix.KeyedRow{}))) {
		return false
	}
	s.rows = large.Grow(s.rows, 1)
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
	s.rows, s.items, s.spare = nil, nil, nil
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
