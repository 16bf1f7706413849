package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/formats/internal/table"
	"github.com/bgq/bgq/store/internal/labels"
)

// An edgeListReader reads a table that has a row for each edge, or for each list of them.
type edgeListReader struct {
	*sourceFile
	rows int // so far, apart from those of the numeric reader
	// empty and missing count the rows with a side that has no text, and with one that has no value.
	empty, missing table.RowCount
	// first has the labels on firstLine, while that may be a header.
	first     [2]string
	firstLine int
}

func (s *sourceFile) readEdges(t *table.Table, kind, separator string) error {
	s.hasListedLabels = true
	s.hasPairs = s.hasPairs || t.Splitters == [2]*table.Splitter{}
	s.describeEdges(t, kind)
	if t.HasHeader && len(t.Sample()) == 0 && separator != "" && s.options.Header == DetectHeader {
		s.notef("its only row was taken for a header; if that is an edge, use %v", message.NoHeader)
	}
	if err := s.filterBy(t.Names...); err != nil {
		return err
	}
	r, before := &edgeListReader{sourceFile: s}, s.graph.Added()
	numeric := &build.NumericReader{Separator: separator, Width: len(t.Names)}
	if err := r.flush(r.addRows(numeric)); err != nil {
		return err
	}
	if err := r.addFooter(r.rows + numeric.Lines); err != nil {
		return err
	}
	if t.Weight >= 0 {
		s.weighted += numeric.Lines
		s.zeroEdges += numeric.Zeros
	}
	s.noteRows(r.empty, "row", "skipped %s with an empty side, the first on %s")
	s.noteRows(r.missing, "row", "skipped %s with a missing value or an empty list for a side, the first on %s")
	switch {
	case t.HeaderInDoubt && r.firstLine > 0:
		return t.ErrHeaderDoubt(r.firstLine, r.first[store.Left], r.first[store.Right])
	case s.graph.Added() == before && r.rows > 0 && s.filtered == 0:
		return fmt.Errorf("it gives no edge: each of its %s has an empty or missing side (left is %s, right is %s)",
			text.Count(r.rows, "row"), t.DescribeColumn(t.Sides[store.Left]), t.DescribeColumn(t.Sides[store.Right]))
	case t.FromNetworkX && s.options.Format == "" && s.options.Left == "":
		return s.errIfSidesAreMixed()
	}
	return nil
}

// addRows queues the edges of all rows but a footer.
func (r *edgeListReader) addRows(numeric *build.NumericReader) error {
	t := r.table
	inBulk := r.keep == nil && len(r.options.Split) == 0
	mayBeIDs := len(r.options.Missing) == 0 && numeric.Separator != "" && t.Sides == [2]int{0, 1} && (t.Weight < 0 || t.Weight == 2)
	for {
		for more := inBulk && !t.HeaderInDoubt && t.Streaming(); more; {
			if mayBeIDs {
				if err := numeric.Read(r.graph, r.lines); err != nil {
					return err
				}
			}
			batch := t.NextBatch()
			if err := r.addBatch(batch); err != nil {
				return err
			}
			more = len(batch.Left) > 0
		}
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := r.addRow(row); err != nil {
			return t.At(row.Line, err)
		}
	}
}

// flush adds the queued rows. If one of them fails, its error comes before that of a later row.
func (r *edgeListReader) flush(later error) error {
	line, err := r.graph.Flush()
	if line > 0 {
		return r.table.At(line, err)
	}
	return cmp.Or(err, later)
}

// errIfSidesAreMixed is for NetworkX's lists, which know no sides and name either end of an edge first.
func (s *sourceFile) errIfSidesAreMixed() error {
	if s.options.Undirected {
		return nil
	}
	const cause = "NetworkX wrote it with some nodes at both ends of edges"
	sharing := s.graph.Sharing()
	switch {
	case sharing.Labels == 0:
		return nil
	case sharing.TwoSided:
		return message.Errorf("%s, so its sides are mixed; use %v", cause, message.Undirected)
	case s.table == nil:
		return errors.New(cause + ", and it is a one-mode graph")
	}
	return message.Errorf("%s, and it is a one-mode graph; to read the columns as two sides, use %v", cause, asFormat(edgesShape))
}

// addRow queues the edges of a row, unless a side is missing or the filter leaves it out.
func (r *edgeListReader) addRow(row text.Row) error {
	t := r.table
	r.rows++
	if row.Cells[t.Sides[store.Left]] == "" || row.Cells[t.Sides[store.Right]] == "" {
		r.empty.Add(row.Line)
		return nil
	}
	var labels [2][]string
	for side, c := range t.Sides {
		var err error
		labels[side], err = t.LabelsIn(row, store.Side(side))
		if err != nil {
			return fmt.Errorf("%s: %w", t.DescribeColumn(c), err)
		}
	}
	if len(labels[store.Left]) == 0 || len(labels[store.Right]) == 0 {
		r.missing.Add(row.Line)
		return nil
	}
	if keep, err := r.keeps(row.Cells); !keep {
		return err
	}
	if t.Weight >= 0 {
		r.countWeight(row.Cells[t.Weight])
	}
	if t.HeaderInDoubt {
		r.settleHeader(row.Line, labels[store.Left][0], labels[store.Right][0])
	}
	return r.graph.QueueRow(row.Line, labels[store.Left], labels[store.Right])
}

func (r *edgeListReader) addBatch(batch table.EdgeBatch) error {
	r.rows += len(batch.Left)
	for _, weight := range batch.Weights {
		r.countWeight(weight)
	}
	return r.graph.QueuePairs(batch.Line, batch.Left, batch.Right)
}

// settleHeader takes a doubtful first row for an edge once one of its labels comes again.
func (r *edgeListReader) settleHeader(line int, left, right string) {
	left, right = labels.Clean(left), labels.Clean(right)
	firstLeft, firstRight := r.first[store.Left], r.first[store.Right]
	switch {
	case r.rows == 1:
		r.first, r.firstLine = [2]string{left, right}, line
	case r.firstLine == 0, (left == firstLeft) != (right == firstRight), r.options.Undirected && (left == firstRight || right == firstLeft):
		r.table.HeaderInDoubt = false
	}
}

// addFooter skips a last row of totals, and adds one that only begins as that would.
func (r *edgeListReader) addFooter(rowsAbove int) error {
	t := r.table
	row, found := t.Footer()
	if !found {
		return nil
	}
	label := row.Cells[0]
	side := slices.Index(t.Sides[:], 0)
	if side < 0 || !r.graph.Has(store.Side(side), label) {
		sure, likely := t.JudgeFooter(rowsAbove)
		if sure {
			r.notef("skipped the footer on %s", t.Place(row.Line))
			return nil
		}
		if likely && side >= 0 && !slices.Contains(r.options.Missing, label) {
			r.warnf("its last row may hold totals; if so, use %v", message.Missing.Set(label))
		}
	}
	return r.flush(t.At(row.Line, r.addRow(row)))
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
	for side, c := range t.Sides {
		s.graph.NameSide(store.Side(side), t.Names[c])
		if t.Splitters[side] != nil {
			s.description = message.Errorf("%v; %s is split %v", s.description, t.DescribeColumn(c), t.Splitters[side])
		}
	}
	if t.Weight >= 0 {
		s.weightColumn = t.Names[t.Weight]
		if s.weightColumn == "" || strings.TrimFunc(s.weightColumn, unicode.IsLetter) != "" {
			s.weightColumn = fmt.Sprintf("column%d", t.Weight+1)
		}
	}
}
