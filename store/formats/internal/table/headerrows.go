package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// joinHeaderRows names each column by its cells in the first rows.
func (t *Table) joinHeaderRows() error {
	n := t.options.HeaderRows
	if n >= len(t.sample) {
		return message.Errorf("%v is %d, and it has only %s", message.HeaderRows, n, text.Count(len(t.sample), "row"))
	}
	for _, row := range t.sample[:n] {
		t.Names = append(t.Names, make([]string, max(0, len(row.Cells)-len(t.Names)))...)
		for c, cell := range row.Cells {
			t.Names[c] = strings.TrimSpace(t.Names[c] + " " + cell)
		}
	}
	t.HasHeader, t.sample = true, t.sample[n:]
	return t.checkTwoColumns(t.sample[0].Line, len(t.Names))
}

// A matrixHead is the rows above a body of numbers.
type matrixHead struct {
	rows int
	// captions are those at the top that only begin a row, such as a pivot table's.
	captions int
}

// findMatrixHead returns no rows unless the lower ones are mostly columns of numbers.
func findMatrixHead(sample []text.Row) (head matrixHead) {
	if len(sample) < 3 {
		return head
	}
	lower := sample[max(len(sample)-20, (len(sample)+1)/2):]
	width := len(slices.MaxFunc(sample, func(a, b text.Row) int { return len(a.Cells) - len(b.Cells) }).Cells)
	columns := summarizeColumns(lower, make([]string, width))
	values := columns[1:].where(func(c summary) bool { return c.only(number) })
	if len(values) < 2 || 2*len(values) < width || values.zeroShare() == 1 {
		return head
	}
	noBlanks := values.every(func(c summary) bool { return c.filled == len(c.cells) })
	for i, row := range sample[:min(len(sample)-len(lower), maxTitles)] {
		cells := make([]string, len(values))
		for at, c := range values {
			cells[at] = cellAt(row, c.index)
		}
		above, filled := summarize(cells), countFilled(row.Cells)
		unlabelled := row.Cells[0] == "" && columns[0].filled == len(lower)
		switch {
		case i == head.captions && 2*filled <= width && countFilled(row.Cells[:filled]) == filled && above.only(word) && values[0].index == 1:
			head.captions++
		case 2*above.count[word] > above.present, above.present > 0 && (unlabelled || row.Cells[0] == "Row Labels"):
		case above.filled == 0 && noBlanks && head.rows-head.captions > 1: // pandas names the index on a row of its own
		default:
			return head.ifNamed()
		}
		head.rows++
	}
	return head.ifNamed()
}

// ifNamed drops captions that no row of names follows.
func (h matrixHead) ifNamed() matrixHead {
	if h.captions == h.rows {
		return matrixHead{}
	}
	return h
}

func (t *Table) checkHeaderRows() *doubt {
	names := t.head.rows - t.head.captions
	if names < 2 || t.Shape == Edges || t.options.HeaderRows > 0 || t.options.Header || t.options.NoHeader {
		return nil
	}
	leftOver := t.Titles+1 < t.head.rows
	if !leftOver && summarize(t.valueColumns().names()).unique() {
		return nil
	}
	return &doubt{
		reason:   fmt.Sprintf("its first %d rows may name the columns of a matrix together", t.head.rows),
		settings: message.Settings{message.HeaderRows.Set(strconv.Itoa(t.head.rows))},
		fatal:    leftOver,
	}
}

// checkNumberedHeader doubts a first row 0,1 whose 0 is like no other id.
func (t *Table) checkNumberedHeader() *doubt {
	if t.Shape != Edges || t.HasHeader || t.options.NoHeader || len(t.sample) <= fewRows || t.options.Separator == text.Blanks {
		return nil
	}
	first := t.sample[0].Cells
	if first[0] != "0" || !summarize(first).countsUp() || t.columns[0].count[zero]+t.columns[1].count[zero] > 1 {
		return nil
	}
	return &doubt{
		reason:   "the first row may be the numbers that pandas gives to unnamed columns, as 0 never comes again",
		settings: message.Settings{{Option: message.WithHeader}},
	}
}
