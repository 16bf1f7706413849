package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// Window is how many bytes of a file choose its separator, unless its lines are very long.
const Window = 64 << 10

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

// Hint consumes a spreadsheet's first line of the form sep=; and returns the
// separator, or "" if there is no such line.
func Hint(lines *text.Lines) string {
	first, _ := text.Of(lines.Peek(256)).Next()
	hint, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep=")
	if !ok || hint == "" || !strings.Contains("\t ;|,:^~", hint[:1]) || strings.Trim(hint[1:], ",;") != "" {
		return ""
	}
	_, _ = lines.Next() // it was just peeked at
	return hint[:1]
}

// A trial is the start of a file as one separator splits it.
type trial struct {
	separator string
	rows      [][]string
	// split is the share of rows with several cells, and even the share with the usual number.
	split, even float64
}

// Separator returns the separator that splits a table's first lines most evenly.
func Separator(lines *text.Lines) (string, error) {
	head := window(lines)
	var fits []trial
	for _, separator := range separators {
		t := try(head, separator)
		if len(t.rows) > 0 && t.split > 0 && isPair(t.rows[0]) {
			return separator, nil
		}
		if t.split >= 0.5 {
			fits = append(fits, t)
		}
	}
	blanks := try(head, text.Blanks)
	fits = slices.DeleteFunc(slices.Clone(fits), func(t trial) bool {
		return t.within(blanks) || slices.ContainsFunc(fits, t.within)
	})
	if len(fits) == 0 {
		return text.Blanks, nil
	}
	slices.SortStableFunc(fits, func(a, b trial) int { return int(1000 * (b.split + b.even - a.split - a.even)) })
	best := fits[0]
	if best.separator == "\t" {
		if blanks.even == 1 && (best.even < 1 && !blanks.prose() || blanks.numeric() && len(blanks.rows[0]) > filled(best.rows[0])) {
			return text.Blanks, nil // columns lined up with a mix of tabs and spaces
		}
		return "\t", nil
	}
	if len(fits) > 1 && fits[1].split+fits[1].even == best.split+best.even && (best.separator != "::" || best.sidesHold(fits[1].separator)) {
		// In "Smith, J.;Park" the comma is the one that a space follows.
		switch a, b := spaced(head, best.separator), spaced(head, fits[1].separator); {
		case a == b:
			return "", message.Errorf("both %s and %s split its lines evenly; choose with %v",
				SeparatorName(best.separator), SeparatorName(fits[1].separator), message.Separator)
		case a:
			return fits[1].separator, nil
		}
	}
	return best.separator, nil
}

// ListSeparator returns the separator of lines that may hold any number of cells.
func ListSeparator(lines *text.Lines) string {
	head := window(lines)
	best := trial{separator: text.Blanks}
	for _, separator := range separators {
		if t := try(head, separator); t.split > best.split {
			best = t
		}
	}
	if blanks := try(head, text.Blanks); best.separator == "\t" && blanks.numeric() || blanks.split > 0.5 && best.split < 0.1 {
		return text.Blanks
	}
	return best.separator
}

// window returns whole lines from the start, with a few among them that are no comments.
func window(lines *text.Lines) string {
	for size := Window; ; size *= 4 {
		head := lines.Peek(size)
		if len(head) < size {
			return head
		}
		head = head[:strings.LastIndexAny(head, "\r\n")+1]
		if size >= text.MaxLine || hasContent(head, 4) {
			return head
		}
	}
}

func hasContent(head string, count int) bool {
	lines := text.Of(head)
	for range count {
		if _, err := lines.Content("#%"); err != nil {
			return false
		}
	}
	return true
}

func try(head, separator string) trial {
	const most = 200
	t := trial{separator: separator}
	if separator != text.Blanks && !strings.Contains(head, separator) {
		return t
	}
	var marked [][]string
	for rows := text.NewDelimited(text.Of(head), separator); len(t.rows) < most; {
		row, err := rows.Next()
		if err != nil {
			break // the real reading reports it
		}
		if filled(row.Cells) == 0 {
			continue
		}
		if row.Remark == "" {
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
		if len(cells) > 1 && (separator != "\t" || filled(cells[1:]) > 0) {
			split++
			if len(cells) == width {
				even++
			}
		}
	}
	t.split, t.even = split/float64(max(1, len(t.rows))), even/float64(max(1, len(t.rows)))
	return t
}

// within reports whether another separator explains this one away, as a comma
// in the numbers or attributes after the first two cells.
func (t trial) within(other trial) bool {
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

// sidesHold reports whether every row has some text in its first two cells.
func (t trial) sidesHold(part string) bool {
	return !slices.ContainsFunc(t.rows, func(cells []string) bool {
		return !strings.Contains(strings.Join(cells[:min(len(cells), 2)], " "), part)
	})
}

// prose reports whether rows hold more than two words, as labels with spaces do.
func (t trial) prose() bool {
	return slices.ContainsFunc(t.rows[1:], func(cells []string) bool {
		return len(cells) > 2 && slices.ContainsFunc(cells[2:], isWord) && !text.IsDictionary(cells[2])
	})
}

func (t trial) numeric() bool {
	return len(t.rows) > 0 && !slices.ContainsFunc(t.rows, func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return !isNumber(cell) })
	})
}

func spaced(head, separator string) bool {
	return strings.Count(head, separator) == strings.Count(head, separator+" ")
}

// usualWidth returns the commonest number of cells above one; the greater of equals.
func usualWidth(rows [][]string) int {
	counts, usual := map[int]int{}, 0
	for _, cells := range rows {
		if n := len(cells); n > 1 {
			if counts[n]++; counts[n] > counts[usual] || counts[n] == counts[usual] && n > usual {
				usual = n
			}
		}
	}
	return usual
}
