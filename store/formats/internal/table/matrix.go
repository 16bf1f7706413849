package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
)

// isMatrix reports whether columns hold a matrix, or returns an error if they
// may as well be a list of edges.
func (t *Table) isMatrix(used summaries) (bool, error) {
	rowLabels, values, names := used[0], used[1:], used.names()
	measured := slices.ContainsFunc(names[2:], isMeasureName)
	// A matrix with no empty cell would be a complete graph, which few are.
	complete := values.zeroShare() == 0 && !values.areBinary()
	switch {
	case len(used) == 2:
		return false, t.errShapeUnclearIf(t.HasHeader && used.areBinary() && !isNames(names) && len(t.sample) > 1)
	// Some text is allowed, so that a matrix with a slip in it is refused as a matrix.
	case !values.every(func(c summary) bool { return c.mostly(number) }):
		ticks := values[:2].every(func(c summary) bool { return summarize(c.cells[1:]).all(tick) })
		if len(t.sample) > 2 && rowLabels.unique() && ticks {
			return false, message.Errorf("it may be an incidence matrix of marks; if so, use %v", asMatrix)
		}
		return false, nil
	case used.areBinary() && (!isUnnamed(names[0]) || !t.HasHeader) && !measured:
		return true, t.errShapeUnclearIf(!t.HasHeader && len(t.sample) == 1 && len(used) == 3) // or one edge with its weight
	case !t.HasHeader:
		return false, t.errShapeUnclearIf(looksLikeCounts(used))
	case isUnnamed(names[0]):
		return true, t.errShapeUnclearIf(complete && rowLabels.all(number)) // or an index beside two sides
	case measured && !isMeasureName(names[1]) && (isName(names[1]) || !rowLabels.unique()):
		return false, nil
	case rowLabels.all(number) && (t.RowNumbers || !rowLabels.unique()):
		return false, t.errShapeUnclearIf(t.RowNumbers && !isNames(names) || looksLikeCounts(used))
	case !rowLabels.unique():
		return false, t.errShapeUnclearIf(len(used) > 3 && values.zeroShare() >= 0.3 && !isName(names[1]))
	}
	ids := isNodeName(names[1]) && values[0].zeros() == 0 && !values[0].only(zeroOrOne)
	return true, t.errShapeUnclearIf(complete || ids || measured && isMeasureName(names[1]))
}

// looksLikeCounts reports whether columns have too many zeros or fractions to pass
// for ids followed by weights.
func looksLikeCounts(used summaries) bool {
	first, rest := used[0], used[1:]
	if len(first.cells) < 2 {
		return false
	}
	if !first.all(number) {
		return first.unique() && (len(used) > 3 && rest.zeroShare() >= 0.2 || rest.areBinary() && rest[0].zeros() > 0)
	}
	everywhere := used.every(func(c summary) bool { return c.zeros() > 0 })
	fractions := slices.ContainsFunc(first.cells, func(cell string) bool { return strings.HasPrefix(cell, "0.") })
	// Ids from 0 give many zeros in the first column or the second, but not in both.
	inBoth := min(used[:1].zeroShare(), used[1:2].zeroShare()) >= 0.15
	return fractions || inBoth && (everywhere || len(used) > 3) || len(used) > 5 && rest.zeroShare() >= 0.3
}

func (t *Table) errShapeUnclearIf(unclear bool) error {
	if !unclear {
		return nil
	}
	t.shapeUnclear = true
	return message.Errorf("it may be an incidence matrix or a list of edges with further columns; say which with %v or %v", asMatrix, asEdges)
}

// setMatrix finds the column of labels, and leaves out what is no part of the matrix.
func (t *Table) setMatrix(used summaries) (err error) {
	if t.options.Columns[store.Right] != "" || len(t.options.Split) > 0 {
		return message.Errorf("a matrix has no column for %v or %v", message.Right, message.Split)
	}
	t.Shape, t.HeaderInDoubt, t.HeaderGuessed = Matrix, false, false
	t.RowNumbers = t.RowNumbers && !used[1].only(number)
	if t.RowNumbers {
		used = used[1:]
	}
	ignored := t.ignoredColumns()
	used = used.where(func(c summary) bool { return !ignored[c.index] })
	t.Label, err = t.labelColumn(used)
	if err != nil {
		return err
	}
	used = used.where(func(c summary) bool { return c.index != t.Label })
	if len(used) == 0 {
		return errors.New("no column is left for the cells of the matrix")
	}
	if !t.HasHeader && t.options.Separator != "" {
		// With no names to go by, an empty column between others is still a node.
		used = t.columns[used[0].index : used[len(used)-1].index+1].where(func(c summary) bool { return c.index != t.Label && !ignored[c.index] })
	}
	t.leaveOut(used.where(summary.isNamedRemarks), "remarks")
	for _, c := range used.where(func(c summary) bool { return !c.isNamedRemarks() }) {
		t.Values = append(t.Values, c.index)
	}
	t.dropSampleRows(t.isIgnoredRow)
	t.dropTotals()
	if t.options.Shape == AnyShape && !t.options.Undirected && t.isSquare() {
		return message.Errorf("its rows and columns have the same labels, so it is a one-mode graph; to read them as two sides, use %v", asMatrix)
	}
	return nil
}

// labelColumn returns the column that labels the rows, or -1 if they are only numbered.
func (t *Table) labelColumn(used summaries) (int, error) {
	if t.hasChosenColumns() {
		return t.findColumn(message.Left, t.options.Columns[store.Left])
	}
	if len(used) == 0 {
		return -1, nil
	}
	first := used[0]
	ids := first.unique() && (isName(first.name) || !first.only(zeroOrOne))
	if !first.only(number) || t.HasHeader && (isUnnamed(first.name) || ids) {
		return first.index, nil
	}
	return -1, nil
}

// ignoredColumns resolves Options.Ignore to columns. A number is a column's only if
// it can be neither a name nor the label of a row.
func (t *Table) ignoredColumns() map[int]bool {
	find := func(name string) []int {
		found := findName(t.Names, name)
		position, err := strconv.Atoi(name)
		if found == nil && err == nil && position >= 1 && position <= len(t.Names) && (t.hasChosenColumns() || !t.HasHeader || !t.used[0].all(number)) {
			return []int{position - 1}
		}
		return found
	}
	ignored := map[int]bool{}
	for _, name := range t.options.Ignore {
		columns := find(name)
		for at := 0; columns == nil && at < len(name); at++ {
			last, isRun := strings.CutPrefix(name[at:], "..")
			if !isRun {
				continue
			}
			from, to := find(name[:at]), find(last)
			for c := range t.Names {
				if from != nil && to != nil && from[0] <= c && c <= to[len(to)-1] {
					columns = append(columns, c)
				}
			}
		}
		for _, c := range columns {
			ignored[c] = true
			t.Ignored[name] = true
		}
	}
	for c, name := range t.Names {
		if slices.Contains(t.options.Missing, name) && c != t.used[0].index {
			ignored[c] = true
		}
	}
	return ignored
}

// isIgnoredRow reports whether Options.Ignore or Options.Missing names a row of a matrix.
func (t *Table) isIgnoredRow(row text.Row) bool {
	if t.Shape != Matrix || t.Label < 0 || t.Label >= len(row.Cells) {
		return false
	}
	label := row.Cells[t.Label]
	for _, name := range t.options.Ignore {
		if strings.EqualFold(labels.Clean(label), labels.Clean(name)) {
			t.Ignored[name] = true
			return true
		}
	}
	return slices.Contains(t.options.Missing, label)
}

func (t *Table) dropSampleRows(drop func(text.Row) bool) {
	before := len(t.sample)
	t.sample = slices.DeleteFunc(t.sample, drop)
	if len(t.sample) < before {
		t.summarize()
	}
}

// dropTotals leaves out a first or last column, and row, that both is named as a
// total and holds the sums of the others.
func (t *Table) dropTotals() {
	columns := t.valueColumns()
	if i, found := columns.findTotal(); found {
		t.leaveOut(columns[i:i+1], "totals")
		t.Values = slices.Delete(t.Values, i, i+1)
	}
	if i, found := t.valueRows().findTotal(); found && !t.moreRows {
		line := t.sample[i].Line
		t.Notices = append(t.Notices, fmt.Errorf("skipped the row of totals on %s", t.Place(line)))
		t.dropSampleRows(func(row text.Row) bool { return row.Line == line })
	}
}

func (lines summaries) findTotal() (int, bool) {
	for _, i := range []int{len(lines) - 1, 0} {
		if len(lines) > 2 && IsTotal(lines[i].name) && lines.isSumOfOthers(i) {
			return i, true
		}
	}
	return 0, false
}

func (lines summaries) isSumOfOthers(i int) bool {
	for at, value := range lines[i].values {
		var sum float64
		for _, line := range lines {
			sum += line.values[at]
		}
		if !NearlyEqual(sum-value, value) {
			return false
		}
	}
	return true
}

// NearlyEqual reports whether two sums differ only by rounding.
func NearlyEqual(a, b float64) bool { return math.Abs(a-b) <= 1e-6*math.Abs(a) }

func (t *Table) valueColumns() summaries {
	columns := make(summaries, len(t.Values))
	for i, c := range t.Values {
		columns[i] = t.columns[c]
	}
	return columns
}

// valueRows summarizes the sampled rows of a matrix under their labels, if they have any.
func (t *Table) valueRows() (rows summaries) {
	for i := 0; i < len(t.sample) && t.Label >= 0; i++ {
		cells := make([]string, len(t.Values))
		for at, c := range t.Values {
			cells[at] = t.columns[c].cells[i]
		}
		row := summarize(cells)
		row.index, row.name = i, t.columns[t.Label].cells[i]
		rows = append(rows, row)
	}
	return rows
}

func (t *Table) isSquare() bool {
	if t.Label < 0 || t.columns[t.Label].all(number) {
		return false
	}
	rowLabels, names := t.columns[t.Label].cells, t.valueColumns().names()
	if t.moreRows {
		names = names[:min(len(names), len(rowLabels))]
	}
	return slices.Equal(rowLabels, names)
}
