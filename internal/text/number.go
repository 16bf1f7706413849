package text

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Number returns the value of a cell that is a number, with a decimal point or
// comma, or a truth value.
func Number(cell string) (value float64, ok bool) {
	if len(cell) == 1 {
		return float64(cell[0] - '0'), cell[0]-'0' <= 9
	}
	switch {
	case strings.EqualFold(cell, "true"):
		return 1, true
	case strings.EqualFold(cell, "false"):
		return 0, true
	case cell == "" || !strings.ContainsRune("0123456789+-.,", rune(cell[0])) || strings.ContainsAny(cell, "_xXnN"):
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// A Notation is how a table writes its numbers.
type Notation struct{ decimalMark, groupMark string }

var (
	decimalPoint = Notation{".", ","}
	decimalComma = Notation{",", "."}
)

// NotationOf goes by the first number whose point or comma cannot be a thousands
// separator. Without one, semicolons between cells mean a decimal comma.
func NotationOf(rows [][]string, separator string) Notation {
	for _, cell := range slices.Concat(rows...) {
		for _, n := range []Notation{decimalPoint, decimalComma} {
			_, ok := Notation{decimalMark: n.decimalMark}.parse(cell)
			if ok && strings.Contains(cell, n.decimalMark) && !inThousands(cell, n.decimalMark) {
				return n
			}
		}
	}
	if separator == ";" {
		return decimalComma
	}
	return decimalPoint
}

// Number returns the value of a cell, which may have thousands separators or a
// per cent sign. One that is Missing gives NaN.
func (n Notation) Number(cell string) (value float64, ok bool) {
	if Missing(cell) {
		return math.NaN(), true
	}
	return n.parse(cell)
}

func (n Notation) parse(cell string) (float64, bool) {
	cell, percent := strings.CutSuffix(strings.ReplaceAll(cell, "\u2212", "-"), "%")
	plain, fraction, hasFraction := strings.Cut(strings.TrimSpace(cell), n.decimalMark)
	for _, mark := range []string{n.groupMark, " ", "\u00a0", "\u202f", "'", "\u2019", "_"} {
		if mark != "" && inThousands(plain, mark) {
			plain = strings.ReplaceAll(plain, mark, "")
		}
	}
	if hasFraction {
		plain += "." + fraction
	}
	if percent {
		plain += "e-2"
	}
	value, err := strconv.ParseFloat(plain, 64)
	return value, err == nil && strings.Trim(plain, "0123456789.eE+-") == ""
}

// inThousands reports whether a mark parts a number into thousands, as in 12,345.
func inThousands(number, mark string) bool {
	groups := strings.Split(number, mark)
	return len(groups) > 1 && len(groups[0]) > 0 && len(groups[0]) <= 3 && groups[0][0] != '0' &&
		!slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 })
}
