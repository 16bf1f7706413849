package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store"
)

// checkSides doubts first columns that cannot be sides, where two others can.
func (t *Table) checkSides() *doubt {
	if t.Shape == Matrix || !t.SidesGuessed && !t.sidesUnclear || t.shapeUnclear && looksLikeCounts(t.used) {
		return nil
	}
	possible := t.possibleSides()
	if t.sidesUnclear {
		// Labels are more often words, or under a usual name, than bare numbers.
		likely := possible.where(func(c summary) bool { return !c.only(figure) && !isMeasureName(c.name) || isNodeName(c.name) })
		for _, columns := range []summaries{likely, possible, t.used} {
			if settings := t.chooseAmong(columns); settings != nil {
				return &doubt{settings: settings}
			}
		}
		return nil
	}
	left, right := t.columns[t.Sides[store.Left]], t.columns[t.Sides[store.Right]]
	reason := t.whyNoSides(left, right)
	if reason == "" || len(possible) < 2 {
		return nil
	}
	return &doubt{
		reason:   fmt.Sprintf("%s, so the sides may be %s and %s", reason, t.DescribeColumn(possible[0].index), t.DescribeColumn(possible[1].index)),
		settings: t.choose(possible[0], possible[1]),
		fatal:    min(left.filled, right.filled) == 0 && !t.moreRows,
	}
}

// checkWeightAsSide doubts a table such as name,weight, which may hold no edges at all.
// With no other reading to suggest, it gives the settings that confirm this one.
func (t *Table) checkWeightAsSide() *doubt {
	if t.Shape != Edges || len(t.used) != 2 || t.hasChosenColumns() {
		return nil
	}
	second := t.used[1]
	if !second.all(decimal) || !isWeightName(second.name) || isIDName(second.name) {
		return nil
	}
	return &doubt{
		reason: t.DescribeColumn(second.index) + " looks like a weight, so a side may be missing; " +
			"its numbers are read as nodes, which may be meant",
		settings: t.choose(t.columns[t.Sides[store.Left]], t.columns[t.Sides[store.Right]]),
	}
}

// chooseAmong suggests the first columns for the sides that the user has not chosen.
func (t *Table) chooseAmong(columns summaries) message.Settings {
	for side, choice := range t.options.Columns {
		chosen, err := t.findColumn(sideOptions[side], choice)
		others := columns.where(func(c summary) bool { return c.index != chosen })
		if err == nil && len(others) > 0 {
			return message.Settings{sideOptions[1-side].Set(t.reference(others[0]))}
		}
	}
	if len(columns) < 2 || t.hasChosenColumns() {
		return nil
	}
	return t.choose(columns[0], columns[1])
}

// possibleSides returns the columns that nothing speaks against. Of an id and its
// name it keeps the first.
func (t *Table) possibleSides() (possible summaries) {
	const enough = 20
	for _, c := range t.used {
		if len(possible) == enough {
			break
		}
		repeatsAnother := slices.ContainsFunc(possible, func(earlier summary) bool { return t.nameEachOther(earlier, c) })
		if t.whyNoSide(c) == "" && !repeatsAnother && !c.isRemarks() && (!t.RowNumbers || c.index != t.used[0].index) {
			possible = append(possible, c)
		}
	}
	return possible
}

// whyNoSides says what speaks against two columns as the sides, or returns "".
func (t *Table) whyNoSides(left, right summary) string {
	for _, c := range []summary{left, right} {
		if why := t.whyNoSide(c); why != "" {
			return t.DescribeColumn(c.index) + " " + why
		}
	}
	if t.nameEachOther(left, right) {
		return fmt.Sprintf("%s and %s pair one to one, as an id and its name do", t.DescribeColumn(left.index), t.DescribeColumn(right.index))
	}
	return ""
}

// fewRows is the number below which cells are unique or alike by chance.
const fewRows = 5

func (t *Table) whyNoSide(c summary) string {
	const epochFrom, epochTo = 6e8, 2.2e9 // in seconds: 1989 to 2039
	manyRows := len(c.cells) >= fewRows
	ascends := c.all(decimal) && slices.IsSorted(c.values)
	switch {
	case c.present == 0 && len(c.cells) > 0:
		return "is empty"
	case c.all(dateOrTime), manyRows && ascends && 2*c.distinct > len(c.cells) && c.values[0] > epochFrom && slices.Max(c.values) < epochTo && !isNodeName(c.name):
		return "holds times"
	case c.all(figure) && isMeasureName(c.name) && !isIDName(c.name):
		return "holds counts or times"
	case c.all(number) && c.count[fraction] > 0 && !isNodeName(c.name):
		return "holds measurements"
	case manyRows && c.distinct == 1 && !t.moreRows && t.HasHeader:
		return "holds one value throughout"
	case manyRows && t.HasHeader && c.unique() && t.numbersRows(ascends):
		return "differs on every row, as a row's id does"
	}
	return ""
}

// numbersRows reports whether a column of unique cells is likely to be so by design.
// In a sample of a large table, the ids of a side can be unique by chance.
func (t *Table) numbersRows(ascends bool) bool {
	repeating := t.used.where(func(other summary) bool { return other.present > 0 && !other.unique() && !isMeasureName(other.name) })
	named := repeating.where(func(other summary) bool { return isNodeName(other.name) })
	return len(repeating) >= 2 && (ascends || !t.moreRows || len(named) >= 2)
}

// nameEachOther reports whether each value of one column goes with one of the other.
func (t *Table) nameEachOther(a, b summary) bool {
	if stem(a.name) != "" && stem(a.name) == stem(b.name) && a.name != b.name {
		return true
	}
	if a.distinct != b.distinct || a.distinct < 3 || len(a.cells) < fewRows || a.unique() && (t.moreRows || !t.HasHeader) {
		return false
	}
	partners := map[string]string{}
	for i, cell := range a.cells {
		if partner, seen := partners[cell]; seen && partner != b.cells[i] {
			return false
		}
		partners[cell] = b.cells[i]
	}
	return true
}

// isNamedRemarks reports whether a column holds text under a name such as "notes".
func (s summary) isNamedRemarks() bool {
	return hasWord(remarks, s.name) && s.count[word] > s.count[tick] && 2*s.count[word] > s.present
}

// isRemarks reports whether a column's text is about its rows, and no side.
func (s summary) isRemarks() bool {
	if s.isNamedRemarks() {
		return true
	}
	sentences := 0
	for _, cell := range s.cells {
		initial, _ := utf8.DecodeRuneInString(cell)
		if strings.Count(cell, " ") >= 2 && (unicode.IsLower(initial) || strings.HasSuffix(cell, ".")) {
			sentences++
		}
	}
	sparse, prose := 2*s.filled <= len(s.cells), 2*sentences > s.filled && 2*s.distinct > s.filled
	return s.count[word] > 0 && s.name != "" && !isName(s.name) && (sparse || prose) && !s.holdsLists()
}
