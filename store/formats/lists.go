package formats

import (
	"errors"
	"io"
	"slices"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
	"github.com/bgq/bgq/store/formats/internal/text"
)

// eachList calls visit with the cells of each line, for formats whose lines hold
// any number of labels. Empty cells, other than the first, are left out.
func (s *source) eachList(what, meaning string, visit func(cells []string) error) error {
	separator, err := s.separator(func(lines *text.Lines) (string, error) { return table.ListSeparator(lines), nil })
	if err != nil {
		return err
	}
	if err := s.begin(what + " separated by " + table.SeparatorName(separator) + ": " + meaning); err != nil {
		return err
	}
	lists, comments := 0, 0
	for rows := table.NewDelimited(s.lines, separator); ; {
		row, err := rows.Next()
		switch {
		case errors.Is(err, io.EOF) && lists == 0:
			return table.ErrNoRows
		case errors.Is(err, io.EOF):
			s.noteCount(comments, "comment", "skipped %s; a label that starts with # or %% needs quotes")
			return nil
		case err != nil:
			return err
		case row.Remark != "":
			comments++
			continue
		case !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" }):
			continue
		}
		if lists++; lists == 1 && s.options.Header == WithHeader {
			continue
		}
		rest := slices.DeleteFunc(row.Cells[1:], func(cell string) bool { return cell == "" })
		if err := visit(row.Cells[:1+len(rest)]); err != nil {
			return text.At(row.Line, err)
		}
	}
}

// joinAll joins a node to the nodes of the other side that have these labels.
func (s *source) joinAll(side store.Side, node uint32, others []string) (err error) {
	var ends [2]uint32
	ends[side] = node
	for i := 0; i < len(others) && err == nil; i++ {
		if ends[side.Other()], err = s.graph.Node(side.Other(), others[i]); err == nil {
			err = s.join(ends[store.Left], ends[store.Right], "")
		}
	}
	return err
}
