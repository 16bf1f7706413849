package listing

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/query"
)

// A rowConsumer takes the selected rows with the columns to show.
type rowConsumer[Row any] func(columns []query.Column[Row], rows iter.Seq[Row]) error

// Records passes on the selected rows as records, with the columns that read them.
func (l *List[Row]) Records(ctx context.Context, rows iter.Seq[Row], use func(context.Context, []query.Column[Record], iter.Seq[Record]) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	records := func(columns []query.Column[Record], rows iter.Seq[Record]) error { return use(ctx, columns, rows) }
	return l.selectRows(ctx, cancel, rows, func(columns []query.Column[Row], rows iter.Seq[Row]) error {
		return records(recordColumns(columns), func(yield func(Record) bool) {
			part, read := new(batch.Part), batchColumns(columns)
			rows(func(row Row) bool {
				batch.Fill(part, read, []Row{row})
				return yield(appendRecord(nil, *part, 0))
			})
		})
	}, records)
}

// selectRows passes on the selected rows: as they are, or as records if their sort went through a file.
// A failure cancels the context before the rows end, so that the list is not finished as if it were whole.
func (l *List[Row]) selectRows(ctx context.Context, cancel context.CancelCauseFunc, rows iter.Seq[Row], whole rowConsumer[Row], merged rowConsumer[Record]) (err error) {
	defer func() {
		if err != nil {
			err = cmp.Or(context.Cause(ctx), err)
		}
	}()
	var failure error
	if l.keep != nil || l.order != nil {
		rows = l.filter(ctx, rows, &failure)
	}
	done := func() {
		if failure != nil {
			cancel(failure)
		}
	}
	if l.order == nil || l.limit == 0 {
		return whole(l.shown, firstOf(rows, l.limit, done))
	}
	runs := &sortedRuns[Row]{columns: distinct(slices.Concat(l.order.columns(), l.shown))}
	defer runs.close()
	s := &sorter[Row]{order: l.order, limit: l.limit}
	rows, err = s.sort(ctx, rows, runs)
	switch {
	case err != nil || failure != nil:
		return cmp.Or(failure, err)
	case rows != nil:
		return whole(l.shown, rows)
	}
	// The names have been checked.
	columns := recordColumns(runs.columns)
	order, _ := parseOrder(columns, l.sortKeys)
	shown, _ := query.Pick(columns, namesOf(l.shown)...)
	return merged(shown, firstOf(runs.merge(order, &failure), l.limit, done))
}

func distinct[Row any](columns []query.Column[Row]) (kept []query.Column[Row]) {
	for _, c := range columns {
		if !slices.Contains(namesOf(kept), c.Name) {
			kept = append(kept, c)
		}
	}
	return kept
}

// firstOf yields at most limit rows, unless that is negative, and then calls done.
func firstOf[Row any](rows iter.Seq[Row], limit int, done func()) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		if limit < 0 {
			rows(yield)
		} else if left := limit; left > 0 {
			rows(func(row Row) bool {
				left--
				return yield(row) && left > 0
			})
		}
		done()
	}
}

const checkEvery = 1 << 12

// filter yields the rows to keep, and stops at a failure, which it leaves in err.
func (l *List[Row]) filter(ctx context.Context, rows iter.Seq[Row], err *error) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		seen, o := 0, cmp.Or(l.order, new(sortOrder[Row]))
		rows(func(row Row) bool {
			seen++
			if seen%checkEvery == 0 {
				*err = ctx.Err()
				if *err != nil {
					return false
				}
			}
			// This is o.signedKey written out: passing a row on costs more than the test.
			if o.first.Count != nil && o.sign*float64(o.first.Count(row)) > o.bound ||
				o.first.Real != nil && o.sign*o.first.Real(row) > o.bound {
				return true
			}
			keep := true
			if l.keep != nil {
				keep, *err = l.keep(row)
			}
			return *err == nil && (!keep || yield(row))
		})
	}
}
