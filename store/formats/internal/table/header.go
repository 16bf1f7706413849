package table

import (
	"errors"
	"slices"
	"strconv"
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
	if t.options.HeaderRows > 0 {
		return t.joinHeaderRows()
	}
	var titles []text.Row
	if !t.options.NoHeader && !t.options.NamesFirst {
		t.head = findMatrixHead(t.sample)
		t.Titles = max(t.countTitles(), t.head.captions)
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
	if err := t.checkTwoColumns(first.Line, len(first.Cells)); err != nil {
		return err
	}
	if t.HasHeader {
		t.quotesNames = len(first.Quoted) > 0 && first.Quoted[len(first.Quoted)-1] && needsNoQuotes(first.Cells[len(first.Cells)-1])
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

func (t *Table) checkTwoColumns(line, columns int) error {
	switch {
	case columns >= 2:
		return nil
	case t.options.Separator == "":
		return errors.New("it has one column, and an edge needs two")
	}
	if t.hasChosenColumns() {
		return t.At(line, message.Errorf("there is one column, and an edge needs two; name the separator (%v)", message.Separator))
	}
	return t.At(line, message.Errorf("there is one column, and an edge needs two; name the separator (%v), or use %v", message.Separator, asHyperedges))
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
		worded := summarize(row.Cells).all(word)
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
	names, last := summarizeColumn(body, 0), summarizeColumn(body, len(first))
	if !names.unique() || last.filled == 0 {
		return false
	}
	numbers := summarizeColumn(body, 1).all(number) && last.all(number)
	return names.countsUp() && summarize(first).all(word) || numbers && names.all(word)
}

// namesChoice reports whether a row holds a name that Options.Columns or Options.Split gives.
func (t *Table) namesChoice(cells []string) bool {
	choices := t.options.Columns[:]
	for _, entry := range t.options.Split {
		for at, r := range entry + "=" {
			if r == '=' {
				choices = append(choices, entry[:at])
			}
		}
	}
	return slices.ContainsFunc(choices, func(choice string) bool {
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
	// Each column has its cell of the first row for a name.
	used := summarizeColumns(body, first).where(func(c summary) bool { return c.name != "" || c.filled > 0 })
	if len(used) < 2 {
		return false
	}
	_, earlier := t.earlierSides(first)
	if earlier || isPair(first) {
		return true
	}
	aboveFigures := used.where(func(c summary) bool {
		return isWord(c.name) && (len(used) > 2 || !isMostlyDigits(c.name)) && c.all(figure)
	})
	switch {
	case t.options.Shape != Matrix && len(aboveFigures) < 2 && labelRepeats(first, body):
		return false
	case used[0].name == "" && len(body) > 0 && used[0].filled == len(body) && (countFilled(first) > 1 || t.options.Shape == Matrix):
		return true
	case t.options.Shape == Matrix && namesNoTicks(summarize(first[used[1].index:])):
		return true
	case slices.ContainsFunc(first, isNumberOrDate):
		return numbersNameColumns(first, used)
	case len(aboveFigures) > 0:
		return true
	case slices.ContainsFunc(used, differsInDigitsOnly):
		return false
	case isNames(first):
		return true
	}
	sides := slices.Clone(used[:2])
	for side, choice := range t.options.Columns {
		if position, err := strconv.Atoi(choice); err == nil && position <= len(first) {
			sides[side] = summarizeColumn(body, position-1)
			sides[side].name = first[position-1]
		}
	}
	return t.differsFromBody(sides)
}

func namesNoTicks(row summary) bool { return row.all(word) && row.count[tick] == 0 }

// differsFromBody reports whether a first row of words is set apart from the labels
// beneath it on both sides. If it is not, it sets HeaderInDoubt or HeaderGuessed.
func (t *Table) differsFromBody(sides summaries) bool {
	apart, unlike, rows := 0, 0, len(sides[0].cells)
	for _, c := range sides {
		mine, theirs, agree := styleOf(c.name), labelStyle(0), ^labelStyle(0)
		for i, cell := range c.cells {
			if i == 0 {
				theirs = styleOf(cell)
			}
			agree &^= theirs ^ styleOf(cell)
		}
		if rows >= 2 && (mine^theirs)&agree != 0 || rows > 0 && isName(c.name) {
			unlike++
		}
		plainer := theirs&^mine&agree != 0
		named := mentionsName(c.name) && !slices.ContainsFunc(c.cells[:min(rows, 20)], mentionsName)
		if rows >= 3 && (plainer || named) {
			apart++
		}
	}
	if apart == 2 {
		return true
	}
	letters := (styleOf(sides[0].name)|styleOf(sides[1].name))&long == 0
	t.HeaderInDoubt = unlike > 0 || !letters && rows >= 3 && (t.moreRows || mostShareLabels(sides))
	t.HeaderGuessed = !t.HeaderInDoubt
	return false
}

// numbersNameColumns reports whether a first row with figures in it is still a
// header: pandas' 0,1, or the years or ids that head a matrix.
func numbersNameColumns(first []string, used summaries) bool {
	corner, values, rows := used[0], used[1:], len(used[0].cells)
	if rows == 0 {
		return false
	}
	if corner.name == "0" && summarize(first).countsUp() && rows > 1 {
		farFromIDs := rows >= fewRows && used[:2].every(func(c summary) bool { return c.all(decimal) && slices.Min(c.values) >= 10 })
		overGrid := len(first) > 3 && used.areBinary()
		return farFromIDs || overGrid || slices.ContainsFunc(used[:2], func(c summary) bool { return c.all(word) })
	}
	if len(used) < 3 || !isWord(corner.name) || !summarize(first[corner.index:used[len(used)-1].index+1]).unique() {
		return false
	}
	return isName(corner.name) && !differsInDigitsOnly(corner) || corner.all(figure) && rows > 1 ||
		corner.unique() && rows > 1 && (len(used) > 3 && values.areBinary() || namesExceedCells(values))
}

// namesExceedCells reports whether columns are named by numbers that are large and
// above all those beneath them, as years are above counts.
func namesExceedCells(columns summaries) bool {
	const large = 100
	names := summarize(columns.names())
	least := slices.Min(names.values)
	return least >= large && columns.every(func(c summary) bool { return c.only(number) && slices.Max(c.values) < least })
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

// differsInDigitsOnly reports whether a name such as u1 has cells such as u27 beneath it.
func differsInDigitsOnly(c summary) bool {
	letters := func(s string) string { return strings.Join(strings.FieldsFunc(s, isDigit), "0") }
	return strings.ContainsFunc(c.name, isDigit) && slices.ContainsFunc(c.cells, func(cell string) bool {
		return strings.ContainsFunc(cell, isDigit) && letters(cell) == letters(c.name)
	})
}

// mostShareLabels reports whether most rows share a label with another, so that a
// first row which shares none stands out.
func mostShareLabels(sides summaries) bool {
	joined := map[int]bool{}
	for _, c := range sides {
		seen := map[string]int{}
		for i, cell := range c.cells {
			if earlier, ok := seen[cell]; ok {
				joined[i], joined[earlier] = true, true
			}
			seen[cell] = i
		}
	}
	return 4*len(joined) > 3*len(sides[0].cells)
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
