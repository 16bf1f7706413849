package text

import (
	"slices"
	"strings"
	"unicode"
)

// A Row is one row of a table.
type Row struct {
	// Cells are trimmed of spaces. The slice is valid until the next row is read.
	Cells []string
	// Quoted says of each cell of delimited text whether it had quotes. It lasts as Cells does.
	Quoted []bool
	// Line is where the row starts, counting from 1, and MoreLines how far quotes carry it on.
	Line, MoreLines int
	// Comment is the text of a line that starts with # or %. If the line could
	// also be a row whose first label starts so, it has Cells too.
	Comment string
}

// Clone returns a row that stays valid.
func (r Row) Clone() Row {
	r.Cells, r.Quoted = slices.Clone(r.Cells), slices.Clone(r.Quoted)
	return r
}

// Nested begins a cell that stands for a list or a record; a list follows as JSON.
// It is not UTF-8, so no text begins so.
const Nested = "\xff"

// IsNested reports whether a cell stands for a list or a record.
func IsNested(cell string) bool { return strings.HasPrefix(cell, Nested) }

// Rows is a source of rows, which ends with io.EOF.
type Rows interface{ Next() (Row, error) }

// A Batch is rows that follow one another, each on one line, by column.
type Batch struct {
	// Line is that of the first row, and Rows their number.
	Line, Rows int
	// Columns has at least Rows cells for each that is wanted.
	Columns [][]string
}

// A Batcher is a source of rows that can also show many at once, which is faster.
type Batcher interface {
	Rows
	// Peek returns some of the rows that come next, perhaps none. Each call must mark the same
	// columns as wanted. A row whose cells are all empty may be anything: only Next can tell.
	// The text of the cells is valid until the next call of Peek or Next.
	Peek(wanted []bool) Batch
	// Skip passes over the first rows of those that Peek has just returned.
	Skip(rows int)
}

var missingMarks = strings.Fields(`na n/a #n/a nan null none nil - -- – — . ? \n`)

// Missing reports whether a cell is empty or a usual mark for no value.
func Missing(cell string) bool {
	return cell == "" || len(cell) <= 4 && !unicode.IsDigit(rune(cell[0])) && slices.Contains(missingMarks, strings.ToLower(cell))
}
