package table

import (
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// findLayout decides the shape and what each column is.
func (t *Table) findLayout() error {
	t.ragged = !t.HasHeader && (t.hasChosenColumns() || t.options.Shape == Edges)
	t.Values = usedColumns(append([]text.Row{{Cells: t.Names}}, t.sample...), len(t.Names))
	if len(t.Values) < 2 {
		t.Values = []int{0, 1}
	}
	used := t.Values
	if t.options.Shape == Matrix {
		return t.setMatrix(used)
	}
	if t.hasChosenColumns() {
		sides, err := t.chosenSides(t.Names, used)
		t.setEdges(sides, used)
		return err
	}
	if sides, ok := t.earlierSides(t.Names); ok {
		t.setEdges(sides, used)
		return nil
	}
	found := findPairs(t.Names)
	if len(found) > 0 {
		if len(found) > 1 && stem(t.Names[found[0][0]]) != "left" || t.isPeriod(found[0], used) {
			return t.errChooseColumns(used)
		}
		t.setEdges(found[0], used)
		return nil
	}
	if !t.HasHeader && !t.ragged {
		// Lines of many lengths are best refused as such, before their columns are judged.
		for _, row := range t.sample {
			if _, err := t.fitWidth(row); err != nil {
				return err
			}
		}
	}
	if len(used) > 2 {
		return t.findWideLayout(used)
	}
	t.setEdges([2]int(used), used)
	return nil
}

// isPeriod reports whether from and to may be dates, as in person,firm,from,to.
func (t *Table) isPeriod(pair [2]int, used []int) bool {
	return stem(t.Names[pair[0]]) == "from" && min(pair[0], pair[1]) > used[1] && columnOf(t.sample, pair[0]).all(isNumberOrDate) &&
		!slices.ContainsFunc(used[:2], func(c int) bool { return !isNodeName(t.Names[c]) && columnOf(t.sample, c).allPresent(isNumberOrDate) })
}

// findWideLayout decides among the readings of three or more columns.
func (t *Table) findWideLayout(used []int) (err error) {
	// pandas adds an index each time that it saves a table.
	for len(used) > 3 && strings.HasPrefix(t.Names[used[1]], "Unnamed: 0") && columnOf(t.sample, used[0]).all(isNumber) {
		used = used[1:]
	}
	t.RowNumbers, err = t.hasRowNumbers(used)
	if err != nil {
		return err
	}
	all := used
	if t.RowNumbers {
		used = used[1:]
	}
	matrix := false
	if t.options.Shape == AnyShape && len(t.sample) > 0 {
		matrix, err = t.isMatrix(used)
	}
	switch {
	case matrix && err == nil:
		return t.setMatrix(all)
	case t.hasLaterSide(used):
		return t.errChooseColumns(used)
	case err != nil:
		return err
	}
	for _, c := range used[2:] {
		cells := columnOf(t.sample, c)
		fits := cells.allPresent(isMeasure) || isMeasureName(t.Names[c]) && cells.mostly(isMeasure)
		if !fits && !t.ragged {
			return t.errChooseColumns(used)
		}
	}
	t.setEdges([2]int(used), used)
	return nil
}

// hasLaterSide reports whether the names speak against the first two columns as
// the sides, as in year,author,paper or author_id,author_name,paper_id.
func (t *Table) hasLaterSide(used []int) bool {
	named := slices.DeleteFunc(slices.Clone(used), func(c int) bool { return !isNodeName(t.Names[c]) })
	if len(named) < 2 || named[len(named)-1] <= used[1] {
		return false
	}
	first := stem(t.Names[used[0]])
	return first != "" && first == stem(t.Names[used[1]]) || slices.ContainsFunc(used[:2], func(c int) bool {
		cells := columnOf(t.sample, c)
		fractions := !slices.Contains(named, c) && cells.all(func(cell string) bool { return strings.Contains(cell, ".") })
		return cells.all(isNumberOrDate) && (fractions || isMeasureName(t.Names[c]) || strings.EqualFold(t.Names[c], "id"))
	})
}

func (t *Table) hasRowNumbers(used []int) (bool, error) {
	name, first := t.Names[used[0]], columnOf(t.sample, used[0])
	words := !columnOf(t.sample, used[2]).allPresent(isMeasure)
	switch {
	case !t.HasHeader:
		if !first.countsUp() || words || len(first) < 3 || t.options.Shape == Edges {
			return first.countsUp() && words, nil
		}
		return false, message.Errorf("its first column counts up, so it may be row numbers or a side; choose with %v %v, or %v %v",
			message.Left.Set("2"), message.Right.Set("3"), message.Left.Set("1"), message.Right.Set("2"))
	case first.countsUp():
		return isRowNumberName(name) || words && strings.EqualFold(name, "id"), nil
	}
	// What is left of an index after rows were dropped.
	words = words || !columnOf(t.sample, used[1]).mostly(isMeasure)
	return isUnnamed(name) && first.all(isNumber) && (words || isNames(t.Names[used[1]:]) || t.options.Shape == Edges), nil
}

// isMatrix reports whether columns hold a matrix, or returns an error if they
// may as well be a list of edges.
func (t *Table) isMatrix(used []int) (bool, error) {
	rowLabels := columnOf(t.sample, used[0])
	measured := slices.ContainsFunc(used[min(2, len(used)):], func(c int) bool { return isMeasureName(t.Names[c]) })
	var names []string
	for _, c := range used {
		names = append(names, t.Names[c])
	}
	// A matrix with no empty cell would be a complete graph, which few are.
	complete := zeroShare(t.sample, used[1:]) == 0 && !onlyZerosAndOnes(t.sample, used[1:])
	switch {
	case len(used) == 2:
		return false, errShapeUnclearIf(t.HasHeader && onlyZerosAndOnes(t.sample, used) && !isNames(names) && len(t.sample) > 1)
	case !mostlyNumbers(t.sample, used[1:]):
		return false, errShapeUnclearIf(len(t.sample) > 2 && rowLabels.distinct() && onlyTicks(t.sample[1:], used[1:3]))
	case onlyZerosAndOnes(t.sample, used) && (!isUnnamed(names[0]) || !t.HasHeader) && !measured:
		return true, errShapeUnclearIf(!t.HasHeader && len(t.sample) == 1 && len(used) == 3) // or one edge with its weight
	case !t.HasHeader:
		return false, errShapeUnclearIf(t.looksLikeCounts(used))
	case isUnnamed(names[0]):
		return true, errShapeUnclearIf(complete && rowLabels.all(isNumber)) // or an index beside two sides
	case measured && !isMeasureName(names[1]) && (isName(names[1]) || !rowLabels.distinct()):
		return false, nil
	case rowLabels.all(isNumber) && (t.RowNumbers || !rowLabels.distinct()):
		return false, errShapeUnclearIf(t.RowNumbers && !isNames(names) || t.looksLikeCounts(used))
	case !rowLabels.distinct():
		return false, errShapeUnclearIf(len(used) > 3 && zeroShare(t.sample, used[1:]) >= 0.3 && !isName(names[1]))
	}
	ids := isNodeName(names[1]) && zeroShare(t.sample, used[1:2]) == 0 && !onlyZerosAndOnes(t.sample, used[1:2])
	return true, errShapeUnclearIf(complete || ids || measured && isMeasureName(names[1]))
}

// looksLikeCounts reports whether columns have too many zeros or fractions to pass
// for ids followed by weights.
func (t *Table) looksLikeCounts(used []int) bool {
	first := columnOf(t.sample, used[0])
	if len(t.sample) < 2 {
		return false
	}
	if !first.all(isNumber) {
		return first.distinct() && (len(used) > 3 && zeroShare(t.sample, used[1:]) >= 0.2 || onlyZerosAndOnes(t.sample, used[1:]) && zeroShare(t.sample, used[1:2]) > 0)
	}
	everywhere := !slices.ContainsFunc(used, func(c int) bool { return zeroShare(t.sample, []int{c}) == 0 })
	fractions := slices.ContainsFunc(first, func(cell string) bool { return strings.HasPrefix(cell, "0.") })
	// Ids from 0 give many zeros in the first column or the second, but not in both.
	inBoth := min(zeroShare(t.sample, used[:1]), zeroShare(t.sample, used[1:2])) >= 0.15
	return fractions || inBoth && (everywhere || len(used) > 3) || len(used) > 5 && zeroShare(t.sample, used[1:]) >= 0.3
}

func errShapeUnclearIf(doubt bool) error {
	if doubt {
		return message.Errorf("it may be an incidence matrix or a list of edges with further columns; say which with %v or %v", asMatrix, asEdges)
	}
	return nil
}

func (t *Table) setEdges(sides [2]int, used []int) {
	t.Shape, t.Sides = Edges, sides
	t.FromNetworkX = !t.HasHeader && columnOf(t.sample, 2).all(text.IsDictionary)
	for _, c := range used {
		if c == sides[0] || c == sides[1] {
			continue
		}
		if isWeightName(t.Names[c]) {
			t.Weight = c
			return
		}
		if c == max(sides[0], sides[1])+1 && !isMeasureName(t.Names[c]) && columnOf(t.sample, c).all(isDecimal) {
			t.Weight = c
		}
	}
}

func (t *Table) setMatrix(used []int) error {
	if t.hasChosenColumns() {
		return message.Errorf("a matrix has no columns to choose; drop %v and %v, or use %v", message.Left, message.Right, asEdges)
	}
	t.Shape, t.HeaderInDoubt, t.HeaderGuessed = Matrix, false, false
	if t.RowNumbers && !columnOf(t.sample, used[1]).allPresent(isNumber) {
		used = used[1:]
	} else {
		t.RowNumbers = false
	}
	first := columnOf(t.sample, used[0])
	corner := t.Names[used[0]]
	ids := first.distinct() && (isName(corner) || !onlyZerosAndOnes(t.sample, used[:1]))
	if !first.allPresent(isNumber) || t.HasHeader && (isUnnamed(corner) || ids) {
		t.Label, used = used[0], used[1:]
	}
	if !t.HasHeader && t.options.Separator != "" {
		// With no names to go by, an empty column between others is still a node.
		from, to := used[0], used[len(used)-1]
		used = nil
		for c := from; c <= to; c++ {
			used = append(used, c)
		}
	}
	t.Values = used
	if t.options.Shape == AnyShape && t.isSquare(first) {
		return message.Errorf("its rows and columns have the same labels, so it is a one-mode graph; use %v to read them as two sides", asMatrix)
	}
	return nil
}

func (t *Table) isSquare(rowLabels column) bool {
	if t.Label < 0 || len(t.Values) < len(rowLabels) || len(t.Values) > len(rowLabels) && !t.moreRows || rowLabels.all(isNumber) {
		return false
	}
	for i, label := range rowLabels {
		if t.Names[t.Values[i]] != label {
			return false
		}
	}
	return true
}
