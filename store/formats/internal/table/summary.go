package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/text"
)

// A kind is something that a cell with a value can be. One cell is of several.
type kind int

const (
	number  kind = iota // a truth value included
	decimal             // a number in digits
	zero
	zeroOrOne
	fraction // a number that is not whole
	negative
	figure // a number, an amount, a date or a time
	dateOrTime
	measure // a figure, or NetworkX's attributes
	word    // anything but a figure
	tick    // a mark such as x or no
	kinds
)

// A summary says what the sampled cells of one column hold. Both the choice of a
// reading and the checks on it go by summaries. A row of a matrix has one too.
type summary struct {
	index  int
	name   string
	cells  []string
	values []float64 // of the cells; 0 where that is no number
	sum    float64
	// filled counts the cells that are not empty, present those of them that are no
	// mark such as NA, and distinct the different ones among the filled.
	filled, present, distinct int
	count                     [kinds]int
}

var dateOrTimeStart = regexp.MustCompile(`^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d){1,2}|\d\d?:\d\d)($|[ T:])|\pL{3}`)

func summarize(cells []string) summary {
	s := summary{cells: cells, values: make([]float64, len(cells)), filled: countFilled(cells)}
	s.distinct = countFilled(slices.Compact(slices.Sorted(slices.Values(cells))))
	for i, cell := range cells {
		if text.Missing(cell) {
			continue
		}
		value, isNumber := text.Number(cell)
		isFigure := isNumber || isNumberOrDate(cell)
		s.present++
		s.values[i] = value
		s.sum += value
		for k, is := range [kinds]bool{
			number:     isNumber,
			decimal:    isNumber && strings.ContainsFunc(cell, isDigit),
			zero:       isNumber && value == 0,
			zeroOrOne:  isNumber && (value == 0 || value == 1),
			fraction:   value != math.Trunc(value),
			negative:   value < 0,
			figure:     isFigure,
			dateOrTime: isFigure && !isNumber && dateOrTimeStart.MatchString(cell),
			measure:    isFigure || text.IsDictionary(cell),
			word:       !isFigure,
			tick:       !isFigure && TickAsNumber(cell) != cell,
		} {
			if is {
				s.count[k]++
			}
		}
	}
	return s
}

// summarizeColumn takes a row that is too short to have an empty cell.
func summarizeColumn(rows []text.Row, c int) summary {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = cellAt(row, c)
	}
	s := summarize(cells)
	s.index = c
	return s
}

// only reports whether every cell that has a value is of a kind.
func (s summary) only(k kind) bool { return s.count[k] == s.present }

// all is like only, but needs at least one value.
func (s summary) all(k kind) bool { return s.only(k) && s.present > 0 }

// mostly is like only, but lets up to half of the cells fail, as slips of the hand.
func (s summary) mostly(k kind) bool { return 2*(s.present-s.count[k]) <= len(s.cells) }

// unique reports whether every cell is filled, and each differently.
func (s summary) unique() bool { return s.distinct == len(s.cells) }

// zeros counts the cells that are zero or have no value.
func (s summary) zeros() int { return s.count[zero] + len(s.cells) - s.present }

// countsUp reports whether the cells run 0, 1, 2... or 1, 2, 3...
func (s summary) countsUp() bool {
	start := 1
	if len(s.cells) > 0 && s.cells[0] == "0" {
		start = 0
	}
	for i, cell := range s.cells {
		if cell != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(s.cells) > 0
}

// summaries are those of several columns, or of several rows of a matrix.
type summaries []summary

func summarizeColumns(rows []text.Row, names []string) summaries {
	all := make(summaries, len(names))
	for c, name := range names {
		all[c] = summarizeColumn(rows, c)
		all[c].name = name
	}
	return all
}

func (all summaries) where(test func(summary) bool) summaries {
	return slices.DeleteFunc(slices.Clone(all), func(s summary) bool { return !test(s) })
}

func (all summaries) every(test func(summary) bool) bool {
	return !slices.ContainsFunc(all, func(s summary) bool { return !test(s) })
}

func (all summaries) areBinary() bool {
	return all.every(func(s summary) bool { return s.only(zeroOrOne) })
}

func (all summaries) names() []string {
	names := make([]string, len(all))
	for i, s := range all {
		names[i] = s.name
	}
	return names
}

// zeroShare returns the share of cells that are zero or have no value.
func (all summaries) zeroShare() float64 {
	zeros, cells := 0, 0
	for _, s := range all {
		zeros += s.zeros()
		cells += len(s.cells)
	}
	return float64(zeros) / float64(max(1, cells))
}
