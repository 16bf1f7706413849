package table

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// Streaming reports whether the next row comes straight from the source.
func (t *Table) Streaming() bool { return len(t.sample) == 0 }

// Next returns the next row of data, with a cell for each column, or io.EOF.
func (t *Table) Next() (text.Row, error) {
	for {
		row, err := t.nextRawRow()
		switch {
		case err != nil:
			return text.Row{}, err
		case t.isComment(row):
			t.Comments.Add(row.Line)
		case countFilled(row.Cells) == 0:
		case t.isHeaderAgain(row):
			t.RepeatedHeaders.Add(row.Line)
		case t.isIgnoredRow(row):
		default:
			return t.accept(row)
		}
	}
}

func (t *Table) accept(row text.Row) (text.Row, error) {
	if row.Comment != "" {
		t.MarkedRows.Add(row.Line)
	}
	if t.swallowsRows(row) {
		t.SwallowingRows.Add(row.Line)
	}
	if t.mayBeFooter(row) {
		row = row.Clone()
		last, err := t.isLastRow()
		if last {
			t.footer = row
			t.footer.Cells = append(row.Cells, make([]string, max(0, len(t.Names)-len(row.Cells)))...)
		}
		if err != nil {
			return text.Row{}, err
		}
	}
	return t.fitWidth(row)
}

func (t *Table) nextRawRow() (text.Row, error) {
	if len(t.sample) > 0 {
		row := t.sample[0]
		t.sample = t.sample[1:]
		return row, nil
	}
	if !t.moreRows {
		return text.Row{}, io.EOF
	}
	return t.rows.Next()
}

// isPlainHeader reports whether a header is left and right. Any graph can be
// written under it, so every row there is an edge.
func isPlainHeader(names []string) bool { return names[0] == "left" }

// isHeaderAgain finds the headers of files that were joined.
func (t *Table) isHeaderAgain(row text.Row) bool {
	return t.HasHeader && !t.options.NamesFirst && slices.Equal(row.Cells, t.Names) && !isPlainHeader(t.Names) && !isNumber(t.Names[1])
}

// fitWidth checks the number of a row's cells and pads it.
func (t *Table) fitWidth(row text.Row) (text.Row, error) {
	have, want := len(row.Cells), len(t.Names)
	if have == want {
		return row, nil
	}
	isText := t.options.Separator != ""
	var wrong bool
	switch {
	case have > want:
		wrong = countFilled(row.Cells[want:]) > 0 && (t.Shape == Matrix || isText && !t.ragged)
	case t.Shape == Matrix:
		wrong = isText && have <= t.Values[len(t.Values)-1]
	default:
		wrong = isText && (have <= max(t.Sides[0], t.Sides[1]) || !t.HasHeader && !t.ragged && have < t.usedWidth())
	}
	if wrong {
		return text.Row{}, t.errWrongWidth(row, want)
	}
	t.padded = append(t.padded[:0], row.Cells[:min(have, want)]...)
	for len(t.padded) < want {
		t.padded = append(t.padded, "")
	}
	row.Cells = t.padded
	return row, nil
}

func (t *Table) usedWidth() int { return t.used[len(t.used)-1].index + 1 }

func (t *Table) errWrongWidth(row text.Row, want int) error {
	advice := errors.New("mend the row, or quote a label that holds the separator")
	hasTwoCells := func(row text.Row) bool { return len(row.Cells) >= 2 }
	switch {
	case t.swallowsRows(row):
		advice = message.Errorf("if quotes are ordinary characters there, use %v", message.NoQuotes)
	case t.HasHeader || t.Shape == Matrix || t.hasChosenColumns():
	case hasTwoCells(row) && len(slices.DeleteFunc(slices.Clone(t.sample), hasTwoCells)) == 0:
		advice = message.Errorf("mend the row; for lines of any length use %v, or %v, or to take two columns %v", asHyperedges, asAdjacency, asEdges)
	default:
		advice = message.Errorf("mend the row; for lines of any length use %v, or %v", asHyperedges, asAdjacency)
	}
	return message.Errorf("%s has %s where the table has %d; %v", t.Place(row.Line), text.Count(len(row.Cells), "field"), want, advice)
}

// LabelsIn returns the labels that a row gives a side, none if its cell stands for no
// value. They are valid until the next row.
func (t *Table) LabelsIn(row text.Row, side store.Side) ([]string, error) {
	c := t.Sides[side]
	cell := row.Cells[c]
	isMissing := func(label string) bool { return slices.Contains(t.options.Missing, label) }
	bare := c < len(row.Quoted) && !row.Quoted[c]
	switch {
	case bare && (cell == `\N` || cell == "NA" && t.bareNAIsMissing[side]), isMissing(cell):
		return nil, nil
	case t.Splitters[side] != nil:
		items, err := t.Splitters[side].Items(cell)
		return slices.DeleteFunc(items, isMissing), err
	case cell == text.Nested:
		return nil, text.ErrRecord
	case text.IsNested(cell):
		return nil, message.Errorf("it holds a list, not a label; use %v", message.Split.Set(t.reference(t.columns[c])))
	}
	return row.Cells[c : c+1], nil
}

// quotesEveryLabel reports whether a column is as R writes one: with quotes around
// every label, even where none are needed, but not around NA.
func (t *Table) quotesEveryLabel(c int) bool {
	needless := t.quotesNames
	for _, row := range t.sample {
		cell := cellAt(row, c)
		if cell == "" || cell == "NA" {
			continue
		}
		if c >= len(row.Quoted) || !row.Quoted[c] {
			return false
		}
		needless = needless || needsNoQuotes(cell)
	}
	return needless
}

func needsNoQuotes(cell string) bool {
	return cell != "" && !strings.ContainsAny(cell, ",;|\t\r\n\"#%\\\ufeff")
}

// swallowsRows reports whether quotes join lines that are each a whole row without them.
func (t *Table) swallowsRows(row text.Row) bool {
	if row.MoreLines == 0 || row.MoreLines == 1 && t.options.Separator != "\t" {
		return false
	}
	separators := strings.Count(strings.Join(row.Cells, t.options.Separator), t.options.Separator)
	return separators == (row.MoreLines+1)*(len(t.Names)-1)
}
