package batch

import (
	"iter"
	"runtime"
	"slices"
	"unsafe"
)

// A Column gives a name and a type to one value of each row. Exactly one of its
// functions is set, and it may be called on any goroutine.
type Column[Row any] struct {
	Name  string
	Text  func(Row) string
	Count func(Row) uint64
	Real  func(Row) float64
	Bool  func(Row) bool
	// Whole says that Real gives whole numbers, or NaN.
	Whole bool
}

// partRows are few enough for a part and its labels to stay in the processor's cache.
const partRows = 256

// A Part holds the values of a few rows, column by column.
type Part struct {
	Rows    int
	Columns []Values
}

// Values are those of one column. Only the slice of its type is not nil.
type Values struct {
	Texts  []string
	Counts []uint64
	Reals  []float64
	Bools  []bool
}

// Repeats reports whether a row's text is the very one of the row before, as a node's
// label is along its edges. It compares no bytes, so it overlooks a copy.
func (v *Values) Repeats(row int) bool {
	if row == 0 {
		return false
	}
	text, before := v.Texts[row], v.Texts[row-1]
	return unsafe.StringData(text) == unsafe.StringData(before) && len(text) == len(before)
}

// parts yields rows as parts, all in the memory of one.
func parts[Row any](columns []Column[Row], rows []Row, part *Part) iter.Seq[Part] {
	return func(yield func(Part) bool) {
		for few := range slices.Chunk(rows, partRows) {
			Fill(part, columns, few)
			if !yield(*part) {
				return
			}
		}
	}
}

// Fill reads a few rows into a part, which must be new or of the same columns.
func Fill[Row any](part *Part, columns []Column[Row], rows []Row) {
	if part.Columns == nil {
		part.Columns = make([]Values, len(columns))
	}
	part.Rows = len(rows)
	for i, c := range columns {
		values := &part.Columns[i]
		switch {
		case c.Text != nil:
			values.Texts = gather(values.Texts, rows, c.Text)
			touch(values.Texts)
		case c.Count != nil:
			values.Counts = gather(values.Counts, rows, c.Count)
		case c.Real != nil:
			values.Reals = gather(values.Reals, rows, c.Real)
		default:
			values.Bools = gather(values.Bools, rows, c.Bool)
		}
	}
}

func gather[Row, Value any](values []Value, rows []Row, get func(Row) Value) []Value {
	values = slices.Grow(values[:0], len(rows))[:len(rows)]
	for i := range rows {
		values[i] = get(rows[i])
	}
	return values
}

// touch brings texts into the processor's cache. Labels lie all over memory, and a loop
// that does nothing else waits for many at once, where an encoder would wait for each in turn.
//
//go:noinline
func touch(texts []string) {
	var sum byte
	for _, text := range texts {
		if text != "" {
			sum += text[0] + text[len(text)-1]
		}
	}
	runtime.KeepAlive(sum)
}
