package table

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/text"
)

var rowCountLine = regexp.MustCompile(`^\(?(\d+) rows?( selected\.| affected)?\)?$`)

// mayBeFooter reports whether a row of a list begins as one of totals or a count of the rows does.
func (t *Table) mayBeFooter(row text.Row) bool {
	first := row.Cells[0]
	if t.Shape == Matrix || isPlainHeader(t.Names) || len(first) < len("sum") || len(first) > 30 {
		return false
	}
	// Most rows are turned away by their first letter.
	return strings.IndexByte("TtSsGgAa", first[0]) >= 0 && IsFooterLabel(first) || len(row.Cells) == 1 && rowCountLine.MatchString(first)
}

// IsFooterLabel reports whether a last row that begins with a label may be taken for totals.
func IsFooterLabel(label string) bool {
	return slices.ContainsFunc([]string{"total", "totals", "total:", "sum", "grand total", "all", "totale", "totaal", "gesamt", "summe"},
		func(word string) bool { return strings.EqualFold(label, word) })
}

// Footer returns the last row of a list if that may be one of totals, once Next has
// given io.EOF. Next does not give that row.
func (t *Table) Footer() (row text.Row, found bool) { return t.footer, t.footer.Cells != nil }

// isLastRow looks past empty rows for another, and keeps that for Next.
func (t *Table) isLastRow() (bool, error) {
	for {
		row, err := t.nextRawRow()
		if err != nil {
			return errors.Is(err, io.EOF), err
		}
		if countFilled(row.Cells) > 0 {
			t.sample = slices.Insert(t.sample, 0, row.Clone())
			return false, nil
		}
	}
}

// JudgeFooter reports whether the Footer is surely one, as it counts the rows above or
// is unlike them, and else whether it is likely to be.
func (t *Table) JudgeFooter(rowsAbove int) (sure, likely bool) {
	cells := t.footer.Cells
	rest := summarize(cells[1:])
	if !rest.only(figure) {
		return false, false
	}
	// The sample may hold the footer itself.
	nearlyAll := func(c int, k kind) bool {
		return t.columns[c].present > 2 && t.columns[c].count[k] >= t.columns[c].present-1
	}
	unlike := slices.ContainsFunc(t.Sides[:], func(c int) bool {
		return cells[c] == "" || c == 0 && nearlyAll(c, number) || c > 0 && nearlyAll(c, word)
	})
	counts := rowsAbove > 2 && slices.Contains(rest.values, float64(rowsAbove))
	isAll := strings.EqualFold(cells[0], "all")
	return unlike || counts && !isAll, !isAll
}
