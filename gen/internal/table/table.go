// Package table reads a small table of named columns as people type it and as
// spreadsheets save it: delimited or aligned text, or JSON rows.
package table

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A Table holds the cells of the columns that were asked for.
type Table struct {
	Rows    []Row
	Ignored []string // the names of its other columns

	decimalComma bool
}

// A Row has one cell for each column asked for, empty where it has no value.
type Row struct {
	Place string // such as "line 3"
	Cells []string
}

// Columns describes the table to look for.
type Columns struct {
	Names    []string // in lower case, and in the order of a table without a header
	Required int      // how many of the first names a header must have
	// Begins reports whether a row can begin with a cell. A table without a
	// header is known by it.
	Begins func(cell string) bool
}

// Text decodes UTF-8 or UTF-16 and ends every line with a line feed. Other code
// pages pass, since names and numbers are the same in all of them.
func Text(data []byte) (string, error) {
	fallback := unicode.UTF8.NewDecoder()
	if at := bytes.IndexByte(data, 0); at == 0 {
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	} else if at == 1 {
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	}
	text, _, err := transform.String(unicode.BOMOverride(fallback), string(data))
	if err != nil || strings.ContainsRune(text, 0) {
		return "", errors.New("this is not text; save a workbook as CSV, and unpack an archive")
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\x1a", "").Replace(text), nil
}

// Read finds the table in a text, past any title, comments and empty rows.
func Read(text string, columns Columns) (*Table, error) {
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "[") || strings.HasPrefix(start, "{") {
		return readJSON(start, columns)
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		for _, separator := range separators {
			header := names(split(strings.TrimLeft(line, "#%"), separator))
			if columns.namedBy(header) {
				return readLines(lines, i+1, separator, header, columns)
			}
			if len(header) >= columns.Required && columns.Begins(header[0]) && !skipped(line) && strings.ContainsAny(header[1], "0123456789") {
				if slices.ContainsFunc(lines[:i], func(above string) bool { return !skipped(above) }) {
					return nil, fmt.Errorf("line %d: no header above it names the columns %s", i+1, columns)
				}
				return readLines(lines, i, separator, columns.Names, columns)
			}
		}
	}
	return nil, fmt.Errorf("found no table with the columns %s", columns)
}

// String lists the required columns.
func (c Columns) String() string { return strings.Join(c.Names[:c.Required], ", ") }

func (c Columns) namedBy(header []string) bool {
	return !slices.ContainsFunc(c.Names[:c.Required], func(name string) bool { return !slices.Contains(header, name) })
}

// A space stands for any run of spaces and tabs.
var separators = []rune{'\t', ';', ',', '|', ' '}

func split(line string, separator rune) []string {
	fields := strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })
	if separator != ' ' {
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma, reader.LazyQuotes = separator, true
		fields, _ = reader.Read() // with lazy quotes, only an empty line fails
	}
	for i, field := range fields {
		fields[i] = strings.TrimSpace(strings.Trim(strings.TrimSpace(field), `"'`))
	}
	return fields
}

func names(header []string) []string {
	lower := make([]string, len(header))
	for i, name := range header {
		lower[i] = strings.ToLower(strings.TrimSpace(name))
	}
	return lower
}

// skipped reports whether a line is a comment, a rule or an empty row.
func skipped(line string) bool {
	line = strings.TrimLeft(line, " \t\u00a0,;|-=+:\"")
	return line == "" || line[0] == '#' || line[0] == '%'
}

func readLines(lines []string, first int, separator rune, header []string, columns Columns) (*Table, error) {
	t := new(Table)
	if err := t.noteHeader(header, columns); err != nil {
		return nil, fmt.Errorf("line %d: %w", first, err)
	}
	named := slices.DeleteFunc(slices.Clone(header), isEmpty)
	for i := first; i < len(lines); i++ {
		line, _, _ := strings.Cut(lines[i], " #")
		fields, keys := split(line, separator), header
		if skipped(line) || columns.namedBy(names(fields)) {
			continue
		}
		// Tabs that are typed to line columns up come in runs, or mixed with spaces.
		if words := split(line, ' '); separator == '\t' && len(words) == len(named) && (len(fields) != len(header) || len(named) != len(header)) {
			fields, keys = words, named
		}
		if len(fields) > len(keys) && slices.ContainsFunc(fields[len(keys):], func(field string) bool { return field != "" }) {
			return nil, fmt.Errorf("line %d: %d values for %d columns", i+1, len(fields), len(keys))
		}
		t.add(fmt.Sprintf("line %d", i+1), keys, fields, columns)
	}
	t.findDecimalMark(separator)
	return t, nil
}

func isEmpty(text string) bool { return text == "" }

func (t *Table) noteHeader(header []string, columns Columns) error {
	for i, name := range header {
		if !slices.Contains(columns.Names, name) {
			if name != "" && !slices.Contains(t.Ignored, name) {
				t.Ignored = append(t.Ignored, name)
			}
		} else if slices.Contains(header[:i], name) {
			return fmt.Errorf("two columns are called %q", name)
		}
	}
	return nil
}

func (t *Table) add(place string, keys, fields []string, columns Columns) {
	row := Row{place, make([]string, len(columns.Names))}
	for i, name := range columns.Names {
		if at := slices.Index(keys, name); at >= 0 && at < len(fields) {
			row.Cells[i] = fields[at]
		}
	}
	t.Rows = append(t.Rows, row)
}

// readJSON reads an array of objects, or one object after another.
func readJSON(text string, columns Columns) (*Table, error) {
	decoder, array := json.NewDecoder(strings.NewReader(text)), text[0] == '['
	if array {
		if _, err := decoder.Token(); err != nil {
			return nil, err
		}
	}
	t := new(Table)
	for decoder.More() {
		place := fmt.Sprintf("row %d", len(t.Rows)+1)
		var object map[string]json.RawMessage
		if err := decoder.Decode(&object); err != nil {
			return nil, fmt.Errorf("%s: not a JSON object: %w", place, err)
		}
		keys := slices.Sorted(maps.Keys(object))
		fields := make([]string, len(keys))
		for i, key := range keys {
			if json.Unmarshal(object[key], &fields[i]) != nil {
				fields[i] = string(object[key])
			}
		}
		if err := t.noteHeader(names(keys), columns); err != nil {
			return nil, fmt.Errorf("%s: %w", place, err)
		}
		t.add(place, names(keys), fields, columns)
	}
	if array {
		if _, err := decoder.Token(); err != nil {
			return nil, fmt.Errorf("the JSON is cut short after row %d", len(t.Rows))
		}
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("something that is no row follows row %d", len(t.Rows))
	}
	t.findDecimalMark(',')
	return t, nil
}
