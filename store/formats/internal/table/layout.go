package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// readings are tried in order. The first that fits sets the layout, or refuses the table.
var readings = []struct {
	name string
	try  func(t *Table) (fits bool, err error)
}{
	{"the matrix that was asked for", (*Table).askedMatrix},
	{"the columns that were chosen", (*Table).chosenColumns},
	{"the columns named as in earlier files", (*Table).earlierColumns},
	{"a known pair of names", (*Table).knownPair},
	{"a column to split, beside the one that names its rows", (*Table).splitColumns},
	{"lines of many lengths, which are refused", (*Table).unevenLines},
	{"the only two columns", (*Table).twoColumns},
	{"a matrix, or the first two of several columns", (*Table).manyColumns},
}

// findLayout decides the shape and what each column is.
func (t *Table) findLayout() error {
	t.ragged = !t.HasHeader && (t.hasChosenColumns() || t.options.Shape == Edges)
	t.summarize()
	if len(t.used) < 2 {
		t.used = t.columns[:2]
	}
	if err := t.findColumnsToSplit(); err != nil {
		return err
	}
	for _, reading := range readings {
		if fits, err := reading.try(t); fits || err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) summarize() {
	t.columns = summarizeColumns(t.sample, t.Names)
	t.used = t.columns.where(func(c summary) bool { return c.name != "" || c.filled > 0 })
}

func (t *Table) askedMatrix() (bool, error) {
	if t.options.Shape != Matrix {
		return false, nil
	}
	return true, t.setMatrix(t.used)
}

func (t *Table) chosenColumns() (bool, error) {
	if !t.hasChosenColumns() {
		return false, nil
	}
	sides, err := t.chosenSides()
	if err != nil {
		return true, err
	}
	return true, t.setEdges(sides)
}

func (t *Table) earlierColumns() (bool, error) {
	sides, ok := t.earlierSides(t.Names)
	if !ok {
		return false, nil
	}
	return true, t.setEdges(sides)
}

func (t *Table) knownPair() (bool, error) {
	found := findPairs(t.Names)
	if len(found) == 0 || slices.ContainsFunc(t.splitIndexes(), func(c int) bool { return !slices.Contains(found[0][:], c) }) {
		return false, nil
	}
	if len(found) > 1 && stem(t.Names[found[0][0]]) != "left" || t.isPeriod(found[0]) {
		return true, t.errSidesUnclear()
	}
	return true, t.setEdges(found[0])
}

// isPeriod reports whether from and to may be dates, as in person,firm,from,to.
func (t *Table) isPeriod(pair [2]int) bool {
	return stem(t.Names[pair[0]]) == "from" && min(pair[0], pair[1]) > t.used[1].index && t.columns[pair[0]].all(figure) &&
		t.used[:2].every(func(c summary) bool { return isNodeName(c.name) || !c.only(figure) })
}

func (t *Table) splitColumns() (bool, error) {
	sides := t.splitIndexes()
	if len(sides) == 0 {
		return false, nil
	}
	if len(sides) == 1 {
		other, ok := t.partnerOf(sides[0])
		if !ok {
			return true, t.errSidesUnclear()
		}
		sides = append(sides, other)
	}
	return true, t.setEdges([2]int{min(sides[0], sides[1]), max(sides[0], sides[1])})
}

func (t *Table) unevenLines() (bool, error) {
	for i := 0; i < len(t.sample) && !t.HasHeader && !t.ragged; i++ {
		if _, err := t.fitWidth(t.sample[i]); err != nil && !t.mayBeFooter(t.sample[i]) {
			return true, err
		}
	}
	return false, nil
}

func (t *Table) twoColumns() (bool, error) {
	if len(t.used) > 2 {
		return false, nil
	}
	return true, t.setEdges([2]int{t.used[0].index, t.used[1].index})
}

func (t *Table) manyColumns() (_ bool, err error) {
	t.SidesGuessed = true
	used := t.used
	// pandas adds an index each time that it saves a table.
	for len(used) > 3 && strings.HasPrefix(used[1].name, "Unnamed: 0") && used[0].all(number) {
		used = used[1:]
	}
	t.RowNumbers, err = t.hasRowNumbers(used)
	if err != nil {
		return true, err
	}
	numbered := used
	if t.RowNumbers {
		used = used[1:]
	}
	matrix := false
	if t.options.Shape == AnyShape && len(t.sample) > 0 {
		matrix, err = t.isMatrix(slices.Concat(used[:2], used[2:].where(func(c summary) bool { return !c.isNamedRemarks() })))
	}
	switch {
	case matrix && err == nil:
		return true, t.setMatrix(numbered)
	case hasLaterSide(used):
		return true, t.errSidesUnclear()
	case err != nil:
		return true, err
	}
	texts := used[2:].where(func(c summary) bool { return !c.only(measure) && (!isMeasureName(c.name) || !c.mostly(measure)) })
	if len(texts) > 0 && !t.ragged {
		if !texts.every(summary.isRemarks) || t.whyNoSides(used[0], used[1]) != "" {
			return true, t.errSidesUnclear()
		}
		t.leaveOut(texts, "remarks")
	}
	return true, t.setEdges([2]int{used[0].index, used[1].index})
}

// hasLaterSide reports whether the names speak against the first two columns as
// the sides, as in year,author,paper or author_id,author_name,paper_id.
func hasLaterSide(used summaries) bool {
	named := used.where(func(c summary) bool { return isNodeName(c.name) })
	if len(named) < 2 || named[len(named)-1].index <= used[1].index {
		return false
	}
	first := stem(used[0].name)
	return first != "" && first == stem(used[1].name) || slices.ContainsFunc(used[:2], func(c summary) bool {
		fractions := !isNodeName(c.name) && !slices.ContainsFunc(c.cells, func(cell string) bool { return !text.Missing(cell) && !strings.Contains(cell, ".") })
		return c.all(figure) && (fractions || isMeasureName(c.name) || strings.EqualFold(c.name, "id"))
	})
}

func (t *Table) hasRowNumbers(used summaries) (bool, error) {
	first, words := used[0], !used[2].only(measure)
	switch {
	case !t.HasHeader:
		if !first.countsUp() || words || len(first.cells) < 3 || t.options.Shape == Edges {
			return first.countsUp() && words, nil
		}
		return false, message.Errorf("its first column counts up, so it may be row numbers or a side; use %v, or else %v",
			t.choose(used[1], used[2]), t.choose(used[0], used[1]))
	case first.countsUp():
		return isRowNumberName(first.name) || words && strings.EqualFold(first.name, "id") && !used[2].isRemarks(), nil
	}
	// What is left of an index after rows were dropped.
	words = words || !used[1].mostly(measure)
	return isUnnamed(first.name) && first.all(number) && (words || isNames(t.Names[used[1].index:]) || t.options.Shape == Edges), nil
}

func (t *Table) setEdges(sides [2]int) error {
	t.Shape, t.Sides = Edges, sides
	t.FromNetworkX = !t.HasHeader && len(t.columns) > 2 && t.columns[2].all(measure) && t.columns[2].count[figure] == 0
	for _, c := range t.used {
		if c.index == sides[0] || c.index == sides[1] {
			continue
		}
		if isWeightName(c.name) {
			t.Weight = c.index
			break
		}
		if c.index == max(sides[0], sides[1])+1 && !isMeasureName(c.name) && c.all(decimal) && t.toSplit == nil {
			t.Weight = c.index
		}
	}
	for side, c := range sides {
		t.bareNAIsMissing[side] = t.quotesEveryLabel(c)
	}
	return t.setSplitters()
}

// leaveOut notes that some columns are no part of the graph, and what they hold.
func (t *Table) leaveOut(columns summaries, what string) {
	for _, c := range columns {
		t.Notices = append(t.Notices, fmt.Errorf("left out %s, a column of %s", t.DescribeColumn(c.index), what))
	}
}
