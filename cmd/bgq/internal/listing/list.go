// Package listing filters, sorts and prints the rows of every list, and prints
// every summary, in each output format.
package listing

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/bgq/bgq/query"
)

// A Selection is the user's choice of rows and columns.
type Selection struct {
	Where   string
	Sort    string // columns, separated by commas, each with :asc or :desc if wanted
	Columns string // separated by commas
	Limit   int    // negative for none
}

// A List is a selection that has been checked against some columns.
type List[Row any] struct {
	shown    []query.Column[Row]
	hidden   []query.Column[Row]     // what the condition and the order read
	keep     func(Row) (bool, error) // nil keeps all
	order    *sortOrder[Row]         // nil keeps the order
	sortKeys string                  // that order was parsed from
	limit    int
}

// New checks a selection, so that a mistake is known before any work is done.
func New[Row any](columns []query.Column[Row], s Selection) (l *List[Row], err error) {
	l = &List[Row]{sortKeys: s.Sort, limit: s.Limit}
	if s.Where != "" {
		l.keep, err = query.Filter(s.Where, columns)
		if err != nil {
			return nil, fmt.Errorf("--where: %w", err)
		}
		l.hidden = query.ColumnsIn(s.Where, columns)
	}
	if s.Sort != "" {
		l.order, err = parseOrder(columns, s.Sort)
		if err != nil {
			return nil, fmt.Errorf("--sort: %w", err)
		}
		l.hidden = append(l.hidden, l.order.columns()...)
	}
	l.shown, err = PickColumns(columns, "--columns", s.Columns)
	return l, err
}

// PickColumns returns the columns that a text names with commas between, or the usual ones if it is empty.
func PickColumns[Row any](columns []query.Column[Row], flag, text string) ([]query.Column[Row], error) {
	if text == "" {
		return query.Pick(columns)
	}
	var names []string
	for name := range strings.SplitSeq(text, ",") {
		name = strings.TrimSpace(name)
		if name != "" && slices.Contains(names, name) {
			return nil, fmt.Errorf("%s: %s is named twice", flag, name)
		}
		names = append(names, name)
	}
	picked, err := query.Pick(columns, names...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return picked, nil
}

// Used returns the columns that are shown, filtered by or sorted by.
func (l *List[Row]) Used() []query.Column[Row] { return slices.Concat(l.shown, l.hidden) }

// Show adds columns that cannot be selected by.
func (l *List[Row]) Show(columns ...query.Column[Row]) { l.shown = slices.Concat(l.shown, columns) }

func namesOf[Row any](columns []query.Column[Row]) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	return names
}

// Write prints the selected rows. They stream unless they are sorted, and a sort with a limit holds only that many.
func (l *List[Row]) Write(ctx context.Context, out Output, rows iter.Seq[Row]) error {
	// A long search for rows must end when their reader has gone.
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	out.Writer = cancellingWriter{out.Writer, cancel}
	return l.selectRows(ctx, cancel, rows, printerTo[Row](ctx, out), printerTo[Record](ctx, out))
}

func printerTo[Row any](ctx context.Context, out Output) rowConsumer[Row] {
	return func(columns []query.Column[Row], rows iter.Seq[Row]) error {
		return printRows(ctx, out, columns, rows, false)
	}
}

// A cancellingWriter cancels a context with its first error.
type cancellingWriter struct {
	out    io.Writer
	cancel context.CancelCauseFunc
}

func (w cancellingWriter) Write(p []byte) (int, error) {
	n, err := w.out.Write(p)
	if err != nil {
		w.cancel(err)
	}
	return n, err
}

// WriteSummary prints one row as a single object.
func WriteSummary[Row any](out Output, columns []query.Column[Row], row Row) error {
	return printRows(context.Background(), out, columns, slices.Values([]Row{row}), true)
}
