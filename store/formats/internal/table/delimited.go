package table

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/text"
)

// Blanks is the separator that stands for any run of spaces and tabs.
const Blanks = " "

// Delimited reads rows of text, quoted as in CSV.
type Delimited struct {
	lines     *text.Lines
	separator string
	padding   string
	cells     []string
}

// NewDelimited returns the rows of lines whose cells stand between separators.
func NewDelimited(lines *text.Lines, separator string) *Delimited {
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
	if start := d.unpad(line); start != "" && (start[0] == '#' || start[0] == '%') {
		row.Remark = start
		if d.separator == Blanks || len(start) == 1 || strings.Contains(" #%", start[1:2]) || !strings.Contains(start, d.separator) {
			return row, nil
		}
	}
	d.cells = d.cells[:0]
	for more := true; more; {
		var cell string
		if line = d.unpad(line); d.separator == Blanks {
			if line == "" || len(d.cells) >= 2 && (line == "#" || strings.HasPrefix(line, "# ")) {
				break
			}
			if len(d.cells) == 2 && isAttributes(line) {
				d.cells = append(d.cells, line)
				break
			}
		}
		if cell, line, more, err = d.cell(line); err != nil {
			return Row{}, err
		}
		d.cells = append(d.cells, strings.TrimSpace(cell))
	}
	row.Cells = d.cells
	return row, nil
}

// cell takes the first cell of a line, and further lines while its quote is open.
func (d *Delimited) cell(line string) (cell, rest string, more bool, err error) {
	if !strings.HasPrefix(line, `"`) {
		cell, rest, more = d.cut(line)
		return cell, rest, more, nil
	}
	opened, inside := d.lines.Number(), line[1:]
	var value strings.Builder
	for {
		before, after, found := strings.Cut(inside, `"`)
		switch {
		case !found:
			value.WriteString(inside)
			value.WriteString(d.lines.End())
			if value.Len() > text.MaxLine {
				return "", "", false, text.At(opened, fmt.Errorf("%w: a quote stays open for more than %d MiB", store.ErrLimit, text.MaxLine>>20))
			}
			if inside, err = d.lines.Next(); errors.Is(err, io.EOF) {
				err = text.At(opened, errors.New(`a quote opens and never closes; close it, or write "" for a quote inside quotes`))
			}
			if err != nil {
				return "", "", false, err
			}
			continue
		case strings.HasPrefix(after, `"`):
			value.WriteString(inside[:len(before)+1])
			inside = after[1:]
			continue
		}
		trailing, rest, more := d.cut(after)
		switch {
		case strings.TrimSpace(trailing) == "" && value.Len() == 0:
			return before, rest, more, nil
		case strings.TrimSpace(trailing) == "":
			return value.String() + before, rest, more, nil
		case opened != d.lines.Number():
			return "", "", false, text.At(opened, fmt.Errorf("a quote opens, and the next one, on line %d, does not end a cell; close it", d.lines.Number()))
		}
		if label, after, ok := text.Unescape(line); ok {
			if trailing, rest, more := d.cut(after); strings.TrimSpace(trailing) == "" {
				return label, rest, more, nil
			}
		}
		// As in "Big" Joe, the quotes are part of the label.
		return line[:len(line)-len(after)+len(trailing)], rest, more, nil
	}
}

func (d *Delimited) cut(line string) (before, after string, found bool) {
	if d.separator != Blanks {
		return strings.Cut(line, d.separator)
	}
	for i := range len(line) {
		if line[i] == ' ' || line[i] == '\t' {
			return line[:i], line[i+1:], true
		}
	}
	return line, "", false
}

func (d *Delimited) unpad(line string) string {
	if line == "" || line[0] > ' ' {
		return line
	}
	return strings.TrimLeft(line, d.padding)
}
