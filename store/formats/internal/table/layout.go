package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/internal/labels"
)

// findLayout decides the shape and what each column is.
func (t *Table) findLayout() error {
	t.ragged = !t.HasHeader && (t.chosen() || t.options.Shape == Edges)
	t.Values = live(append([]text.Row{{Cells: t.Names}}, t.sample...), len(t.Names))
	if len(t.Values) < 2 {
		t.Values = []int{0, 1}
	}
	used := t.Values
	if t.options.Shape == Matrix {
		return t.setMatrix(used)
	}
	if t.chosen() {
		sides, err := t.chosenSides(t.Names, used)
		t.setEdges(sides, used)
		return err
	}
	if sides, ok := t.earlierSides(t.Names); ok {
		t.setEdges(sides, used)
		return nil
	}
	if found := findPairs(t.Names); len(found) > 0 {
		if len(found) > 1 && stem(t.Names[found[0][0]]) != "left" || t.isPeriod(found[0], used) {
			return t.whichColumns(used)
		}
		t.setEdges(found[0], used)
		return nil
	}
	if !t.HasHeader && !t.ragged {
		// Lines of many lengths are best refused as such, before their columns are judged.
		for _, row := range t.sample {
			if _, err := t.fit(row); err != nil {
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
	return stem(t.Names[pair[0]]) == "from" && min(pair[0], pair[1]) > used[1] && columnOf(t.sample, pair[0]).all(isFigure) &&
		!slices.ContainsFunc(used[:2], func(c int) bool { return !isNodeName(t.Names[c]) && columnOf(t.sample, c).only(isFigure) })
}

// findWideLayout decides among the readings of three or more columns.
func (t *Table) findWideLayout(used []int) (err error) {
	// pandas adds an index each time that it saves a table.
	for len(used) > 3 && strings.HasPrefix(t.Names[used[1]], "Unnamed: 0") && columnOf(t.sample, used[0]).all(isNumber) {
		used = used[1:]
	}
	if t.RowNumbers, err = t.hasRowNumbers(used); err != nil {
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
		return t.whichColumns(used)
	case err != nil:
		return err
	}
	for _, c := range used[2:] {
		cells := columnOf(t.sample, c)
		if fits := cells.only(isMeasure) || isMeasureName(t.Names[c]) && cells.mostly(isMeasure); !fits && !t.ragged {
			return t.whichColumns(used)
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
		return cells.all(isFigure) && (fractions || isMeasureName(t.Names[c]) || strings.EqualFold(t.Names[c], "id"))
	})
}

func (t *Table) hasRowNumbers(used []int) (bool, error) {
	name, first := t.Names[used[0]], columnOf(t.sample, used[0])
	words := !columnOf(t.sample, used[2]).only(isMeasure)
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
	complete := zeros(t.sample, used[1:]) == 0 && !binary(t.sample, used[1:])
	switch {
	case len(used) == 2:
		return false, doubtIf(t.HasHeader && binary(t.sample, used) && !isNames(names) && len(t.sample) > 1)
	case !numeric(t.sample, used[1:]):
		return false, doubtIf(len(t.sample) > 2 && rowLabels.distinct() && ticked(t.sample[1:], used[1:3]))
	case binary(t.sample, used) && (!isUnnamed(names[0]) || !t.HasHeader) && !measured:
		return true, doubtIf(!t.HasHeader && len(t.sample) == 1 && len(used) == 3) // or one edge with its weight
	case !t.HasHeader:
		return false, doubtIf(t.bareCounts(used))
	case isUnnamed(names[0]):
		return true, doubtIf(complete && rowLabels.all(isNumber)) // or an index beside two sides
	case measured && !isMeasureName(names[1]) && (isName(names[1]) || !rowLabels.distinct()):
		return false, nil
	case rowLabels.all(isNumber) && (t.RowNumbers || !rowLabels.distinct()):
		return false, doubtIf(t.RowNumbers && !isNames(names) || t.bareCounts(used))
	case !rowLabels.distinct():
		return false, doubtIf(len(used) > 3 && zeros(t.sample, used[1:]) >= 0.3 && !isName(names[1]))
	}
	ids := isNodeName(names[1]) && zeros(t.sample, used[1:2]) == 0 && !binary(t.sample, used[1:2])
	return true, doubtIf(complete || ids || measured && isMeasureName(names[1]))
}

// bareCounts reports whether columns have too many zeros or fractions to pass
// for ids followed by weights.
func (t *Table) bareCounts(used []int) bool {
	first := columnOf(t.sample, used[0])
	if len(t.sample) < 2 {
		return false
	}
	if !first.all(isNumber) {
		return first.distinct() && (len(used) > 3 && zeros(t.sample, used[1:]) >= 0.2 || binary(t.sample, used[1:]) && zeros(t.sample, used[1:2]) > 0)
	}
	everywhere := !slices.ContainsFunc(used, func(c int) bool { return zeros(t.sample, []int{c}) == 0 })
	fractions := slices.ContainsFunc(first, func(cell string) bool { return strings.HasPrefix(cell, "0.") })
	// Ids from 0 give many zeros in the first column or the second, but not in both.
	inBoth := min(zeros(t.sample, used[:1]), zeros(t.sample, used[1:2])) >= 0.15
	return fractions || inBoth && (everywhere || len(used) > 3) || len(used) > 5 && zeros(t.sample, used[1:]) >= 0.3
}

func doubtIf(doubt bool) error {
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
		if c == max(sides[0], sides[1])+1 && !isMeasureName(t.Names[c]) && columnOf(t.sample, c).all(isAmount) {
			t.Weight = c
		}
	}
}

func (t *Table) setMatrix(used []int) error {
	if t.chosen() {
		return message.Errorf("a matrix has no columns to choose; drop %v and %v, or use %v", message.Left, message.Right, asEdges)
	}
	t.Shape, t.Doubt, t.Guess = Matrix, false, false
	if t.RowNumbers && !columnOf(t.sample, used[1]).only(isNumber) {
		used = used[1:]
	} else {
		t.RowNumbers = false
	}
	first := columnOf(t.sample, used[0])
	corner := t.Names[used[0]]
	ids := first.distinct() && (isName(corner) || !binary(t.sample, used[:1]))
	if !first.only(isNumber) || t.HasHeader && (isUnnamed(corner) || ids) {
		t.Label, used = used[0], used[1:]
	}
	if !t.HasHeader && t.options.Separator != "" {
		// With no names to go by, an empty column between others is still a node.
		from, to := used[0], used[len(used)-1]
		for used = nil; from <= to; from++ {
			used = append(used, from)
		}
	}
	t.Values = used
	if t.options.Shape == AnyShape && t.isSquare(first) {
		return message.Errorf("its rows and columns have the same labels, so it is a one-mode graph; use %v to read them as two sides", asMatrix)
	}
	return nil
}

func (t *Table) isSquare(rowLabels column) bool {
	if t.Label < 0 || len(t.Values) < len(rowLabels) || len(t.Values) > len(rowLabels) && !t.more || rowLabels.all(isNumber) {
		return false
	}
	for i, label := range rowLabels {
		if t.Names[t.Values[i]] != label {
			return false
		}
	}
	return true
}

// Sample returns the rows that Next has yet to give from those that decided the layout.
func (t *Table) Sample() []text.Row { return t.sample }

func (t *Table) chosen() bool { return t.options.Columns != [2]string{} }

// chosenSides resolves Options.Columns. One may be missing if one column is left for it.
func (t *Table) chosenSides(names []string, used []int) ([2]int, error) {
	sides := [2]int{-1, -1}
	for s, choice := range t.options.Columns {
		if choice == "" {
			continue
		}
		option := [2]message.Option{message.Left, message.Right}[s]
		number, err := strconv.Atoi(choice)
		switch found := findName(names, choice); {
		case err == nil && number >= 1 && number <= len(names):
			sides[s] = number - 1
		case len(found) == 1:
			sides[s] = found[0]
		case len(found) > 1:
			return sides, message.Errorf("%v %q fits columns %d and %d; give the number", option, choice, found[0]+1, found[1]+1)
		default:
			return sides, message.Errorf("%v %q is none of its %d columns (%s)", option, choice, len(names), t.listColumns(used))
		}
	}
	if s := slices.Index(sides[:], -1); s >= 0 {
		rest := slices.DeleteFunc(slices.Clone(used), func(c int) bool {
			return c == sides[1-s] || len(used) > 2 && (isMeasureName(names[c]) || c == 0 && t.HasHeader && names[c] == "")
		})
		if len(rest) != 1 {
			return sides, t.whichColumns(used)
		}
		sides[s] = rest[0]
	}
	if sides[0] == sides[1] {
		return sides, message.Errorf("%v and %v are the same column; choose two different ones", message.Left, message.Right)
	}
	return sides, nil
}

// earlierSides finds the columns that are named as the sides of earlier files were.
func (t *Table) earlierSides(names []string) ([2]int, bool) {
	if t.options.Sides[0] == "" || t.options.Sides[1] == "" {
		return [2]int{}, false
	}
	left, right := findName(names, t.options.Sides[0]), findName(names, t.options.Sides[1])
	if len(left) != 1 || len(right) != 1 || left[0] == right[0] {
		return [2]int{}, false
	}
	return [2]int{left[0], right[0]}, true
}

// findName returns the columns that match a name most closely: exactly, else in
// any letter case, else whatever the spaces and underscores.
func findName(names []string, name string) []int {
	loose := func(s string) string {
		return strings.Join(strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return strings.ContainsRune(" _-\u00a0", r) }), "")
	}
	for _, form := range []func(string) string{strings.Clone, strings.ToLower, loose} {
		var found []int
		want := form(labels.Clean(name))
		for c, have := range names {
			if have != "" && form(labels.Clean(have)) == want {
				found = append(found, c)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

func (t *Table) whichColumns(used []int) error {
	return message.Errorf("it has %d columns; choose two with %v and %v (%s)", len(t.Names), message.Left, message.Right, t.listColumns(used))
}

func (t *Table) listColumns(used []int) string {
	if !t.HasHeader {
		return "by number; the first row is " + text.List(t.sample[0].Cells)
	}
	var names []string
	for _, c := range used {
		names = append(names, t.Names[c])
	}
	return text.List(names)
}

// numeric allows some text, so that a matrix with a slip in it is refused as a
// matrix rather than read as something else.
func numeric(rows []text.Row, columns []int) bool {
	return !slices.ContainsFunc(columns, func(c int) bool { return !columnOf(rows, c).mostly(isNumber) })
}

// binary reports whether columns hold nothing but 0 and 1.
func binary(rows []text.Row, columns []int) bool {
	return !slices.ContainsFunc(columns, func(c int) bool {
		return !columnOf(rows, c).only(func(cell string) bool {
			value, ok := text.Number(cell)
			return ok && (value == 0 || value == 1)
		})
	})
}

// ticked reports whether each column holds marks such as x or yes, and nothing else.
func ticked(rows []text.Row, columns []int) bool {
	return !slices.ContainsFunc(columns, func(c int) bool {
		return !columnOf(rows, c).all(func(cell string) bool { return Untick(cell) != cell })
	})
}

// zeros returns the share of cells that are zero or have no value.
func zeros(rows []text.Row, columns []int) float64 {
	count := 0
	for _, c := range columns {
		for _, cell := range columnOf(rows, c) {
			if value, ok := text.Number(cell); ok && value == 0 || text.Missing(cell) {
				count++
			}
		}
	}
	return float64(count) / float64(max(1, len(rows)*len(columns)))
}
