package table

import (
	"cmp"
	"slices"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// checkTextAroundMatrix doubts a table that is a matrix but for some columns of text.
func (t *Table) checkTextAroundMatrix() *doubt {
	isText := func(c summary) bool {
		return 2*(c.count[number]+c.count[tick]) < c.present && (c.present > 1 || t.Shape != Matrix) && !c.isNamedRemarks()
	}
	if t.Shape == Matrix {
		texts := t.valueColumns().where(isText)
		if len(texts) == 0 || len(texts) == len(t.Values) {
			return nil
		}
		d := &doubt{reason: t.describeColumns(texts) + " may be no part of the matrix, being text", settings: t.ignoreColumns(texts), fatal: true}
		label := t.columns[max(t.Label, 0)]
		if !t.hasChosenColumns() && texts[0].unique() && (!label.unique() || label.countsUp()) {
			d.reason = t.DescribeColumn(texts[0].index) + " may label the rows of the matrix"
			d.settings = t.labelBy(texts[0], slices.Concat(summaries{label}, texts[1:]))
		}
		return d
	}
	if t.options.Shape != AnyShape || t.options.Columns[store.Right] != "" || !t.SidesGuessed && !t.sidesUnclear {
		return nil
	}
	texts := t.used.where(isText)
	values := t.used.where(func(c summary) bool { return c.mostly(number) && !isText(c) && !isMeasureName(c.name) && c.zeros() > 0 })
	i := slices.IndexFunc(texts, summary.unique)
	if t.hasChosenColumns() {
		chosen, _ := t.findColumn(message.Left, t.options.Columns[store.Left])
		i = slices.IndexFunc(texts, func(c summary) bool { return c.index == chosen && c.unique() })
	}
	if i < 0 || len(t.sample) < 3 || len(values) < max(3, len(texts)-1) || values.zeroShare() < 0.15 {
		return nil
	}
	label := texts[i]
	others := t.used.where(func(c summary) bool { return c.index < label.index || c.index > label.index && isText(c) })
	return &doubt{reason: "it may be a matrix whose rows are labelled by " + t.DescribeColumn(label.index), settings: t.labelBy(label, others)}
}

// labelBy suggests a matrix with a column of labels, and without some others.
func (t *Table) labelBy(label summary, others summaries) (settings message.Settings) {
	if label.index != t.used[0].index && !t.hasChosenColumns() {
		settings = append(settings, message.Left.Set(t.reference(label)))
	}
	if len(others) == 0 {
		return append(settings, asMatrix)
	}
	return append(settings, t.ignoreColumns(others)...)
}

func (t *Table) checkMatrixColumns() *doubt {
	extras, why := t.valueColumns().extras(true)
	if len(extras) == 0 {
		return nil
	}
	return &doubt{reason: t.describeColumns(extras) + " may hold " + why, settings: t.ignoreColumns(extras)}
}

func (t *Table) checkMatrixRows() *doubt {
	extras, why := t.valueRows().extras(!t.moreRows)
	extras = extras.where(func(row summary) bool { return row.name != "" })
	if len(extras) == 0 {
		return nil
	}
	d := &doubt{reason: plural("the row", len(extras)) + " " + text.QuoteList(extras.names()) + " may hold " + why}
	for _, row := range extras {
		d.settings = append(d.settings, message.Ignore.Set(row.name))
	}
	return d
}

// margin is how many lines at each end of a matrix may be about the others.
const margin = 30

// extras returns the columns or rows of a matrix that stand for no node, and what
// the first of them seems to hold. Unless the lines are whole, more follow them.
func (lines summaries) extras(whole bool) (extras summaries, why string) {
	sparse := lines.where(func(line summary) bool { return line.zeros() > 0 })
	counts := sparse.where(func(line summary) bool { return line.count[fraction]+line.count[negative] == 0 })
	areCounts := len(counts) >= 2 && 4*len(counts) >= 3*len(sparse)
	var pending summaries // lines with no zero at the start, which are extras if one follows
	for i, line := range lines {
		atEnd := i == 0 || whole && i == len(lines)-1
		inMargin := i < margin || whole && i >= len(lines)-margin
		var holds string
		switch {
		case isSubtotal(line.name) && line.sum != 0, atEnd && whole && len(lines) > 3 && len(sparse) > 0 && line.distinct > 2 && lines.isSumOfOthers(i):
			holds = "totals"
		case inMargin && (isCovariateName(line.name) && 2*line.zeros() < len(line.cells) || line.present == 0 && hasWord(remarks, line.name)):
			holds = "a measure, such as effort or abundance, and no node"
		case inMargin && areCounts && line.zeros() == 0 && (2*line.count[fraction] > line.present || line.count[negative] > 0):
			holds = "measurements, unlike the counts in the rest"
		case atEnd && len(sparse) >= 2 && lines.towers(i):
			holds = "effort or abundance, being so much larger than the rest"
		case line.zeros() == 0 && len(extras)+len(pending) == i:
			pending = append(pending, line)
		}
		if holds == "" {
			continue
		}
		if len(extras)+len(pending) == i && i < margin {
			extras = append(extras, pending...)
			pending = nil
		}
		extras, why = append(extras, line), cmp.Or(why, holds)
	}
	if len(extras) > len(lines)-2 {
		return nil, "" // a table of measures has no better reading as a matrix
	}
	return extras, why
}

// towers reports whether a line has no zero, and exceeds all others everywhere, or
// nearly so and by far, or is a constant that none exceeds.
func (lines summaries) towers(i int) bool {
	line := lines[i]
	if line.zeros() > 0 || len(line.cells) < 4 || len(lines) < 4 || line.only(zeroOrOne) {
		return false
	}
	highest, largestMean := make([]float64, len(line.values)), 0.0
	for _, other := range slices.Concat(lines[:i], lines[i+1:]) {
		largestMean = max(largestMean, other.sum/float64(max(1, len(other.cells)-other.zeros())))
		for at, value := range other.values {
			highest[at] = max(highest[at], value)
		}
	}
	above := 0
	for at, value := range line.values {
		if value > highest[at] {
			above++
		}
	}
	isCeiling := line.distinct == 1 && slices.Max(highest) <= line.values[0]
	return above == len(line.values) || isCeiling || 4*above >= 3*len(line.values) && line.sum/float64(len(line.values)) > 4*largestMean
}

// ignoreColumns suggests leaving columns out, three or more in a row as a run.
func (t *Table) ignoreColumns(columns summaries) (settings message.Settings) {
	for len(columns) > 0 {
		n := 1
		for n < len(columns) && columns[n].index == columns[0].index+n {
			n++
		}
		name := t.reference(columns[0])
		if n >= 3 {
			name += ".." + t.reference(columns[n-1])
		} else {
			n = 1
		}
		settings = append(settings, message.Ignore.Set(name))
		columns = columns[n:]
	}
	return settings
}

func (t *Table) describeColumns(columns summaries) string {
	if len(columns) == 1 && columns[0].name == "" {
		return t.DescribeColumn(columns[0].index)
	}
	return plural("the column", len(columns)) + " " + text.QuoteList(columns.names())
}

func plural(noun string, n int) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}
