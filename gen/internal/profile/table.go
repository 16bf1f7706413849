package profile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// degreeColumns are in the order of a table without a header, and a header
// must name all but the last.
var (
	degreeColumns   = []string{"side", "degree", "nodes", "metamorphosis"}
	requiredColumns = degreeColumns[:3]
)

// A degreeTable is a table of degrees whose cells are still text.
type degreeTable struct {
	rows    [][]string // with a cell for each of degreeColumns
	places  []string   // of each row, such as "line 3"
	ignored []string   // the names of other columns
	// separator is "" for JSON and Parquet.
	separator string
}

func readDegreeTable(observer store.Observer, content string) (*Profile, error) {
	t := new(degreeTable)
	if err := t.read(content); err != nil {
		return nil, err
	}
	return t.profile(observer)
}

func (t *degreeTable) profile(observer store.Observer) (*Profile, error) {
	if len(t.rows) == 0 {
		return nil, errors.New("the table of degrees has no rows")
	}
	notation := text.NotationOf(t.rows, t.separator)
	rows := make([]query.Degree, len(t.rows))
	for i, cells := range t.rows {
		var err error
		rows[i], err = parseDegree(notation, cells)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.places[i], err)
		}
	}
	place := func(row int) string { return t.places[row] }
	p, err := newProfile(rows, place, Totals{})
	if err != nil {
		return nil, err
	}
	if len(t.ignored) > 0 {
		observer.Notice(fmt.Sprintf("ignored the columns %q of the table of degrees", t.ignored))
	}
	noteUnusedMetamorphosis(observer, rows, place)
	return p, nil
}

func parseDegree(notation text.Notation, cells []string) (row query.Degree, err error) {
	row.Side, err = parseSide(cells[0])
	if err != nil {
		return row, err
	}
	for i, count := range []*int{&row.Degree, &row.Nodes} {
		name, cell := degreeColumns[1+i], cells[1+i]
		number, ok := notation.Number(cell)
		switch {
		case ok && number == math.Trunc(number) && math.Abs(number) <= 1<<53:
			*count = int(number)
		case ok && count == &row.Nodes && number > 0 && number < store.MaxNodes:
			return row, fmt.Errorf("nodes must be a whole number, not %q; a binned table is no profile", cell)
		default:
			return row, fmt.Errorf("%s must be a whole number, not %q", name, cell)
		}
	}
	var ok bool
	row.Metamorphosis, ok = notation.Number(cells[3])
	if !ok {
		return row, fmt.Errorf("metamorphosis must be a number from 0 to 1 or be left empty, not %q", cells[3])
	}
	return row, nil
}

// read finds the table past any title, comments and empty rows. As its columns
// are known, the separator is the one that splits a line into them.
func (t *degreeTable) read(content string) error {
	start := strings.TrimSpace(content)
	if strings.HasPrefix(start, "[") || strings.HasPrefix(start, "{") {
		return t.readJSONRows(start)
	}
	lines, required := strings.Split(content, "\n"), strings.Join(requiredColumns, ", ")
	for i, line := range lines {
		for _, separator := range []string{"\t", ";", ",", "|", text.Blanks} {
			t.separator = separator
			cells := unquotedCells(strings.TrimLeft(line, "#%"), t.separator)
			if isDegreeHeader(cells) {
				return t.readLines(lines, i+1, columnNames(cells))
			}
			if !isDegreeRow(cells) || !holdsValues(line) {
				continue
			}
			if slices.ContainsFunc(lines[:i], holdsValues) {
				return fmt.Errorf("line %d: no header above it names the columns %s", i+1, required)
			}
			return t.readLines(lines, i, degreeColumns)
		}
	}
	return fmt.Errorf("found no table with the columns %s", required)
}

func (t *degreeTable) readLines(lines []string, first int, header []string) error {
	if err := t.checkNames(header); err != nil {
		return fmt.Errorf("line %d: %w", first, err)
	}
	named := slices.DeleteFunc(slices.Clone(header), func(name string) bool { return name == "" })
	for i := first; i < len(lines); i++ {
		line, _, _ := strings.Cut(lines[i], " #")
		names, cells := header, unquotedCells(line, t.separator)
		if !holdsValues(line) || isDegreeHeader(cells) {
			continue
		}
		// Tabs that are typed to line columns up come in runs, or mixed with spaces.
		words := unquotedCells(line, text.Blanks)
		if t.separator == "\t" && len(words) == len(named) && (len(cells) != len(header) || len(named) != len(header)) {
			names, cells = named, words
		}
		if len(cells) > len(names) && strings.Join(cells[len(names):], "") != "" {
			return fmt.Errorf("line %d: %d values for %d columns", i+1, len(cells), len(names))
		}
		t.add(fmt.Sprintf("line %d", i+1), names, cells)
	}
	return nil
}

// readJSONRows reads an array of objects, or one object after another.
func (t *degreeTable) readJSONRows(content string) (err error) {
	j := text.NewJSONReader(text.LinesOf(content))
	if content[0] == '[' {
		err = j.Each(func(string) error { return t.readJSONRow(j) })
	}
	for content[0] == '{' && err == nil && j.PeekKind() == '{' {
		err = t.readJSONRow(j)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the JSON is cut short after row %d", len(t.rows))
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		err = fmt.Errorf("not a JSON object: %w", syntax.Err)
	}
	if err != nil {
		return fmt.Errorf("row %d: %w", len(t.rows)+1, err)
	}
	if _, err := j.ReadToken(); !errors.Is(err, io.EOF) {
		return fmt.Errorf("something that is no row follows row %d", len(t.rows))
	}
	return nil
}

func (t *degreeTable) readJSONRow(j *text.JSONReader) error {
	if j.PeekKind() != '{' {
		return cmp.Or(j.Skip(), errors.New("not a JSON object"))
	}
	values := map[string]string{}
	err := j.Each(func(key string) (err error) {
		values[key], err = j.Scalar()
		return err
	})
	keys := slices.Sorted(maps.Keys(values))
	if err := cmp.Or(err, t.checkNames(columnNames(keys))); err != nil {
		return err
	}
	cells := make([]string, len(keys))
	for i, key := range keys {
		cells[i] = strings.ReplaceAll(values[key], text.Nested, "[...]")
	}
	t.add(fmt.Sprintf("row %d", len(t.rows)+1), columnNames(keys), cells)
	return nil
}

// checkNames refuses a column that comes twice, and notes those that are of no use.
func (t *degreeTable) checkNames(names []string) error {
	for i, name := range names {
		known := slices.Contains(degreeColumns, name)
		if known && slices.Contains(names[:i], name) {
			return fmt.Errorf("two columns are called %q", name)
		}
		if !known && name != "" && !slices.Contains(t.ignored, name) {
			t.ignored = append(t.ignored, name)
		}
	}
	return nil
}

func (t *degreeTable) add(place string, names, cells []string) {
	row := make([]string, len(degreeColumns))
	for i, name := range names[:min(len(names), len(cells))] {
		column := slices.Index(degreeColumns, name)
		if column >= 0 {
			row[column] = cells[i]
		}
	}
	t.rows = append(t.rows, row)
	t.places = append(t.places, place)
}

// unquotedCells splits a line, and drops any quote left at a cell's ends, as no value here has one.
func unquotedCells(line, separator string) []string {
	cells := strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })
	if separator != text.Blanks {
		cells = text.Cells(line, separator)
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(strings.Trim(strings.TrimSpace(cell), `"'`))
	}
	return cells
}

func columnNames(cells []string) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = strings.ToLower(strings.TrimSpace(cell))
	}
	return names
}

func isDegreeHeader(cells []string) bool {
	names := columnNames(cells)
	return !slices.ContainsFunc(requiredColumns, func(name string) bool { return !slices.Contains(names, name) })
}

func isDegreeRow(cells []string) bool {
	if len(cells) < len(requiredColumns) {
		return false
	}
	_, err := parseSide(cells[0])
	return err == nil && strings.ContainsAny(cells[1], "0123456789")
}

// holdsValues reports whether a line is more than a comment, a rule or an empty row.
func holdsValues(line string) bool {
	line = strings.TrimLeft(line, " \t\u00a0,;|-=+:\"")
	return line != "" && line[0] != '#' && line[0] != '%'
}
