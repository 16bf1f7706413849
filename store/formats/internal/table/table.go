// Package table works out, from its first rows, how a table holds a graph: where
// it starts, whether it has a header, and whether it lists edges or is a matrix.
// Where two readings fit, it refuses and names the option that settles it.
package table

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// SampleRows is how many rows decide the layout, unless they are very wide.
const SampleRows = 1000

const sampleCells = 1 << 20

// A Shape is the way in which a table holds a graph.
type Shape uint8

// The shapes.
const (
	AnyShape Shape = iota
	Edges
	Matrix
)

// The formats that messages suggest.
var (
	asEdges      = message.ReadFormat.Set("edges")
	asMatrix     = message.ReadFormat.Set("matrix")
	asHyperedges = message.ReadFormat.Set("hyperedges")
	asAdjacency  = message.ReadFormat.Set("adjacency")
)

// Options are what is known before looking at the rows.
type Options struct {
	Shape            Shape
	Header, NoHeader bool
	// Columns are the user's choice for each side: a name, a number or "".
	Columns [2]string
	// Sides are the names that earlier files gave to the sides.
	Sides [2]string
	// Separator is that of a text file. Other tables have "", and rows that
	// simply stop at their last value.
	Separator string
	// NamesFirst says that the first row is the names of the columns, with no title above.
	NamesFirst bool
}

// A Table is a source of data rows with a known layout.
type Table struct {
	Shape Shape
	// Names has an entry for each column, which is "" if it has no name.
	Names     []string
	HasHeader bool
	// HeaderInDoubt says that the first row is data only if one of its labels comes again.
	// HeaderGuessed says that nothing spoke for or against that.
	HeaderInDoubt, HeaderGuessed bool
	// Sides and Weight are the columns of a list of edges; Weight may be -1.
	Sides  [2]int
	Weight int
	// Label is the column of a matrix's row labels, or -1, and Values are the others.
	Label  int
	Values []int
	// RowNumbers says that the first column only numbers the rows.
	RowNumbers bool
	// FromNetworkX says that the rows end in a dictionary of attributes.
	FromNetworkX bool
	// Titles counts the rows above the table.
	Titles int
	// These are rows that Next has met.
	Comments, MarkedRows, RepeatedHeaders RowCount

	options       Options
	rows          text.Rows
	sample        []text.Row
	afterGap      map[int]bool // by line: an empty row stands above that one
	moreRows      bool         // rows follow the sample
	markedAreRows bool         // labels may start with # or %
	ragged        bool
	padded        []string
}

// A RowCount counts rows of some kind.
type RowCount struct{ Count, FirstLine int }

// Add counts the row on a line.
func (t *RowCount) Add(line int) {
	t.Count++
	if t.Count == 1 {
		t.FirstLine = line
	}
}

// ErrNoRows is the error for a table with nothing in it.
var ErrNoRows = errors.New("it holds no rows, only blank lines or comments")

// Open reads the first rows and decides the layout.
func Open(rows text.Rows, options Options) (*Table, error) {
	t := &Table{options: options, rows: rows, afterGap: map[int]bool{}, Weight: -1, Label: -1}
	comment, err := t.takeSample()
	if err != nil {
		return nil, err
	}
	if len(t.sample) == 0 {
		return nil, ErrNoRows
	}
	widest := slices.MaxFunc(t.sample, func(a, b text.Row) int { return len(a.Cells) - len(b.Cells) })
	if len(widest.Cells)*len(t.sample) > 16*sampleCells {
		return nil, t.At(widest.Line, message.Errorf("%w: %d cells are too many for a row of this table; for lists use %v or %v",
			store.ErrLimit, len(widest.Cells), asHyperedges, asAdjacency))
	}
	if err := t.findHeader(t.separateComments(comment)); err != nil {
		return nil, err
	}
	return t, t.findLayout()
}

// Streaming reports whether the next row comes straight from the source.
func (t *Table) Streaming() bool { return len(t.sample) == 0 }

// Next returns the next row of data, with a cell for each column, or io.EOF.
func (t *Table) Next() (text.Row, error) {
	for {
		row, err := t.nextRawRow()
		switch {
		case err != nil:
			return text.Row{}, err
		case t.isComment(row):
			t.Comments.Add(row.Line)
		case countFilled(row.Cells) == 0:
		case t.isHeaderAgain(row):
			t.RepeatedHeaders.Add(row.Line)
		default:
			if row.Comment != "" {
				t.MarkedRows.Add(row.Line)
			}
			return t.fitWidth(row)
		}
	}
}

// Place names the place of a row in a message.
func (t *Table) Place(line int) string {
	if t.options.Separator == "" {
		return fmt.Sprintf("row %d", line)
	}
	return fmt.Sprintf("line %d", line)
}

// At adds the place of a row to an error that is not nil.
func (t *Table) At(line int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", t.Place(line), err)
}

// DescribeColumn names a column in a message.
func (t *Table) DescribeColumn(c int) string {
	if t.Names[c] == "" {
		return fmt.Sprintf("column %d", c+1)
	}
	return text.QuoteList(t.Names[c : c+1])
}

func (t *Table) nextRawRow() (text.Row, error) {
	if len(t.sample) > 0 {
		row := t.sample[0]
		t.sample = t.sample[1:]
		return row, nil
	}
	if !t.moreRows {
		return text.Row{}, io.EOF
	}
	return t.rows.Next()
}

// isPlainHeader reports whether a header is left and right. Any graph can be
// written under it, so every row there is an edge.
func isPlainHeader(names []string) bool { return names[0] == "left" }

// isHeaderAgain finds the headers of files that were joined.
func (t *Table) isHeaderAgain(row text.Row) bool {
	return t.HasHeader && !t.options.NamesFirst && slices.Equal(row.Cells, t.Names) && !isPlainHeader(t.Names) && !isNumber(t.Names[1])
}

// fitWidth checks the number of a row's cells and pads it.
func (t *Table) fitWidth(row text.Row) (text.Row, error) {
	have, want := len(row.Cells), len(t.Names)
	if have == want {
		return row, nil
	}
	isText := t.options.Separator != ""
	var wrong bool
	switch {
	case have > want:
		wrong = countFilled(row.Cells[want:]) > 0 && (t.Shape == Matrix || isText && !t.ragged)
	case t.Shape == Matrix:
		wrong = isText && have <= t.Values[len(t.Values)-1]
	default:
		wrong = isText && (have <= max(t.Sides[0], t.Sides[1]) || !t.HasHeader && !t.ragged && have < t.usedWidth())
	}
	if wrong {
		return text.Row{}, t.errWrongWidth(row, want)
	}
	t.padded = append(t.padded[:0], row.Cells[:min(have, want)]...)
	for len(t.padded) < want {
		t.padded = append(t.padded, "")
	}
	row.Cells = t.padded
	return row, nil
}

func (t *Table) usedWidth() int { return t.Values[len(t.Values)-1] + 1 }

func (t *Table) errWrongWidth(row text.Row, want int) error {
	advice := errors.New("mend the row, or quote a label that holds the separator")
	if !t.HasHeader && t.Shape != Matrix {
		advice = message.Errorf("mend the row; for lines of any length use %v, %v or, to take two columns, %v", asHyperedges, asAdjacency, asEdges)
	}
	return message.Errorf("%s has %s where the table has %d; %v", t.Place(row.Line), text.Count(len(row.Cells), "field"), want, advice)
}

// takeSample reads the first rows, and returns the last comment above them.
func (t *Table) takeSample() (comment string, err error) {
	gap := false
	for cells := 0; len(t.sample) < SampleRows && (cells < sampleCells || len(t.sample) < 3); {
		row, err := t.rows.Next()
		switch {
		case errors.Is(err, io.EOF):
			return comment, nil
		case err != nil:
			return "", err
		case countFilled(row.Cells) > 0:
			row.Cells = slices.Clone(row.Cells)
			t.afterGap[row.Line], gap = gap, false
			t.sample = append(t.sample, row)
			cells += len(row.Cells)
		case row.Comment == "":
			gap = true
		case slices.ContainsFunc(t.sample, isUnmarked):
			t.Comments.Add(row.Line)
		default:
			comment = row.Comment
		}
	}
	t.moreRows = true
	return comment, nil
}

// Sample returns the rows that Next has yet to give from those that decided the layout.
func (t *Table) Sample() []text.Row { return t.sample }
