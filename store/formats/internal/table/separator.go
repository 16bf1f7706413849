package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// HeadBytes is how many bytes of a file choose its separator, unless its lines are very long.
const HeadBytes = 64 << 10

// separators are tried in this order, which also settles ties.
var separators = []string{"\t", "::", ";", "|", ","}

// SeparatorName returns a separator as messages name it.
func SeparatorName(separator string) string {
	switch separator {
	case "\t":
		return "tabs"
	case text.Blanks:
		return "spaces"
	case ",":
		return "commas"
	case ";":
		return "semicolons"
	}
	return fmt.Sprintf("%q", separator)
}

// DeclaredSeparator consumes a spreadsheet's first line of the form sep=; and returns the
// separator, or "" if there is no such line.
func DeclaredSeparator(lines *text.Lines) string {
	first, _ := text.LinesOf(lines.Peek(256)).Next()
	hint, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep=")
	if !ok || hint == "" || !strings.Contains("\t ;|,:^~", hint[:1]) || strings.Trim(hint[1:], ",;") != "" {
		return ""
	}
	_, _ = lines.Next() // it was just peeked at
	return hint[:1]
}

// A separatorTrial is the start of a file as one separator splits it.
type separatorTrial struct {
	separator string
	rows      [][]string
	// split is the share of rows with several cells, and even the share with the usual number.
	split, even float64
}

// Separator returns the separator that splits a table's first lines most evenly.
func Separator(lines *text.Lines, noQuotes bool) (string, error) {
	head, err := firstLines(lines, noQuotes)
	if err != nil {
		return "", err
	}
	var fits []separatorTrial
	for _, separator := range separators {
		t := trySeparator(head, separator)
		if len(t.rows) > 0 && t.split > 0 && isPair(t.rows[0]) {
			return separator, nil
		}
		if t.split >= 0.5 {
			fits = append(fits, t)
		}
	}
	blanks := trySeparator(head, text.Blanks)
	fits = slices.DeleteFunc(slices.Clone(fits), func(t separatorTrial) bool {
		return t.explainedBy(blanks) || slices.ContainsFunc(fits, t.explainedBy)
	})
	if len(fits) == 0 {
		return text.Blanks, nil
	}
	slices.SortStableFunc(fits, func(a, b separatorTrial) int { return int(1000 * (b.split + b.even - a.split - a.even)) })
	best := fits[0]
	if best.separator == "\t" {
		if blanks.even == 1 && (best.even < 1 && !blanks.hasSpacedLabels() || blanks.allNumbers() && len(blanks.rows[0]) > countFilled(best.rows[0])) {
			return text.Blanks, nil // columns lined up with a mix of tabs and spaces
		}
		return "\t", nil
	}
	if len(fits) > 1 && fits[1].split+fits[1].even == best.split+best.even && (best.separator != "::" || best.sidesContain(fits[1].separator)) {
		// In "Smith, J.;Park" the comma is the one that a space follows.
		a, b := spaceAlwaysFollows(head, best.separator), spaceAlwaysFollows(head, fits[1].separator)
		switch {
		case a == b:
			return "", message.Errorf("both %s and %s split its lines evenly; use %v or %v",
				SeparatorName(best.separator), SeparatorName(fits[1].separator), message.Separator.Set(best.separator), message.Separator.Set(fits[1].separator))
		case a:
			return fits[1].separator, nil
		}
	}
	return best.separator, nil
}

// ListSeparator returns the separator of lines that may hold any number of cells.
func ListSeparator(lines *text.Lines, noQuotes bool) (string, error) {
	head, err := firstLines(lines, noQuotes)
	if err != nil {
		return "", err
	}
	best := separatorTrial{separator: text.Blanks}
	for _, separator := range separators {
		t := trySeparator(head, separator)
		if t.split > best.split {
			best = t
		}
	}
	blanks := trySeparator(head, text.Blanks)
	if best.separator == "\t" && blanks.allNumbers() || blanks.split > 0.5 && best.split < 0.1 {
		return text.Blanks, nil
	}
	return best.separator, nil
}

// firstLines returns whole lines from the start, with a few among them that are no comments.
// With noQuotes it has another character in place of each quote.
func firstLines(lines *text.Lines, noQuotes bool) (string, error) {
	head := lines.Peek(HeadBytes)
	for size := HeadBytes; len(head) == size; {
		head = head[:strings.LastIndexAny(head, "\r\n")+1]
		if size >= text.MaxLine || hasContent(head, 4) {
			break
		}
		size *= 4
		head = lines.Peek(size)
		if err := text.CheckLine(len(head)); err != nil {
			return "", err
		}
	}
	if noQuotes {
		return strings.ReplaceAll(head, `"`, "'"), nil
	}
	return head, nil
}

func hasContent(head string, count int) bool {
	lines := text.LinesOf(head)
	for range count {
		if _, err := lines.NextContent("#%"); err != nil {
			return false
		}
	}
	return true
}

func trySeparator(head, separator string) separatorTrial {
	const most = 200
	t := separatorTrial{separator: separator}
	if separator != text.Blanks && !strings.Contains(head, separator) {
		return t
	}
	var marked [][]string
	for rows := text.NewDelimited(text.LinesOf(head), separator); len(t.rows) < most; {
		row, err := rows.Next()
		if err != nil {
			break // the real reading reports it
		}
		if countFilled(row.Cells) == 0 {
			continue
		}
		if row.Comment == "" {
			t.rows = append(t.rows, slices.Clone(row.Cells))
		} else {
			marked = append(marked, slices.Clone(row.Cells))
		}
	}
	if len(t.rows) == 0 {
		t.rows = marked
	}
	width := usualWidth(t.rows)
	var split, even float64
	for _, cells := range t.rows {
		// A line that merely ends in a tab is not split by tabs.
		if len(cells) > 1 && (separator != "\t" || countFilled(cells[1:]) > 0) {
			split++
			if len(cells) == width {
				even++
			}
		}
	}
	t.split, t.even = split/float64(max(1, len(t.rows))), even/float64(max(1, len(t.rows)))
	return t
}

// explainedBy reports whether another separator explains this one away, as a comma
// in the numbers or attributes after the first two cells.
func (t separatorTrial) explainedBy(other separatorTrial) bool {
	if t.separator != "," || other.separator == "," || other.even < 0.5 {
		return false
	}
	for _, cells := range other.rows {
		for i, cell := range cells {
			if strings.Contains(cell, ",") && (i < 2 || !isMeasure(cell) || strings.HasSuffix(cell, ",")) {
				return false
			}
		}
	}
	return true
}

// sidesContain reports whether every row has some text in its first two cells.
func (t separatorTrial) sidesContain(part string) bool {
	return !slices.ContainsFunc(t.rows, func(cells []string) bool {
		return !strings.Contains(strings.Join(cells[:min(len(cells), 2)], " "), part)
	})
}

// hasSpacedLabels reports whether rows hold more than two words, as labels with spaces do.
func (t separatorTrial) hasSpacedLabels() bool {
	return slices.ContainsFunc(t.rows[1:], func(cells []string) bool {
		return len(cells) > 2 && slices.ContainsFunc(cells[2:], isWord) && !text.IsDictionary(cells[2])
	})
}

func (t separatorTrial) allNumbers() bool {
	return len(t.rows) > 0 && !slices.ContainsFunc(t.rows, func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return !isNumber(cell) })
	})
}

func spaceAlwaysFollows(head, separator string) bool {
	return strings.Count(head, separator) == strings.Count(head, separator+" ")
}

// usualWidth returns the commonest number of cells above one; the greater of equals.
func usualWidth(rows [][]string) int {
	counts, usual := map[int]int{}, 0
	for _, cells := range rows {
		n := len(cells)
		if n > 1 {
			counts[n]++
			if counts[n] > counts[usual] || counts[n] == counts[usual] && n > usual {
				usual = n
			}
		}
	}
	return usual
}
