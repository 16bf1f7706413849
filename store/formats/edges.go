package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// errMixedSides is for NetworkX's lists, which know no sides and name either end of an edge first.
var errMixedSides = errors.New("NetworkX wrote it with some nodes at both ends of edges, so it is one-mode or its sides are mixed; " +
	"write GraphML with the attribute bipartite")

// readTable reads rows from any kind of file, which kind describes, as a list of
// edges or as a matrix. The caller sets the options that depend on that kind.
func (s *sourceFile) readTable(rows text.Rows, kind string, options table.Options) error {
	t, err := s.openTable(rows, options)
	if err != nil {
		return err
	}
	return s.readRows(t, kind, options.Separator)
}

// openTable is the first half of readTable, which decides the layout.
func (s *sourceFile) openTable(rows text.Rows, options table.Options) (*table.Table, error) {
	options.Header = s.options.Header == WithHeader
	options.NoHeader = s.options.Header == NoHeader && !options.NamesFirst
	options.Columns = [2]string{s.options.Left, s.options.Right}
	options.Shape = map[string]table.Shape{edgesShape: table.Edges, matrixShape: table.Matrix}[s.options.Format]
	for _, side := range store.Sides() {
		options.Sides[side] = cmp.Or(s.options.SideNames[side], s.graph.Labels(side).Name())
	}
	return table.Open(rows, options)
}

func (s *sourceFile) readRows(t *table.Table, kind, separator string) (err error) {
	if t.Shape == table.Matrix {
		err = s.readMatrix(t, kind)
	} else {
		err = s.readEdges(t, kind, separator)
	}
	s.noteCount(t.Titles, "row", "skipped %s above the table")
	s.noteRows(t, t.Comments, "comment", "skipped %s among the rows, the first on %s; a label that starts with # or %% needs quotes")
	s.noteRows(t, t.MarkedRows, "row", "read %s starting with # or %% as data, the first on %s; a comment needs a space after its mark")
	s.noteRows(t, t.RepeatedHeaders, "repeated header", "skipped %s, the first on %s")
	return err
}

func (s *sourceFile) readEdges(t *table.Table, kind, separator string) error {
	s.describeEdges(t, kind)
	if t.HasHeader && len(t.Sample()) == 0 && separator != "" && s.options.Header == DetectHeader {
		s.notef("its only row was taken for a header; if that is an edge, use %v", message.NoHeader)
	}
	if err := s.filterBy(t.Names...); err != nil {
		return err
	}
	numeric := &build.NumericReader{Separator: separator, Width: len(t.Names)}
	fast := separator != "" && s.keep == nil && t.Sides == [2]int{0, 1} && (t.Weight < 0 || t.Weight == 2)
	var (
		empty     table.RowCount
		firstEdge store.Edge
		firstLine int
	)
	for first := true; ; first = false {
		if fast && !t.HeaderInDoubt && t.Streaming() {
			if err := numeric.Read(s.graph, s.lines); err != nil {
				return err
			}
		}
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if row.Cells[t.Sides[0]] == "" || row.Cells[t.Sides[1]] == "" {
			empty.Add(row.Line)
			continue
		}
		e, added, err := s.addRow(t, row.Cells)
		switch {
		case err != nil:
			return t.At(row.Line, err)
		case first && added:
			firstEdge, firstLine = e, row.Line
		case first || added && (e.Left == firstEdge.Left) != (e.Right == firstEdge.Right):
			t.HeaderInDoubt = false
		}
	}
	if t.HeaderInDoubt && firstLine > 0 {
		return t.ErrHeaderDoubt(firstLine, s.graph.Labels(store.Left).Label(firstEdge.Left), s.graph.Labels(store.Right).Label(firstEdge.Right))
	}
	if s.options.Format == "" && s.options.Left == "" && t.FromNetworkX && s.graph.SharedLabels() > 0 {
		return message.Errorf("%w, or use %v to read the columns as two sides", errMixedSides, asFormat(edgesShape))
	}
	if t.Weight >= 0 {
		s.weighted += numeric.Lines
		s.zeroEdges += numeric.Zeros
	}
	s.noteRows(t, empty, "row", "skipped %s with an empty side, the first on %s")
	return nil
}

// addRow adds the edge of a row that the filter keeps.
func (s *sourceFile) addRow(t *table.Table, cells []string) (e store.Edge, added bool, err error) {
	if keep, err := s.keeps(cells); !keep {
		return e, false, err
	}
	var ends [2]uint32
	for side, c := range t.Sides {
		if strings.HasPrefix(cells[c], text.Nested) {
			return e, false, message.Errorf("%s holds a list or a record, not a label; each row must be one edge, whose columns %v and %v choose",
				t.DescribeColumn(c), message.Left, message.Right)
		}
		ends[side], err = s.graph.Node(store.Side(side), cells[c])
		if err != nil {
			return e, false, err
		}
	}
	e = store.Edge{Left: ends[store.Left], Right: ends[store.Right]}
	if t.Weight >= 0 {
		s.countWeight(cells[t.Weight])
	}
	return e, true, s.graph.Add(e)
}

func (s *sourceFile) describeEdges(t *table.Table, kind string) {
	header := message.Errorf("no header")
	if t.HasHeader {
		header = message.Errorf("a header")
	} else if t.HeaderGuessed {
		header = message.Errorf("no header (use %v if the first row is one)", message.WithHeader)
	}
	if t.RowNumbers {
		header = message.Errorf("%v and row numbers", header)
	}
	s.description = message.Errorf("a table of edges %s, with %v: left is %s, right is %s", kind, header, t.DescribeColumn(t.Sides[0]), t.DescribeColumn(t.Sides[1]))
	for _, side := range store.Sides() {
		s.graph.NameSide(side, t.Names[t.Sides[side]])
	}
	if t.Weight >= 0 {
		s.weightColumn = t.Names[t.Weight]
		if s.weightColumn == "" || strings.TrimFunc(s.weightColumn, unicode.IsLetter) != "" {
			s.weightColumn = fmt.Sprintf("column%d", t.Weight+1)
		}
	}
}
