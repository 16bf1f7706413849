package query

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/bgq/bgq/query/internal/condition"
	"github.com/bgq/bgq/store"
)

// ErrCondition is wrapped by the error for an expression that does not compile.
var ErrCondition = condition.ErrInvalid

// Filter compiles a condition on rows, such as `butterflies > 0 && left != "7"`,
// and checks it against the columns' types. The language is that of
// github.com/expr-lang/expr without loops, variables and collections other than
// lists, so that no expression can run for long. Whole numbers of up to 1,000 digits
// are exact. The filter is for one goroutine.
func Filter[Row any](expression string, columns []Column[Row]) (keep func(Row) (bool, error), err error) {
	source, err := condition.Parse(expression)
	if err != nil {
		return nil, err
	}
	values := condition.Values{}
	setters := map[string]func(Row){}
	for _, c := range columns {
		switch {
		case c.Text != nil:
			setters[c.Name] = bind(values, c.Name, c.Text)
		case c.Count != nil:
			setters[c.Name] = bind(values, c.Name, func(row Row) condition.Number { return condition.Count(c.Count(row)) })
		case c.Real != nil:
			setters[c.Name] = bind(values, c.Name, func(row Row) condition.Number { return condition.Real(c.Real(row)) })
		default:
			setters[c.Name] = bind(values, c.Name, c.Bool)
		}
	}
	var used []func(Row)
	for _, use := range source.Variables() {
		if set, ok := setters[use.Value]; ok {
			used = append(used, set)
			delete(setters, use.Value)
		}
	}
	program, err := source.Compile(values)
	if err != nil {
		return nil, err
	}
	return func(row Row) (bool, error) {
		for _, set := range used {
			set(row)
		}
		return program.Holds(values)
	}, nil
}

// ColumnsIn returns the columns that a condition names, if Filter accepts it.
func ColumnsIn[Row any](expression string, columns []Column[Row]) (named []Column[Row]) {
	source, err := condition.Parse(expression)
	if err != nil {
		return nil
	}
	for _, use := range source.Variables() {
		column, _ := Pick(columns, use.Value)
		named = append(named, column...)
	}
	return named
}

// bind declares a variable and returns what sets it from a row.
func bind[Row any, Value string | condition.Number | bool](values condition.Values, name string, get func(Row) Value) func(Row) {
	var zero Value
	values[name] = zero
	return func(row Row) { values[name] = get(row) }
}

// CellFilter compiles a condition on the rows of a file, for the Where of
// formats.ReadOptions. A column goes by its header in any letter case, with _ for
// anything but letters and digits, or as column1, column2 and so on. A cell is
// read as a number where the expression treats it as one, and as text elsewhere.
// An empty cell, or NA, is then neither below, above nor equal to any number.
func CellFilter(expression string) (func(header []string) (keep func(cells []string) (bool, error), err error), error) {
	if _, err := condition.Parse(expression); err != nil {
		return nil, err
	}
	return func(header []string) (func([]string) (bool, error), error) { return filterCells(expression, header) }, nil
}

// A cellVariable is a column of a file, read as text or as a number.
type cellVariable struct {
	name, title string
	column      int
	numeric     bool
}

func filterCells(expression string, header []string) (func([]string) (bool, error), error) {
	source, err := condition.Parse(expression)
	if err != nil {
		return nil, err
	}
	names := make([]string, 2*len(header))
	for i, title := range header {
		names[i], names[len(header)+i] = identifier(title), fmt.Sprintf("column%d", i+1)
	}
	values, numeric := condition.Values{}, source.NumericUses()
	var variables []cellVariable
	for _, use := range source.Variables() {
		i := slices.Index(names, identifier(use.Value))
		if i < 0 {
			return nil, source.At(use, fmt.Errorf("%w (the columns are %s)", store.NotFound("column", use.Value, slices.Values(names)), listColumns(names)))
		}
		if twin := slices.Index(names[i+1:], names[i]); twin >= 0 && i+1+twin < len(header) {
			return nil, source.At(use, fmt.Errorf("two columns have this name; say column%d or column%d", i+1, i+2+twin))
		}
		v := cellVariable{fmt.Sprint(i, numeric[use]), use.Value, i % len(header), numeric[use]}
		values[v.name] = ""
		if v.numeric {
			values[v.name] = condition.Number{}
		}
		use.Value, variables = v.name, append(variables, v)
	}
	program, err := source.Compile(values)
	if err != nil {
		return nil, err
	}
	return func(cells []string) (bool, error) {
		for _, v := range variables {
			cell := ""
			if v.column < len(cells) {
				cell = strings.TrimSpace(cells[v.column])
			}
			if !v.numeric {
				values[v.name] = cell
			} else if number, ok := parseNumber(cell); ok {
				values[v.name] = number
			} else {
				return false, fmt.Errorf("the condition needs a number in the column %s, and %.40q is not plainly one; string(%[1]s) reads it as text", v.title, cell)
			}
		}
		return program.Holds(values)
	}, nil
}

func identifier(title string) string {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(words, "_")
}

// listColumns names each column by its header, or else by its position.
func listColumns(names []string) string {
	list := slices.Clone(names[:len(names)/2])
	for i, name := range list {
		if name == "" {
			list[i] = names[len(list)+i]
		}
	}
	return strings.Join(list[:min(len(list), 20)], ", ")
}

// parseNumber accepts a decimal comma, except where it could group thousands.
func parseNumber(cell string) (condition.Number, bool) {
	if slices.Contains([]string{"", "NA", "N/A", "null", "NULL"}, cell) {
		return condition.Real(math.NaN()), true
	}
	if whole, fraction, ok := strings.Cut(cell, ","); ok && (len(fraction) != 3 || strings.Trim(whole, "-0") == "") {
		cell = whole + "." + fraction
	}
	return condition.ParseNumber(cell)
}
