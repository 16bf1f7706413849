package text

import (
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
)

// Blanks is the separator that stands for any run of spaces and tabs.
const Blanks = " "

// Delimited reads rows of text, quoted as in CSV.
type Delimited struct {
	// NoQuotes makes quotes ordinary characters.
	NoQuotes bool

	quoted    []bool
	lines     *Lines
	separator string
	padding   string
	cells     []string
	ahead     block
}

// NewDelimited returns the rows of lines whose cells stand between separators.
func NewDelimited(lines *Lines, separator string) *Delimited {
	d := &Delimited{lines: lines, separator: separator, padding: " \t"}
	if strings.Contains(separator, "\t") {
		d.padding = " "
	}
	return d
}

// Next implements Rows.
func (d *Delimited) Next() (Row, error) {
	line, err := d.lines.Next()
	if err != nil {
		return Row{}, err
	}
	row := Row{Line: d.lines.Number()}
	line = strings.TrimPrefix(line, "\ufeff") // where files were joined
	start := d.trimPadding(line)
	if startsComment(start) {
		row.Comment = start
		if d.separator == Blanks || len(start) == 1 || strings.Contains(" #%", start[1:2]) || !strings.Contains(start, d.separator) {
			return row, nil
		}
	}
	if err := d.split(start); err != nil {
		return Row{}, err
	}
	row.Cells, row.Quoted, row.MoreLines = d.cells, d.quoted, d.lines.Number()-row.Line
	return row, nil
}

func startsComment(line string) bool { return line != "" && (line[0] == '#' || line[0] == '%') }

// split sets cells and quoted to those of the row that starts with a line.
func (d *Delimited) split(line string) error {
	for rest := d.splitBare(line); rest.more; {
		line = d.trimPadding(rest.text)
		if d.separator == Blanks {
			if line == "" || len(d.cells) >= 2 && (line == "#" || strings.HasPrefix(line, "# ")) {
				break
			}
			if len(d.cells) == 2 && IsDictionary(line) {
				d.cells = append(d.cells, line)
				break
			}
		}
		var cell string
		var err error
		cell, rest, err = d.firstCell(line)
		if err != nil {
			return err
		}
		d.cells = append(d.cells, strings.TrimSpace(cell))
		d.quoted = append(d.quoted, d.startsQuoted(line))
	}
	return nil
}

// splitBare begins split, and is faster for as long as cells have no quotes.
func (d *Delimited) splitBare(line string) (rest remainder) {
	cells, quoted, more := d.cells[:0], d.quoted[:0], true
	for len(d.separator) == 1 && d.separator != Blanks && more && line != "" && line[0] > '"' {
		cell := line
		end := strings.IndexByte(line, d.separator[0])
		more = end >= 0
		if more {
			cell, line = line[:end], line[end+1:]
		}
		if cell != "" && (mayBeSpace(cell[0]) || mayBeSpace(cell[len(cell)-1])) {
			cell = strings.TrimSpace(cell)
		}
		cells, quoted = append(cells, cell), append(quoted, false)
	}
	d.cells, d.quoted = cells, quoted
	return remainder{line, more}
}

func mayBeSpace(c byte) bool { return c <= ' ' || c >= utf8.RuneSelf }

// Cells splits one line, which is never taken for a comment. A quote that does
// not close runs to the end of the line.
func Cells(line, separator string) (cells []string) {
	d := NewDelimited(LinesOf(""), separator)
	for rest := (remainder{line, true}); rest.more; {
		cell, next, err := d.firstCell(d.trimPadding(rest.text))
		if err != nil {
			cell = rest.text
		}
		cells, rest = append(cells, strings.TrimSpace(cell)), next
	}
	return cells
}

// A remainder is what follows a cell on its line.
type remainder struct {
	text string
	more bool // a separator came, so there is another cell, if only an empty one
}

var errQuoteAdvice = message.Errorf(`close it and write "" for a quote inside quotes, or if quotes are ordinary characters use %v`, message.NoQuotes)

// firstCell takes the first cell of a line, and further lines while its quote is open.
func (d *Delimited) firstCell(line string) (cell string, rest remainder, err error) {
	if !d.startsQuoted(line) {
		cell, rest = d.cut(line)
		return cell, rest, nil
	}
	opened, inside := d.lines.Number(), line[1:]
	var value strings.Builder
	for {
		before, after, found := strings.Cut(inside, `"`)
		switch {
		case !found:
			value.WriteString(inside)
			value.WriteString(d.lines.End())
			const copies = 3 // while it grows
			if value.Len() > MaxLine || reserveLong(value.Len(), copies) != nil {
				return "", rest, AtLine(opened, message.Errorf("%w: a quote stays open for more than %d MiB; %v", memory.ErrLimit, min(value.Len(), MaxLine)>>20, errQuoteAdvice))
			}
			inside, err = d.lines.Next()
			if errors.Is(err, io.EOF) {
				err = AtLine(opened, message.Errorf("a quote opens and never closes; %v", errQuoteAdvice))
			}
			if err != nil {
				return "", rest, err
			}
			continue
		case strings.HasPrefix(after, `"`):
			value.WriteString(inside[:len(before)+1])
			inside = after[1:]
			continue
		}
		trailing, rest := d.cut(after)
		switch {
		case strings.TrimSpace(trailing) == "" && value.Len() == 0:
			return before, rest, nil
		case strings.TrimSpace(trailing) == "":
			return value.String() + before, rest, nil
		case opened != d.lines.Number():
			return "", rest, AtLine(opened, message.Errorf("a quote opens, and the next one, on line %d, does not end a cell; %v", d.lines.Number(), errQuoteAdvice))
		}
		if label, after, ok := CutEscaped(line); ok {
			trailing, rest := d.cut(after)
			if strings.TrimSpace(trailing) == "" {
				return label, rest, nil
			}
		}
		// As in "Big" Joe, the quotes are part of the label.
		return line[:len(line)-len(after)+len(trailing)], rest, nil
	}
}

func (d *Delimited) startsQuoted(line string) bool {
	return line != "" && line[0] == '"' && !d.NoQuotes
}

func (d *Delimited) cut(line string) (cell string, rest remainder) {
	if d.separator != Blanks {
		cell, rest.text, rest.more = strings.Cut(line, d.separator)
		return cell, rest
	}
	for i := range len(line) {
		if line[i] == ' ' || line[i] == '\t' {
			return line[:i], remainder{line[i+1:], true}
		}
	}
	return line, rest
}

func (d *Delimited) trimPadding(line string) string {
	if line == "" || line[0] > ' ' {
		return line
	}
	return strings.TrimLeft(line, d.padding)
}

// IsDictionary reports whether a cell is the dictionary with which NetworkX ends a line.
func IsDictionary(cell string) bool {
	return (strings.HasPrefix(cell, "{'") || strings.HasPrefix(cell, "{}")) && strings.HasSuffix(strings.TrimSpace(cell), "}")
}

// SeparatorNamed returns the separator that a word such as "tab" names, or else the text itself.
func SeparatorNamed(name string) string {
	switch strings.ToLower(name) {
	case "tab", `\t`:
		return "\t"
	case "space", "spaces", "whitespace":
		return Blanks
	case "comma":
		return ","
	case "semicolon":
		return ";"
	case "pipe":
		return "|"
	}
	return name
}
