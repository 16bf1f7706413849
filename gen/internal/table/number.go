package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// findDecimalMark goes by the first number whose point or comma cannot be a
// thousands separator. Without one, semicolons between cells mean a decimal comma.
func (t *Table) findDecimalMark(separator rune) {
	t.decimalComma = separator == ';'
	for _, row := range t.Rows {
		for _, cell := range row.Cells {
			for _, mark := range []string{".", ","} {
				if _, ok := parse(cell, mark, ""); ok && strings.Contains(cell, mark) && !grouped(cell, mark) {
					t.decimalComma = mark == ","
					return
				}
			}
		}
	}
}

// Number reads a cell as a number, which may have thousands separators, the
// table's decimal mark or a per cent sign. A cell without a value gives NaN.
func (t *Table) Number(cell string) (number float64, ok bool) {
	if slices.Contains([]string{"", "-", "na", "n/a", "#n/a", "nan", "null"}, strings.ToLower(cell)) {
		return math.NaN(), true
	}
	if t.decimalComma {
		return parse(cell, ",", ".")
	}
	return parse(cell, ".", ",")
}

func parse(cell, decimalMark, groupMark string) (float64, bool) {
	cell, percent := strings.CutSuffix(strings.ReplaceAll(cell, "\u2212", "-"), "%")
	whole, fraction, hasFraction := strings.Cut(strings.TrimSpace(cell), decimalMark)
	for _, mark := range []string{groupMark, " ", "\u00a0", "\u202f", "'", "\u2019", "_"} {
		if mark != "" && grouped(whole, mark) {
			whole = strings.ReplaceAll(whole, mark, "")
		}
	}
	if hasFraction {
		whole += "." + fraction
	}
	if percent {
		whole += "e-2"
	}
	number, err := strconv.ParseFloat(whole, 64)
	return number, err == nil && strings.Trim(whole, "0123456789.eE+-") == ""
}

// grouped reports whether a mark parts a number into thousands, as in 12,345.
func grouped(number, mark string) bool {
	groups := strings.Split(number, mark)
	return len(groups) > 1 && len(groups[0]) > 0 && len(groups[0]) <= 3 && groups[0][0] != '0' &&
		!slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 })
}
