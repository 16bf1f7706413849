package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// listSeparators are tried in this order, which also settles ties.
var listSeparators = []string{";", "|", ","}

// A Splitter cuts the cells of one column into their items.
type Splitter struct {
	brackets  bool
	separator string // "" until a cell has shown one
	// continues, unless nil, matches an item that belongs to the one before it.
	continues *regexp.Regexp
	items     []string
}

// Items returns a cell's trimmed items that are not empty, valid until the next call.
func (s *Splitter) Items(cell string) (_ []string, err error) {
	if s.separator == "" && !s.brackets {
		*s = *splitterFor([]string{cell})
	}
	s.items = s.items[:0]
	inside, isList := text.CutBrackets(cell)
	switch {
	case text.IsNested(cell) && !isList:
		return nil, text.ErrRecord
	case isList && (s.brackets || text.IsNested(cell)):
		s.items, err = text.AppendItems(s.items, inside)
		return s.items, err
	case s.separator == "":
		return append(s.items, cell), nil
	}
	for item := range strings.SplitSeq(cell, s.separator) {
		item = strings.TrimSpace(item)
		last := len(s.items) - 1
		if s.continues != nil && last >= 0 && len(item) <= 12 && s.continues.MatchString(item) {
			s.items[last] += ", " + item
		} else if item != "" {
			s.items = append(s.items, item)
		}
	}
	return s.items, nil
}

// String says how the cells are cut.
func (s *Splitter) String() string {
	if s.brackets {
		return "as lists in brackets"
	}
	return "at " + SeparatorName(cmp.Or(s.separator, ";"))
}

var (
	nameSuffix       = regexp.MustCompile(`^(Jr|Sr|Inc|Ltd)\.?$`)
	initialsOrSuffix = regexp.MustCompile(`^(\p{Lu}\.[ -]?)+$|` + nameSuffix.String())
	initialsAtComma  = regexp.MustCompile(`, ?(\p{Lu}\.[ -]?)+(,|$)`)
)

// commaSplitter keeps "Smith, J." whole if the cells often write names so.
func commaSplitter(cells []string) *Splitter {
	var withComma, withInitials int
	for _, cell := range cells {
		if strings.Contains(cell, ",") {
			withComma++
		}
		if initialsAtComma.MatchString(cell) {
			withInitials++
		}
	}
	if 10*withInitials >= withComma {
		return &Splitter{separator: ",", continues: initialsOrSuffix}
	}
	return &Splitter{separator: ",", continues: nameSuffix}
}

// splitterFor finds how cells hold their lists. A comma is the last resort, as labels have commas too.
func splitterFor(cells []string) *Splitter {
	var filled, bracketed int
	holding := map[string]int{}
	for _, cell := range cells {
		if inside, ok := text.CutBrackets(cell); ok && (inside == "" || text.IsNested(cell) || strings.ContainsAny(inside, `,'"`) || isNumber(inside)) {
			bracketed++
		}
		for _, separator := range listSeparators {
			if strings.Contains(cell, separator) {
				holding[separator]++
			}
		}
		filled += min(len(cell), 1)
	}
	if bracketed > 0 && 3*bracketed >= filled {
		return &Splitter{brackets: true}
	}
	best := ";"
	if holding["|"] > holding[";"] {
		best = "|"
	}
	switch {
	case 50*holding[best] < holding[","] && (holding[best] == 0 || commaSplitter(cells).findsLists(cells)):
		return commaSplitter(cells)
	case holding[best] == 0:
		best = ""
	}
	return &Splitter{separator: best}
}

// holdsLists reports whether a column's cells are lists rather than labels.
func (s summary) holdsLists() bool {
	return !s.only(number) && s.count[dateOrTime] == 0 && splitterFor(s.cells).findsLists(s.cells)
}

// findsLists tells lists from labels that have parts, such as "Paris, Texas" or an
// address. A part keeps its place, counted from the start or from the end, wherever
// it comes again. An item moves about, or also stands alone.
func (s *Splitter) findsLists(cells []string) bool {
	type places struct {
		uses, fromStart, fromEnd int
		startVaries, endVaries   bool
		alone                    bool
	}
	seen, lengths := map[string]*places{}, map[int]int{}
	var lists [][]string
	var filled, items, words int
	for _, cell := range slices.Compact(slices.Sorted(slices.Values(cells))) {
		list, err := s.Items(cell)
		if err != nil || len(list) == 0 {
			continue
		}
		filled++
		lengths[len(list)]++
		if len(list) > 1 {
			lists = append(lists, slices.Clone(list))
		}
		for i, item := range list {
			if seen[item] == nil {
				seen[item] = &places{fromStart: i, fromEnd: len(list) - i}
			}
			p := seen[item]
			p.uses++
			p.startVaries = p.startVaries || p.fromStart != i
			p.endVaries = p.endVaries || p.fromEnd != len(list)-i
			p.alone = p.alone || len(list) == 1
			items++
			words += 1 + strings.Count(item, " ")
		}
	}
	if s.brackets || len(lists) == 0 {
		return s.brackets && filled > 0
	}
	var again, moving, ofLabels int
	for _, p := range seen {
		if p.uses > 1 {
			again += p.uses
		}
		if p.startVaries && p.endVaries {
			moving += p.uses
		}
	}
	for _, list := range lists {
		if !slices.ContainsFunc(list, func(item string) bool { return !seen[item].alone }) {
			ofLabels++
		}
	}
	// Where few items come again, only the shape of the cells is left to go by.
	shaped := len(lengths) > 1 && 4*len(lists) >= filled && len(lists) > 1
	moves := 4*moving > again && 20*len(lists) >= filled
	if s.separator == "," {
		short := words <= 5*items
		shaped = len(lengths) > 2 && 3*(len(lists)-lengths[2]) >= filled && short
		moves = moves && short && (len(lengths) > 1 || 2*moving > again)
	}
	return moves || 2*ofLabels >= len(lists) || shaped && 5*again < items
}

// A columnToSplit is an entry of Options.Split.
type columnToSplit struct {
	index     int
	separator string
}

func (t *Table) findColumnsToSplit() error {
	for _, entry := range t.options.Split {
		c, err := t.findColumn(message.Split, entry)
		split := columnToSplit{index: c}
		for at := len(entry) - 2; err != nil && at > 0; at-- {
			if c, missing := t.findColumn(message.Split, entry[:at]); entry[at] == '=' && missing == nil {
				split, err = columnToSplit{c, text.SeparatorNamed(entry[at+1:])}, nil
			}
		}
		if err != nil {
			return err
		}
		if slices.Contains(t.splitIndexes(), split.index) || len(t.toSplit) == 2 {
			return message.Errorf("%v is given too often: only the two sides can be split, each once", message.Split)
		}
		t.toSplit = append(t.toSplit, split)
	}
	return nil
}

func (t *Table) splitIndexes() (columns []int) {
	for _, split := range t.toSplit {
		columns = append(columns, split.index)
	}
	return columns
}

func (t *Table) setSplitters() error {
	for _, split := range t.toSplit {
		side := slices.Index(t.Sides[:], split.index)
		if side < 0 {
			return message.Errorf("%v names %s, which is neither side", message.Split, t.DescribeColumn(split.index))
		}
		cells := t.columns[split.index].cells
		splitter := splitterFor(cells)
		if split.separator != "" {
			splitter = &Splitter{separator: split.separator}
		}
		t.Splitters[side] = splitter
		t.HeaderInDoubt = t.HeaderInDoubt && !splitter.firstComesAgain(cells)
	}
	return nil
}

// firstComesAgain reports whether an item of the first cell is in a later one.
func (s *Splitter) firstComesAgain(cells []string) bool {
	first, _ := s.Items(cells[0])
	first = slices.Clone(first)
	return slices.ContainsFunc(cells[1:], func(cell string) bool {
		items, _ := s.Items(cell)
		return slices.ContainsFunc(items, func(item string) bool { return slices.Contains(first, item) })
	})
}

func (t *Table) checkSidesForLists() *doubt {
	for side := 0; side < len(t.Sides) && t.Shape == Edges; side++ {
		c := t.columns[t.Sides[side]]
		if t.Splitters[side] != nil || !c.holdsLists() {
			continue
		}
		d := t.listDoubt(c)
		d.fatal = slices.ContainsFunc(c.cells, text.IsNested)
		if t.SidesGuessed {
			other, ok := t.partnerOf(c.index)
			if !ok {
				other = t.Sides[1-side]
			}
			d.settings = append(t.choose(t.columns[min(c.index, other)], t.columns[max(c.index, other)]), d.settings...)
		}
		return d
	}
	return nil
}

// checkOtherColumnsForLists finds the graph in an export with a row for each paper or film.
func (t *Table) checkOtherColumnsForLists() *doubt {
	if !t.sidesUnclear || t.hasChosenColumns() {
		return nil
	}
	lists := t.used.where(summary.holdsLists)
	if len(lists) == 0 {
		return nil
	}
	// Ids tell namesakes apart.
	rank := func(c summary) int {
		switch {
		case hasWord(" author authors au cast ", c.name) && isIDName(c.name):
			return 2
		case hasWord(" author authors au cast ", c.name):
			return 1
		}
		return 0
	}
	list := slices.MaxFunc(lists, func(a, b summary) int { return rank(a) - rank(b) })
	other, ok := t.keyColumn(list.index)
	if !ok {
		return nil
	}
	left, right := other, list
	if list.index < other.index || hasWord(" author authors ", list.name) {
		left, right = list, other
	}
	d := t.listDoubt(list)
	d.reason += ", one for each " + t.DescribeColumn(other.index)
	d.settings = append(t.choose(left, right), d.settings...)
	return d
}

func (t *Table) listDoubt(c summary) *doubt {
	splitter := splitterFor(c.cells)
	example := c.cells[max(0, slices.IndexFunc(c.cells, func(cell string) bool {
		items, _ := splitter.Items(cell)
		return len(items) > 1
	}))]
	return &doubt{
		reason:   fmt.Sprintf("%s may hold lists (such as %s)", t.DescribeColumn(c.index), text.QuoteList([]string{strings.TrimPrefix(example, text.Nested)})),
		settings: message.Settings{message.Split.Set(t.reference(c))},
	}
}

// keyColumn returns the column that names each row, beside a column of lists.
func (t *Table) keyColumn(list int) (summary, bool) {
	keys := t.used.where(func(c summary) bool {
		nearlyUnique := c.filled == len(c.cells) && 10*c.distinct >= 9*c.filled
		isFigure := c.all(figure) && (isMeasureName(c.name) || c.count[fraction]+c.count[dateOrTime] > 0) && !isIDName(c.name)
		return c.index != list && nearlyUnique && !isFigure && !c.holdsLists()
	})
	named := keys.where(func(c summary) bool { return !isUnnamed(c.name) || !c.all(number) || !t.HasHeader })
	ids := keys.where(func(c summary) bool { return isIDName(c.name) && c.unique() })
	keys = slices.Concat(ids, named, keys)
	if len(keys) == 0 {
		return summary{}, false
	}
	return keys[0], true
}

// partnerOf returns the other side for a column of lists.
func (t *Table) partnerOf(list int) (int, bool) {
	others := t.used.where(func(c summary) bool { return c.index != list })
	if key, ok := t.keyColumn(list); ok && len(others) > 1 {
		return key.index, true
	}
	if len(others) > 1 {
		others = t.possibleSides().where(func(c summary) bool { return c.index != list })
	}
	if len(others) != 1 {
		return 0, false
	}
	return others[0].index, true
}
