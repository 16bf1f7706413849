package formats

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
	"github.com/bgq/bgq/store/formats/internal/unpack"
	"github.com/bgq/bgq/store/internal/labels"
)

// A sourceFile is one file being read. A format's reader takes from file or lines,
// gives nodes and edges to graph, and sets description.
type sourceFile struct {
	*graphReader
	file  *unpack.File
	lines *text.Lines
	// description completes "read FILE as". It and the notices are kept as messages, so
	// that the observer can word their options.
	description       error
	notices, warnings []error
	table             *table.Table // if it is one

	keep func(row []string) (bool, error)
	row  [3]string
	// declared marks the nodes that this file has declared.
	declared [2][]bool
	// weightColumn is what the filter calls the weights.
	weightColumn string
	// These count rows, edges or nodes for the notices.
	weighted, zeroEdges, storedZeros, filtered, renamed int
}

func (s *sourceFile) read() error {
	f, err := s.recognise()
	if err != nil {
		return err
	}
	if !f.has(choosesSides) && s.options.Left+s.options.Right != "" {
		return message.Errorf("the format %s fixes the two sides itself; drop %v and %v, or read it as a table with %v",
			f.name, message.Left, message.Right, asFormat(edgesShape))
	}
	if s.options.Sheet != "" && s.file.Workbook == nil {
		s.notef("%v has no effect, as this is no workbook", message.Sheet)
	}
	if s.options.Undirected && !f.has(choosesSides) && f.name != "adjacency" {
		return message.Errorf("the format %s fixes the two sides itself; drop %v, or read it as a table with %v", f.name, message.Undirected, asFormat(edgesShape))
	}
	if err := f.read(s); err != nil {
		return err
	}
	if s.table == nil && (len(s.options.Split) > 0 || s.options.HeaderRows > 0) {
		return message.Errorf("it is no table, so %v and %v do not apply", message.Split, message.HeaderRows)
	}
	if !s.hasListedLabels && s.table == nil && len(s.options.Missing) > 0 {
		return message.Errorf("the format %s declares its nodes, so %v does not apply", f.name, message.Missing)
	}
	return nil
}

// filterBy prepares ReadOptions.Where for rows with these columns.
func (s *sourceFile) filterBy(columns ...string) (err error) {
	if s.options.Where != nil {
		s.keep, err = s.options.Where(columns)
	}
	return err
}

// keeps applies the filter to a row.
func (s *sourceFile) keeps(row []string) (bool, error) {
	if s.keep == nil {
		return true, nil
	}
	keep, err := s.keep(row)
	if !keep {
		s.filtered++
	}
	return keep && err == nil, err
}

// startEdges starts a file whose edges go through addEdge.
func (s *sourceFile) startEdges(description string) error {
	s.description, s.weightColumn = errors.New(description), "weight"
	return s.filterBy("left", "right", s.weightColumn)
}

// addEdge adds an edge, if the filter keeps it. Its weight is "" if it has none.
func (s *sourceFile) addEdge(left, right uint32, weight string) error {
	if s.keep != nil {
		s.row = [3]string{s.graph.Labels(store.Left).Label(left), s.graph.Labels(store.Right).Label(right), cmp.Or(weight, "1")}
		if keep, err := s.keeps(s.row[:]); !keep {
			return err
		}
	}
	s.countWeight(weight)
	return s.graph.Add(store.Edge{Left: left, Right: right})
}

func (s *sourceFile) countWeight(weight string) {
	if weight == "" {
		return
	}
	s.weighted++
	if weight[0] <= '0' {
		value, ok := text.Number(weight)
		if ok && value == 0 {
			s.zeroEdges++
		}
	}
}

// addCell adds an edge for a cell of a matrix, unless it is zero.
func (s *sourceFile) addCell(left, right uint32, cell string) error {
	value, ok := text.Number(cell)
	switch {
	case !ok && text.Missing(cell), ok && value == 0:
		return nil
	case !ok:
		return fmt.Errorf("the matrix has %.40q where a number belongs", cell)
	case value == 1:
		cell = ""
	}
	return s.addEdge(left, right, cell)
}

// declare adds a node that the file lists, and that the file knows by an id.
// That id labels a node that has no label, and tells apart two that share one.
func (s *sourceFile) declare(side store.Side, label, id string) (uint32, error) {
	label = cmp.Or(labels.Clean(label), id)
	for attempt := 0; ; attempt++ {
		node, err := s.graph.Node(side, label)
		err = cmp.Or(err, s.ctx.Err())
		if err != nil {
			return 0, err
		}
		missing := int(node) + 1 - len(s.declared[side])
		if missing > 0 {
			s.declared[side] = append(s.declared[side], make([]bool, missing)...)
		}
		if !s.declared[side][node] {
			s.declared[side][node] = true
			s.renamed += min(attempt, 1)
			return node, nil
		}
		label += " (" + id + ")"
	}
}
