package table

import (
	"slices"
	"strconv"

	"github.com/bgq/bgq/internal/text"
)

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

// allPresent reports whether every cell that has a value passes a test.
func (c column) allPresent(test func(string) bool) bool {
	return !slices.ContainsFunc(c, func(cell string) bool { return !text.Missing(cell) && !test(cell) })
}

// all is like allPresent, but needs at least one value.
func (c column) all(test func(string) bool) bool {
	return c.allPresent(test) && slices.ContainsFunc(c, func(cell string) bool { return !text.Missing(cell) })
}

// mostly is like allPresent, but lets up to half of the cells fail, as slips of the hand.
func (c column) mostly(test func(string) bool) bool {
	failing := slices.DeleteFunc(slices.Clone(c), func(cell string) bool { return text.Missing(cell) || test(cell) })
	return 2*len(failing) <= len(c)
}

// distinct reports whether every cell is filled, and each differently.
func (c column) distinct() bool {
	sorted := slices.Sorted(slices.Values(c))
	return countFilled(c) == len(c) && len(slices.Compact(sorted)) == len(c)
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

// usedColumns returns the columns in which some row has a value.
func usedColumns(rows []text.Row, width int) []int {
	var used []int
	for c := range width {
		if slices.ContainsFunc(rows, func(row text.Row) bool { return c < len(row.Cells) && row.Cells[c] != "" }) {
			used = append(used, c)
		}
	}
	return used
}

// mostlyNumbers allows some text, so that a matrix with a slip in it is refused as a
// matrix rather than read as something else.
func mostlyNumbers(rows []text.Row, columns []int) bool {
	return !slices.ContainsFunc(columns, func(c int) bool { return !columnOf(rows, c).mostly(isNumber) })
}

// onlyZerosAndOnes reports whether columns hold nothing but 0 and 1.
func onlyZerosAndOnes(rows []text.Row, columns []int) bool {
	return !slices.ContainsFunc(columns, func(c int) bool {
		return !columnOf(rows, c).allPresent(func(cell string) bool {
			value, ok := text.Number(cell)
			return ok && (value == 0 || value == 1)
		})
	})
}

// onlyTicks reports whether each column holds marks such as x or yes, and nothing else.
func onlyTicks(rows []text.Row, columns []int) bool {
	return !slices.ContainsFunc(columns, func(c int) bool {
		return !columnOf(rows, c).all(func(cell string) bool { return TickAsNumber(cell) != cell })
	})
}

// zeroShare returns the share of cells that are zero or have no value.
func zeroShare(rows []text.Row, columns []int) float64 {
	count := 0
	for _, c := range columns {
		for _, cell := range columnOf(rows, c) {
			value, ok := text.Number(cell)
			if ok && value == 0 || text.Missing(cell) {
				count++
			}
		}
	}
	return float64(count) / float64(max(1, len(rows)*len(columns)))
}
