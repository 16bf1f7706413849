package xlsx

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// Rows reads the rows of one sheet.
type Rows struct {
	// Errors counts the cells read that hold an error such as #N/A, and so no value.
	Errors int
	// Uncomputed counts, by column from 0, the formulas read that have no stored value.
	Uncomputed map[int]int

	ctx          context.Context
	survey       *survey
	stream       *excelize.Rows
	merged       mergeFiller
	number, last int
}

// Rows opens so many of the first rows that a sheet stores, or all for math.MaxInt.
// They must be closed before others are opened.
func (w *Workbook) Rows(ctx context.Context, sheet Sheet, rows int) (*Rows, error) {
	s, err := w.survey(sheet, rows)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.merged, func(a, b mergedRange) int { return a.top - b.top })
	var stream *excelize.Rows
	err = w.folder.during(func() error {
		err := w.load(sheet.part, sheetPart)
		if err == nil {
			stream, err = w.library.Rows(sheetName)
		}
		return err
	})
	return &Rows{Uncomputed: map[int]int{}, ctx: ctx, survey: s, stream: stream, merged: mergeFiller{ahead: s.merged}, last: s.row}, err
}

// Close releases the sheet.
func (r *Rows) Close() {
	_ = r.stream.Close() // Next has given any error
}

// Next implements text.Rows. Rows differ in length.
func (r *Rows) Next() (text.Row, error) {
	if r.number == r.last {
		return text.Row{}, io.EOF
	}
	r.number++
	if r.number%4096 == 0 {
		store.ObserverFrom(r.ctx).Progress("reading rows", int64(r.number), int64(r.last))
	}
	cells, err := nextValues(r.stream)
	if err != nil {
		return text.Row{}, fmt.Errorf("row %d: the workbook is damaged: %s", r.number, text.Printable(err.Error()))
	}
	for s := r.survey; len(s.typed) > 0 && int(s.typed[0].row) == r.number; s.typed = s.typed[1:] {
		kind, c := s.typed[0].kind, int(s.typed[0].column)-1
		switch kind {
		case errorValue:
			r.Errors++
		case uncomputed:
			r.Uncomputed[c]++
		}
		if c < len(cells) {
			cells[c] = label(cells[c], kind, s.book.from1904)
		}
	}
	for c, cell := range cells {
		cells[c] = strings.TrimSpace(cell)
	}
	return text.Row{Cells: r.merged.fill(cells, r.number), Line: r.number}, r.ctx.Err()
}

// nextValues turns a panic of the library into an error.
func nextValues(stream *excelize.Rows) (cells []string, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	if !stream.Next() {
		return nil, io.ErrUnexpectedEOF
	}
	return stream.Columns()
}
