package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/bgq/bgq/internal/text"
)

// TickAsNumber turns the marks that people put in a grid into numbers.
func TickAsNumber(cell string) string {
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

// isNumberOrDate reports whether a cell is a number, an amount, a date or a time, however written.
func isNumberOrDate(cell string) bool {
	const words = " t z e am pm utc gmt st nd rd th mon tue wed thu fri sat sun " +
		"jan feb mar apr may jun jul aug sep sept oct nov dec " +
		"january february march april june july august september october november december "
	if isNumber(cell) || strings.EqualFold(strings.TrimPrefix(cell, "-"), "inf") {
		return true
	}
	if !strings.ContainsFunc(cell, isDigit) {
		return false
	}
	letters := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) })
	if len(letters) > 0 && !strings.ContainsAny(cell, " -/:") {
		return false // such as E1
	}
	return !slices.ContainsFunc(letters, func(word string) bool { return !inWordList(words, word) })
}

// isWord reports whether a cell holds text other than a figure.
func isWord(cell string) bool { return !text.Missing(cell) && !isNumberOrDate(cell) }

// isMostlyDigits reports whether a cell is mostly digits, as an ISBN that ends in X is.
func isMostlyDigits(cell string) bool {
	letters := strings.Join(strings.FieldsFunc(cell, isDigit), "")
	return 2*len(letters) < len(cell)
}

// isMeasure reports whether a cell may follow the two sides without raising doubt about them.
func isMeasure(cell string) bool { return isNumberOrDate(cell) || text.IsDictionary(cell) }

// isDashedLine reports whether a row is the line that Markdown and database shells draw under a header.
func isDashedLine(cells []string) bool {
	line := strings.Join(cells, "")
	return strings.Contains(line, "---") && strings.Trim(line, "-+:| ") == ""
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func cellAt(row text.Row, c int) string {
	if c < len(row.Cells) {
		return row.Cells[c]
	}
	return ""
}

func countFilled(cells []string) int {
	n := 0
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// inWordList reports whether a word is in a list that has a space around each word.
func inWordList(list, word string) bool {
	return word != "" && !strings.Contains(word, " ") && strings.Contains(list, " "+word+" ")
}
