package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/internal/labels"
)

func (t *Table) hasChosenColumns() bool { return t.options.Columns != [2]string{} }

// chosenSides resolves Options.Columns. One may be missing if one column is left for it.
func (t *Table) chosenSides(names []string, used []int) ([2]int, error) {
	sides := [2]int{-1, -1}
	for s, choice := range t.options.Columns {
		if choice == "" {
			continue
		}
		option := [2]message.Option{message.Left, message.Right}[s]
		number, err := strconv.Atoi(choice)
		found := findName(names, choice)
		switch {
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
	s := slices.Index(sides[:], -1)
	if s >= 0 {
		rest := slices.DeleteFunc(slices.Clone(used), func(c int) bool {
			return c == sides[1-s] || len(used) > 2 && (isMeasureName(names[c]) || c == 0 && t.HasHeader && names[c] == "")
		})
		if len(rest) != 1 {
			return sides, t.errChooseColumns(used)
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

func (t *Table) errChooseColumns(used []int) error {
	return message.Errorf("it has %d columns; choose two with %v and %v (%s)", len(t.Names), message.Left, message.Right, t.listColumns(used))
}

func (t *Table) listColumns(used []int) string {
	if !t.HasHeader {
		return "by number; the first row is " + text.QuoteList(t.sample[0].Cells)
	}
	var names []string
	for _, c := range used {
		names = append(names, t.Names[c])
	}
	return text.QuoteList(names)
}
