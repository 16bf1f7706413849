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
	// Line is where the row starts, counting from 1.
	Line int
	// Comment is the text of a line that starts with # or %. If the line could
	// also be a row whose first label starts so, it has Cells too.
	Comment string
}

// Nested stands in a cell for a list or a record. It is not UTF-8, so no text equals it.
const Nested = "\xff"

// Rows is a source of rows, which ends with io.EOF.
type Rows interface{ Next() (Row, error) }

var missingMarks = strings.Fields(`na n/a #n/a nan null none nil - -- – — . ? \n`)

// Missing reports whether a cell is empty or a usual mark for no value.
func Missing(cell string) bool {
	return cell == "" || len(cell) <= 4 && !unicode.IsDigit(rune(cell[0])) && slices.Contains(missingMarks, strings.ToLower(cell))
}
