package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// A frame is a table that one JSON object holds, as pandas and R write their data
// frames. An index is its first column and has no name, as in their CSV.
type frame struct {
	names []string
	rows  [][]string
	given int
}

// newFrame returns a frame of empty cells.
func newFrame(names []string, rows int) (*frame, error) {
	const cellBytes = 16
	if err := memory.Reserve(int64(rows)*int64(len(names)+2)*cellBytes, 0); err != nil {
		return nil, err
	}
	return &frame{names: names, rows: slices.Collect(slices.Chunk(make([]string, rows*len(names)), max(1, len(names))))}, nil
}

// Next implements text.Rows.
func (f *frame) Next() (text.Row, error) {
	f.given++
	switch {
	case f.given == 1:
		return text.Row{Cells: f.names}, nil
	case f.given > 1+len(f.rows):
		return text.Row{}, io.EOF
	}
	return text.Row{Cells: f.rows[f.given-2], Line: f.given - 1}, nil
}

func (f *frame) dropColumn(c int) {
	f.names = slices.Delete(f.names, c, c+1)
	for i, row := range f.rows {
		f.rows[i] = slices.Delete(row, c, c+1)
	}
}

// hasSpareIndex reports whether the index only numbers the rows. A grid of numbers needs it
// for its labels, but two columns that hold more than 0 and 1 are taken for the sides.
func (f *frame) hasSpareIndex() bool {
	if len(f.names) < 3 || f.names[0] != "" {
		return false
	}
	hasText, hasIDs, countsUp := false, false, true
	for i, row := range f.rows {
		if !isWholeNumber(row[0]) {
			return false
		}
		countsUp = countsUp && row[0] == strconv.Itoa(i)
		hasText = hasText || slices.ContainsFunc(row, isText)
		hasIDs = hasIDs || slices.ContainsFunc(row[1:], isBeyondOne)
	}
	return countsUp && hasText || len(f.names) == 3 && (countsUp || hasIDs)
}

func isBeyondOne(cell string) bool {
	number, _ := text.Number(cell)
	return isText(cell) || number > 1
}

func isText(cell string) bool {
	_, isNumber := text.Number(cell)
	return !isNumber && cell != ""
}

func (s *sourceFile) readFrame(f *frame, kind string) error {
	if s.options.Format != matrixShape && f.hasSpareIndex() {
		f.dropColumn(0)
	}
	return s.readTable(f, kind, table.Options{NamesFirst: true})
}

// readColumns reads equally long columns. R's jsonlite calls the one of row names _row.
func (s *sourceFile) readColumns(names []string, columns [][]string) error {
	index := slices.Index(names, "_row")
	if index >= 0 {
		rowNames := columns[index]
		names = slices.Insert(slices.Delete(names, index, index+1), 0, "")
		columns = slices.Insert(slices.Delete(columns, index, index+1), 0, rowNames)
	}
	f, err := newFrame(names, len(columns[0]))
	if err != nil {
		return err
	}
	for c, column := range columns {
		for i, cell := range column {
			f.rows[i][c] = cell
		}
	}
	return s.readFrame(f, "in JSON, an array for each column")
}

// readSplitFrame reads pandas' orient split: "columns", or the "name" of a series,
// then perhaps "index", and "data". An index of several levels gives a column for each.
func (s *sourceFile) readSplitFrame(members map[string]jsonValue) error {
	f := new(frame)
	for _, labels := range members["index"].children() {
		f.rows = append(f.rows, cellsOrCell(labels))
		f.names = make([]string, len(f.rows[0]))
	}
	indexed, isSeries := len(f.rows) > 0, members["columns"].isAbsent()
	for _, name := range members["columns"].children() {
		f.names = append(f.names, strings.Join(cellsOrCell(name), " "))
	}
	if isSeries {
		f.names = append(f.names, members["name"].cell())
	}
	count := 0
	for _, values := range members["data"].children() {
		if count == len(f.rows) {
			f.rows = append(f.rows, nil)
		}
		if isSeries {
			f.rows[count] = append(f.rows[count], values.cell())
		} else {
			f.rows[count] = values.cells(f.rows[count])
		}
		if len(f.rows[count]) != len(f.names) {
			return text.AtLine(values.line, fmt.Errorf(`row %d of "data" does not fit the "columns" and the "index"`, count+1))
		}
		count++
	}
	if indexed && count < len(f.rows) {
		return fmt.Errorf(`"data" has %s, and "index" has %d`, text.Count(count, "row"), len(f.rows))
	}
	return s.readFrame(f, "in pandas' JSON")
}

func cellsOrCell(v jsonValue) []string {
	if v.isArray() {
		return v.cells(nil)
	}
	return []string{v.cell()}
}

// readTableFrame reads pandas' orient table, whose "data" is an object for each row.
func (s *sourceFile) readTableFrame(members map[string]jsonValue) error {
	if !members["data"].all(jsonValue.isObject) {
		return errors.New(`beside a "schema", "data" must hold an object for each row`)
	}
	records := surveyObjects(members["data"])
	f, err := records.frame(false)
	if err != nil {
		return err
	}
	f.dropColumn(0)
	if wordAt(f.names, 0) == "index" && members["schema"].get("primaryKey").first().cell() == "index" {
		f.names[0] = ""
	}
	return s.readFrame(f, "in pandas' JSON")
}

// An objectSurvey describes the objects that one object or array holds.
type objectSurvey struct {
	parent       jsonValue
	outer, inner []string
	// place gives the place of each inner key, and uses how many objects have it.
	place map[string]int
	uses  []int
	// These say what the inner values are.
	hasText, onlyObjects bool
}

func surveyObjects(parent jsonValue) *objectSurvey {
	o := &objectSurvey{parent: parent, place: map[string]int{}, onlyObjects: true}
	for outer, object := range parent.children() {
		o.outer = append(o.outer, outer)
		for inner, value := range object.children() {
			place, known := o.place[inner]
			if !known {
				place = len(o.inner)
				o.place[inner], o.inner, o.uses = place, append(o.inner, inner), append(o.uses, 0)
			}
			o.uses[place]++
			o.hasText = o.hasText || value.isString() || value.isArray()
			o.onlyObjects = o.onlyObjects && value.isObject()
		}
	}
	return o
}

// commonKeys counts the inner keys that every object has.
func (o *objectSurvey) commonKeys() int {
	return len(slices.DeleteFunc(slices.Clone(o.uses), func(uses int) bool { return uses < len(o.outer) }))
}

// frame makes each object a column or a row. The keys of the rows are the index.
func (o *objectSurvey) frame(asColumns bool) (*frame, error) {
	names, index := o.inner, o.outer
	if asColumns {
		names, index = index, names
	}
	f, err := newFrame(append([]string{""}, names...), len(index))
	if err != nil {
		return nil, err
	}
	for i, label := range index {
		f.rows[i][0] = label
	}
	i := 0
	for _, object := range o.parent.children() {
		for key, value := range object.children() {
			row, column := i, o.place[key]
			if asColumns {
				row, column = column, row
			}
			f.rows[row][1+column] = value.cell()
		}
		i++
	}
	return f, nil
}

// readNestedObjects reads an object of objects: pandas' orient columns or index, or a dictionary of weights.
func (s *sourceFile) readNestedObjects(object jsonValue) error {
	o := surveyObjects(object)
	common := o.commonKeys()
	isGrid := common == len(o.inner)
	if o.onlyObjects || !isGrid && !o.hasText && !s.choosesColumns() && (common < 2 || 2*common < len(o.inner)) {
		return s.readDictionary(object)
	}
	if slices.ContainsFunc([]string{o.outer[0], o.inner[0]}, isTuple) {
		return errors.New("its keys are tuples, from an index of several levels; call reset_index() before to_json()")
	}
	// Whole numbers are usually the index. Else there are fewer columns than rows, except in a matrix.
	outerNumbers, innerNumbers := areWholeNumbers(o.outer), areWholeNumbers(o.inner)
	asColumns := isGrid && innerNumbers
	if outerNumbers == innerNumbers {
		mayBeMatrix := !o.hasText && (len(o.inner) > 3 || !innerNumbers)
		asColumns = isGrid && (mayBeMatrix || len(o.outer) <= len(o.inner))
	}
	f, err := o.frame(asColumns)
	if err != nil {
		return err
	}
	if !asColumns {
		return s.readFrame(f, "in JSON, an object for each row")
	}
	if s.isUnaided() && !o.hasText && (!innerNumbers || outerNumbers && len(o.outer) > 3) {
		message.Warnf(s.ctx, "%s: its outer keys were taken for columns, as pandas writes by default; if they are the left nodes, use %v",
			s.file.Title, asFormat("adjacency"))
	}
	return s.readFrame(f, "in JSON, an object for each column")
}

func isTuple(key string) bool {
	return strings.Contains(key, ",") && (strings.HasPrefix(key, "(") && strings.HasSuffix(key, ")") || strings.HasPrefix(key, "[") && strings.HasSuffix(key, "]"))
}

func areWholeNumbers(keys []string) bool {
	return !slices.ContainsFunc(keys, func(key string) bool { return !isWholeNumber(key) })
}

func isWholeNumber(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }
