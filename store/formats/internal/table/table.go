// Package table works out, from its first rows, how a table holds a graph: where
// it starts, whether it has a header, and whether it lists edges or is a matrix.
//
// The rule is: right, or it says so. Each column is summarized once (summary.go).
// From the summaries, the first of the readings that fits is taken (layout.go), and
// then the checks look for a reason to doubt it (checks.go). A doubt becomes a
// warning, or part of the refusal, with the settings of the other reading.
package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/memory"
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
	// HeaderRows, Split, Ignore and Missing are as in formats.ReadOptions.
	HeaderRows             int
	Split, Ignore, Missing []string
	// Undirected allows a matrix whose rows and columns have the same labels.
	Undirected bool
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
	// Splitters is set for a side whose cells are lists.
	Splitters [2]*Splitter
	// SidesGuessed says that the sides are merely the first two of several columns.
	SidesGuessed bool
	// RowNumbers says that the first column only numbers the rows.
	RowNumbers bool
	// FromNetworkX says that the rows end in a dictionary of attributes.
	FromNetworkX bool
	// Titles counts the rows above the table.
	Titles int
	// Notices tell what is left out. Warning, unless nil, tells of another likely reading.
	Notices []error
	Warning error
	// Ignored has the entries of Options.Ignore that have matched so far.
	Ignored map[string]bool
	// These are rows that Next has met.
	Comments, MarkedRows, RepeatedHeaders, SwallowingRows RowCount

	options  Options
	rows     text.Rows
	sample   []text.Row
	afterGap map[int]bool // by line: an empty row stands above that one
	moreRows bool         // rows follow the sample
	comment  string       // the last above the sample
	head     matrixHead

	columns, used summaries // of the sample; used lacks those with neither name nor value
	toSplit       []columnToSplit

	// These say why a table was refused, where a check may know better.
	sidesUnclear, shapeUnclear bool

	markedAreRows   bool // labels may start with # or %
	ragged          bool // rows need only reach both sides
	quotesNames     bool // the header has quotes that it does not need
	bareNAIsMissing [2]bool
	padded          []string
	wanted          []bool // the columns of a batch
	footer          text.Row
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

// Open reads the first rows and decides the layout. With a refusal it may still
// return the table, for its Columns.
func Open(rows text.Rows, options Options) (*Table, error) {
	sampled := Table{options: options, rows: rows, afterGap: map[int]bool{}, Weight: -1, Label: -1}
	if err := sampled.takeSample(); err != nil {
		return nil, err
	}
	if len(sampled.sample) == 0 {
		return nil, ErrNoRows
	}
	widest := slices.MaxFunc(sampled.sample, func(a, b text.Row) int { return len(a.Cells) - len(b.Cells) })
	if len(widest.Cells)*len(sampled.sample) > 16*sampleCells {
		return nil, sampled.At(widest.Line, message.Errorf("%w: %d cells are too many for a row of this table; for lists use %v, or %v",
			store.ErrLimit, len(widest.Cells), asHyperedges, asAdjacency))
	}
	const bytesPerColumn = 2 << 10
	if err := memory.Reserve(bytesPerColumn*int64(len(widest.Cells)), 0); err != nil {
		return nil, fmt.Errorf("%w (that is for %d columns)", err, len(widest.Cells))
	}
	t, err := sampled.decide(options)
	if err != nil && !t.sidesUnclear && !t.shapeUnclear {
		return t, err
	}
	d := t.advice(sampled)
	switch {
	case d == nil:
	case t.sidesUnclear:
		err = d.message(err.Error())
	case d.fatal:
		err = d.message("")
	case t.shapeUnclear:
		err = message.Errorf("%w. Or %w", err, d.message(""))
	default:
		t.Warning = d.message("")
	}
	return t, err
}

// decide returns a copy of a table that has only been sampled, with its layout under some options.
func (t Table) decide(options Options) (*Table, error) {
	isMatrix := len(options.Ignore) > 0 || options.HeaderRows > 1 && options.Columns[store.Right] == "" && len(options.Split) == 0
	if isMatrix && options.Shape == AnyShape {
		options.Shape = Matrix
	}
	t.options, t.sample, t.Ignored = options, slices.Clone(t.sample), map[string]bool{}
	if err := t.findHeader(t.separateComments(t.comment)); err != nil {
		return &t, err
	}
	return &t, t.findLayout()
}

// A Column shows what one column holds.
type Column struct {
	Name string
	// Role is "left", "right", "weight", "labels" or "cells", or "" if it is not used.
	Role   string
	Values []string // the first few that differ
}

// Columns describes the columns, if the table has got as far as having any.
func (t *Table) Columns() []Column {
	const few = 3
	columns := make([]Column, len(t.columns))
	for c, s := range t.columns {
		columns[c].Name = s.name
		for i := 0; i < len(s.cells) && len(columns[c].Values) < few; i++ {
			cell := strings.TrimPrefix(s.cells[i], text.Nested)
			if cell != "" && !slices.Contains(columns[c].Values, cell) {
				columns[c].Values = append(columns[c].Values, cell)
			}
		}
	}
	setRole := func(role string, c int) {
		if c >= 0 && t.Shape != AnyShape {
			columns[c].Role = role
		}
	}
	for _, c := range t.Values {
		setRole("cells", c)
	}
	setRole("labels", t.Label)
	setRole("weight", t.Weight)
	if t.Shape == Edges {
		setRole("left", t.Sides[store.Left])
		setRole("right", t.Sides[store.Right])
	}
	return columns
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

// takeSample reads the first rows, and keeps the last comment above them.
func (t *Table) takeSample() error {
	gap := false
	for cells := 0; len(t.sample) < SampleRows && (cells < sampleCells || len(t.sample) < 3); {
		row, err := t.rows.Next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case countFilled(row.Cells) > 0:
			t.afterGap[row.Line], gap = gap, false
			t.sample = append(t.sample, row.Clone())
			cells += len(row.Cells)
		case row.Comment == "":
			gap = true
		case slices.ContainsFunc(t.sample, isUnmarked):
			t.Comments.Add(row.Line)
		default:
			t.comment = row.Comment
		}
	}
	t.moreRows = true
	return nil
}

// Sample returns the rows that Next has yet to give from those that decided the layout.
func (t *Table) Sample() []text.Row { return t.sample }
