package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// eachList calls visit with the cells of each line or JSON array, for formats
// whose rows hold any number of labels. Empty cells, other than the first, are left out.
func (s *sourceFile) eachList(what, meaning string, visit func(cells []string) error) error {
	rows, kind, separator, err := s.openLists()
	if err != nil {
		return err
	}
	if err := s.startEdges(what + " " + kind + ": " + meaning); err != nil {
		return err
	}
	s.hasListedLabels = true
	var lists, comments, withNoBreakSpace, withOtherSpace int
	for {
		row, err := rows.Next()
		switch {
		case errors.Is(err, io.EOF) && lists == 0:
			return table.ErrNoRows
		case errors.Is(err, io.EOF):
			s.noteCount(comments, "comment", "skipped %s; a label that starts with # or %% needs quotes")
			s.noteCount(withNoBreakSpace, "line", "kept no-break spaces inside labels on %s; if they part labels, make them plain spaces")
			s.noteCount(withOtherSpace, "line", "kept wide, thin or other non-ASCII spaces inside labels on %s; if they part labels, make them plain spaces")
			return nil
		case err != nil:
			return err
		case row.Comment != "":
			comments++
			continue
		case !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" }):
			continue
		case slices.ContainsFunc(row.Cells, text.IsNested):
			return fmt.Errorf("row %d holds a list or a record where a label belongs", row.Line)
		case separator != text.Blanks:
		case slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.Contains(cell, "\u00a0") }):
			withNoBreakSpace++
		case slices.ContainsFunc(row.Cells, hasNonASCIISpace):
			withOtherSpace++
		}
		lists++
		if lists == 1 && s.options.Header == WithHeader {
			continue
		}
		rest := slices.DeleteFunc(row.Cells[1:], func(cell string) bool { return cell == "" })
		if err := visit(row.Cells[:1+len(rest)]); err != nil {
			return text.AtLine(row.Line, err)
		}
	}
}

func hasNonASCIISpace(cell string) bool {
	return !text.IsASCII(cell) && strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII && text.IsAnySpace(r) })
}

// openLists returns the rows, words for their kind, and their separator if they are lines.
func (s *sourceFile) openLists() (rows text.Rows, kind, separator string, err error) {
	if s.options.Separator == "" && looksLikeJSON(s.lines.Peek(table.HeadBytes)) {
		arrays, kind, err := s.openJSON()
		if err == nil && arrays.kind == '{' {
			err = errors.New("it holds JSON objects, and lists must be arrays or lines")
		}
		return arrays, kind, "", err
	}
	separator, err = s.separator(table.ListSeparator)
	return s.delimited(separator), "separated by " + table.SeparatorName(separator), separator, err
}

// addEdges joins a node to the nodes of the other side that have these labels.
func (s *sourceFile) addEdges(side store.Side, node uint32, others []string) (err error) {
	var ends [2]uint32
	ends[side] = node
	for i := 0; i < len(others) && err == nil; i++ {
		if slices.Contains(s.options.Missing, others[i]) {
			continue
		}
		ends[side.Other()], err = s.graph.Node(side.Other(), others[i])
		if err == nil {
			err = s.addEdge(ends[store.Left], ends[store.Right], "")
		}
	}
	return err
}
