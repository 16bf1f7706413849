package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/bgq/bgq/internal/text"
)

// Untick turns the marks that people put in a grid into numbers.
func Untick(cell string) string {
	switch cell {
	case "x", "X", "y", "Y", "yes", "Yes", "+", "✓":
		return "1"
	case "n", "N", "no", "No":
		return "0"
	}
	return cell
}

func isNumber(cell string) bool {
	_, ok := text.Number(cell)
	return ok
}

// isAmount is isNumber without the truth values.
func isAmount(cell string) bool { return isNumber(cell) && strings.ContainsFunc(cell, isDigit) }

// isFigure reports whether a cell is a number, an amount, a date or a time, however written.
func isFigure(cell string) bool {
	const words = " t z e am pm utc gmt st nd rd th mon tue wed thu fri sat sun " +
		"jan feb mar apr may jun jul aug sep sept oct nov dec " +
		"january february march april june july august september october november december "
	if isNumber(cell) || listed(" inf -inf ", strings.ToLower(cell)) {
		return true
	}
	if !strings.ContainsFunc(cell, isDigit) {
		return false
	}
	letters := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) })
	if len(letters) > 0 && !strings.ContainsAny(cell, " -/:") {
		return false // such as E1
	}
	return !slices.ContainsFunc(letters, func(word string) bool { return !listed(words, word) })
}

// isWord reports whether a cell holds text other than a figure.
func isWord(cell string) bool { return !text.Missing(cell) && !isFigure(cell) }

// isCode reports whether a cell is mostly digits, as an ISBN that ends in X is.
func isCode(cell string) bool {
	letters := strings.Join(strings.FieldsFunc(cell, isDigit), "")
	return 2*len(letters) < len(cell)
}

// isMeasure reports whether a cell may follow the two sides without raising doubt about them.
func isMeasure(cell string) bool { return isFigure(cell) || text.IsDictionary(cell) }

// isRule reports whether a row is the line that Markdown and database shells draw under a header.
func isRule(cells []string) bool {
	line := strings.Join(cells, "")
	return strings.Contains(line, "---") && strings.Trim(line, "-+:| ") == ""
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func filled(cells []string) int {
	n := 0
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// listed reports whether a word is in a list that has a space around each word.
func listed(list, word string) bool {
	return word != "" && !strings.Contains(word, " ") && strings.Contains(list, " "+word+" ")
}

// A column is the cells of one column in the sampled rows.
type column []string

func columnOf(rows []text.Row, c int) column {
	cells := make(column, len(rows))
	for i, row := range rows {
		if c < len(row.Cells) {
			cells[i] = row.Cells[c]
		}
	}
	return cells
}

// only reports whether every cell that has a value passes a test.
func (c column) only(test func(string) bool) bool {
	return !slices.ContainsFunc(c, func(cell string) bool { return !text.Missing(cell) && !test(cell) })
}

// all is like only, but needs at least one value.
func (c column) all(test func(string) bool) bool {
	return c.only(test) && slices.ContainsFunc(c, func(cell string) bool { return !text.Missing(cell) })
}

// mostly is like only, but lets up to half of the cells fail, as slips of the hand.
func (c column) mostly(test func(string) bool) bool {
	failing := slices.DeleteFunc(slices.Clone(c), func(cell string) bool { return text.Missing(cell) || test(cell) })
	return 2*len(failing) <= len(c)
}

// distinct reports whether every cell is filled, and each differently.
func (c column) distinct() bool {
	sorted := slices.Sorted(slices.Values(c))
	return filled(c) == len(c) && len(slices.Compact(sorted)) == len(c)
}

// countsUp reports whether the cells run 0, 1, 2... or 1, 2, 3...
func (c column) countsUp() bool {
	start := 1
	if len(c) > 0 && c[0] == "0" {
		start = 0
	}
	for i, cell := range c {
		if cell != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(c) > 0
}
