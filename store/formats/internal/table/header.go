package table

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/internal/labels"
)

const maxTitles = 20

// findHeader takes titles and the header off the sample, and sets Names.
func (t *Table) findHeader(comment string) error {
	var titles []text.Row
	if !t.options.NoHeader && !t.options.NamesFirst {
		t.Titles = t.countTitles()
		titles, t.sample = t.sample[:t.Titles], t.sample[t.Titles:]
	}
	t.padSample()
	first := t.sample[0]
	ruled := t.dropDashedLine()
	commented := t.namesInComment(comment, t.sample)
	switch {
	case t.options.NoHeader:
	case t.options.NamesFirst:
		t.HasHeader = true
	case commented != nil && !t.readsAsNames(first.Cells):
		t.Names, t.HasHeader = commented, true
		return nil
	case t.lacksCorner():
		first.Cells, t.HasHeader = append([]string{""}, first.Cells...), true
	default:
		t.HasHeader = t.options.Header || ruled || t.namesChoice(first.Cells) || t.firstRowIsHeader()
	}
	if len(first.Cells) < 2 && t.options.Separator == "" {
		return errors.New("it has one column, and an edge needs two")
	} else if len(first.Cells) < 2 {
		return t.At(first.Line, message.Errorf("there is one column, and an edge needs two; name the separator with %v, or use %v",
			message.Separator, asHyperedges))
	}
	if t.HasHeader {
		t.Names, t.sample = first.Cells, t.sample[1:]
		return nil
	}
	t.Names = make([]string, len(first.Cells))
	// With no header below it and no gap, a short line is more likely a broken row.
	for _, title := range titles {
		if len(title.Cells) == 1 && !t.afterGap[first.Line] && t.options.Separator != "" {
			return t.errWrongWidth(title, len(t.Names))
		}
	}
	return nil
}

// countTitles returns how many rows stand above the table: those above a row of
// names that differ from it in form, else those with a single value.
func (t *Table) countTitles() int {
	top := t.sample[:min(len(t.sample), maxTitles+1)]
	for i, row := range top {
		names := t.readsAsNames(row.Cells)
		if names && i == 0 {
			return 0
		}
		fuller := !slices.ContainsFunc(top[:i], func(above text.Row) bool { return countFilled(above.Cells) >= countFilled(row.Cells) })
		unlike := !slices.ContainsFunc(top[:i], func(above text.Row) bool { return countFilled(above.Cells) == countFilled(row.Cells) })
		worded := column(row.Cells).all(isWord)
		if i > 0 && (names && (unlike || t.afterGap[row.Line]) || worded && fuller && t.afterGap[row.Line]) && !labelRepeats(row.Cells, t.sample[i+1:]) {
			return i
		}
	}
	for i, row := range top {
		if countFilled(row.Cells) > 1 || t.options.Shape == Matrix && row.Cells[0] == "" {
			return i
		}
	}
	return 0
}

// dropDashedLine takes a line of dashes from under the first row, which it shows to be a header.
func (t *Table) dropDashedLine() bool {
	if t.options.NoHeader || t.options.NamesFirst || len(t.sample) < 2 || !isDashedLine(t.sample[1].Cells) || isPlainHeader(t.sample[0].Cells) {
		return false
	}
	t.sample = slices.Delete(t.sample, 1, 2)
	t.Titles++
	return true
}

// padSample makes the rows of a sheet equally long.
func (t *Table) padSample() {
	if t.options.Separator != "" {
		return
	}
	width := 0
	for _, row := range t.sample {
		width = max(width, len(row.Cells))
	}
	for i := range t.sample {
		t.sample[i].Cells = append(t.sample[i].Cells, make([]string, width-len(t.sample[i].Cells))...)
	}
}

// lacksCorner reports whether the first row is a header that has no cell above
// the row names, as R's write.table leaves it.
func (t *Table) lacksCorner() bool {
	first, body := t.sample[0].Cells, t.sample[1:]
	if len(body) == 0 || len(first) < 2 || slices.ContainsFunc(body, func(row text.Row) bool { return len(row.Cells) != len(first)+1 }) {
		return false
	}
	names, last := columnOf(body, 0), columnOf(body, len(first))
	if !names.distinct() || countFilled(last) == 0 {
		return false
	}
	numbers := columnOf(body, 1).all(isNumber) && last.all(isNumber)
	return names.countsUp() && column(first).all(isWord) || numbers && names.all(isWord)
}

// namesChoice reports whether a row holds a name that Options.Columns gives.
func (t *Table) namesChoice(cells []string) bool {
	return slices.ContainsFunc(t.options.Columns[:], func(choice string) bool {
		return choice != "" && !isNumber(choice) && len(findName(cells, choice)) > 0
	})
}

func (t *Table) readsAsNames(cells []string) bool {
	_, earlier := t.earlierSides(cells)
	return earlier || t.namesChoice(cells) || isNames(cells)
}

// firstRowIsHeader weighs the evidence, strongest first. Where that leaves the
// first row as data, it may set HeaderInDoubt or HeaderGuessed.
func (t *Table) firstRowIsHeader() bool {
	first := t.sample[0].Cells
	// A header that comes again whole is no evidence: files may have been joined.
	body := slices.DeleteFunc(slices.Clone(t.sample[1:]), func(row text.Row) bool { return slices.Equal(row.Cells, first) })
	used := usedColumns(t.sample, len(first))
	if len(used) < 2 {
		return false
	}
	_, earlier := t.earlierSides(first)
	if earlier || isPair(first) {
		return true
	}
	corner, beneath := first[used[0]], columnOf(body, used[0])
	switch {
	case t.options.Shape != Matrix && labelRepeats(first, body):
		return false
	case corner == "" && len(body) > 0 && countFilled(beneath) == len(body) && (countFilled(first) > 1 || t.options.Shape == Matrix):
		return true
	case t.options.Shape == Matrix && column(first[used[1]:]).all(func(cell string) bool { return isWord(TickAsNumber(cell)) }):
		return true
	case slices.ContainsFunc(first, isNumberOrDate):
		return t.numbersNameColumns(first, body, used)
	case slices.ContainsFunc(used, func(c int) bool {
		return isWord(first[c]) && (len(used) > 2 || !isMostlyDigits(first[c])) && columnOf(body, c).all(isNumberOrDate)
	}):
		return true
	case slices.ContainsFunc(used, func(c int) bool { return differsInDigitsOnly(first[c], columnOf(body, c)) }):
		return false
	case isNames(first):
		return true
	}
	return t.differsFromBody(first, body, used)
}

// differsFromBody reports whether a first row of words is set apart from the labels
// beneath it on both sides. If it is not, it sets HeaderInDoubt or HeaderGuessed.
func (t *Table) differsFromBody(first []string, body []text.Row, used []int) bool {
	sides := used[:2]
	if t.hasChosenColumns() {
		if chosen, err := t.chosenSides(make([]string, len(first)), used); err == nil {
			sides = chosen[:]
		}
	}
	apart, unlike := 0, 0
	for _, c := range sides {
		mine, theirs, agree := styleOf(first[c]), labelStyle(0), ^labelStyle(0)
		for i, cell := range columnOf(body, c) {
			if i == 0 {
				theirs = styleOf(cell)
			}
			agree &^= theirs ^ styleOf(cell)
		}
		if len(body) >= 2 && (mine^theirs)&agree != 0 || len(body) > 0 && isName(first[c]) {
			unlike++
		}
		plainer := theirs&^mine&agree != 0
		named := mentionsName(first[c]) && !slices.ContainsFunc(columnOf(body[:min(len(body), 20)], c), mentionsName)
		if len(body) >= 3 && (plainer || named) {
			apart++
		}
	}
	if apart == 2 {
		return true
	}
	letters := styleOf(first[sides[0]])&long == 0 && styleOf(first[sides[1]])&long == 0
	t.HeaderInDoubt = unlike > 0 || !letters && len(body) >= 3 && (t.moreRows || mostShareLabels(body, sides))
	t.HeaderGuessed = !t.HeaderInDoubt
	return false
}

// numbersNameColumns reports whether a first row with figures in it is still a
// header: pandas' 0,1 over text, or the years or ids that head a matrix.
func (t *Table) numbersNameColumns(first []string, body []text.Row, used []int) bool {
	if len(body) == 0 {
		return false
	}
	corner, beneath := first[used[0]], columnOf(body, used[0])
	if corner == "0" && column(first).countsUp() && len(body) > 1 {
		if beneath.all(isWord) && columnOf(body, 1).all(isWord) {
			return true
		}
		return len(first) > 3 && onlyZerosAndOnes(body, used) // over a grid of 0 and 1
	}
	if len(used) < 3 || !isWord(corner) || !column(first[used[0]:used[len(used)-1]+1]).distinct() {
		return false
	}
	return isName(corner) && !differsInDigitsOnly(corner, beneath) || beneath.all(isNumberOrDate) && len(body) > 1 ||
		beneath.distinct() && len(body) > 1 && (len(used) > 3 && onlyZerosAndOnes(body, used[1:]) || exceedsBody(first, body, used[1:]))
}

// exceedsBody reports whether the numbers of a first row are large and above all
// those beneath them, as years are above counts.
func exceedsBody(first []string, body []text.Row, columns []int) bool {
	const large = 100
	least := math.Inf(1)
	for _, c := range columns {
		value, ok := text.Number(first[c])
		if !ok || value < large {
			return false
		}
		least = min(least, value)
	}
	return !slices.ContainsFunc(columns, func(c int) bool {
		return !columnOf(body, c).allPresent(func(cell string) bool {
			value, ok := text.Number(cell)
			return ok && value < least
		})
	})
}

// labelRepeats reports whether a word of a row comes again in its column, other than
// in a copy of the whole row.
func labelRepeats(cells []string, rows []text.Row) bool {
	for c, cell := range cells {
		cell = labels.Clean(cell)
		if !isWord(cell) {
			continue
		}
		for _, row := range rows {
			if c < len(row.Cells) && labels.Clean(row.Cells[c]) == cell && !slices.Equal(row.Cells, cells) {
				return true
			}
		}
	}
	return false
}

// differsInDigitsOnly reports whether a cell such as u1 has others such as u27 beneath it.
func differsInDigitsOnly(cell string, beneath column) bool {
	letters := func(s string) string { return strings.Join(strings.FieldsFunc(s, isDigit), "0") }
	return strings.ContainsFunc(cell, isDigit) && slices.ContainsFunc(beneath, func(other string) bool {
		return strings.ContainsFunc(other, isDigit) && letters(other) == letters(cell)
	})
}

// mostShareLabels reports whether most rows share a label with another, so that a
// first row which shares none stands out.
func mostShareLabels(rows []text.Row, sides []int) bool {
	joined := make([]bool, len(rows))
	for _, c := range sides {
		seen := map[string]int{}
		for i, cell := range columnOf(rows, c) {
			if earlier, ok := seen[cell]; ok {
				joined[i], joined[earlier] = true, true
			}
			seen[cell] = i
		}
	}
	return 4*len(slices.DeleteFunc(joined, func(j bool) bool { return !j })) > 3*len(rows)
}

// A labelStyle is the features that labels often have and names of columns often lack.
type labelStyle uint8

const (
	digits labelStyle = 1 << iota
	capital
	long
)

func styleOf(cell string) (s labelStyle) {
	initial, size := utf8.DecodeRuneInString(cell)
	if strings.ContainsFunc(cell, isDigit) {
		s |= digits
	}
	if unicode.IsUpper(initial) {
		s |= capital
	}
	if len(cell) > size {
		s |= long
	}
	return s
}

// ErrHeaderDoubt returns the error for a first row that stayed in doubt.
func (t *Table) ErrHeaderDoubt(line int, left, right string) error {
	return t.At(line, message.Errorf("%.40q and %.40q never come again, so they may be a header or an edge; say which with %v or %v",
		left, right, message.WithHeader, message.NoHeader))
}
