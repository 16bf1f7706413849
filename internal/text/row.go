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

var missingMarks = strings.Fields(`na n/a #n/a nan null none nil - -- – — . ? \n`)

// Missing reports whether a cell is empty or a usual mark for no value.
func Missing(cell string) bool {
	return cell == "" || len(cell) <= 4 && !unicode.IsDigit(rune(cell[0])) && slices.Contains(missingMarks, strings.ToLower(cell))
}
