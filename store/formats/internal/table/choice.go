package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/internal/labels"
)

func (t *Table) hasChosenColumns() bool { return t.options.Columns != [2]string{} }

var sideOptions = [2]message.Option{message.Left, message.Right}

// findColumn returns the column that an option gives by name or by number.
func (t *Table) findColumn(option message.Option, choice string) (int, error) {
	position, err := strconv.Atoi(choice)
	found := findName(t.Names, choice)
	switch {
	case err == nil && position >= 1 && position <= len(t.Names):
		return position - 1, nil
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return -1, message.Errorf("%v %q fits columns %d and %d; give the number", option, choice, found[0]+1, found[1]+1)
	}
	return -1, message.Errorf("%v %q is none of its %d columns (%s)", option, choice, len(t.Names), t.listColumns())
}

// reference returns what findColumn reads as a column: its name if that will do.
func (t *Table) reference(c summary) string {
	plain := text.Printable(c.name) == c.name && !isNumber(c.name) && len(c.name) <= 80
	if plain && slices.Equal(findName(t.Names, c.name), []int{c.index}) {
		return c.name
	}
	return strconv.Itoa(c.index + 1)
}

// choose suggests two columns as the sides.
func (t *Table) choose(left, right summary) message.Settings {
	return message.Settings{message.Left.Set(t.reference(left)), message.Right.Set(t.reference(right))}
}

// chosenSides resolves Options.Columns. One may be missing if one column is left for it.
func (t *Table) chosenSides() (sides [2]int, err error) {
	sides = [2]int{-1, -1}
	for s, choice := range t.options.Columns {
		if choice != "" && err == nil {
			sides[s], err = t.findColumn(sideOptions[s], choice)
		}
	}
	s := slices.Index(sides[:], -1)
	if s >= 0 && err == nil {
		rest := t.used.where(func(c summary) bool {
			return c.index != sides[1-s] && (len(t.used) == 2 || !isMeasureName(c.name) && (c.index != 0 || !t.HasHeader || c.name != ""))
		})
		if toSplit := rest.where(func(c summary) bool { return slices.Contains(t.splitIndexes(), c.index) }); len(toSplit) > 0 {
			rest = toSplit
		}
		if len(rest) != 1 {
			return sides, t.errSidesUnclear()
		}
		sides[s] = rest[0].index
	}
	if sides[0] == sides[1] && err == nil {
		err = message.Errorf("%v and %v are the same column; choose two different ones", message.Left, message.Right)
	}
	return sides, err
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

// errSidesUnclear refuses the table, and lets the checks suggest a reading.
func (t *Table) errSidesUnclear() error {
	t.sidesUnclear = true
	return fmt.Errorf("it has %d columns (%s), and which two are the sides is unclear", len(t.Names), t.listColumns())
}

func (t *Table) listColumns() string {
	if !t.HasHeader {
		return "by number; the first row is " + text.QuoteList(t.sample[0].Cells)
	}
	return text.QuoteList(t.used.names())
}
