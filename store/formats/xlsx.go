package formats

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
	"github.com/bgq/bgq/store/formats/internal/xlsx"
)

// looksLikeXLSX needs only the mark of a zip archive, as any other has been unpacked.
func looksLikeXLSX(head string) bool { return strings.HasPrefix(head, "PK\x03\x04") }

const computeFormulas = "open the workbook in a spreadsheet program and save it again"

func readXLSX(s *sourceFile) error {
	book, err := xlsx.Open(s.file.Workbook, s.file.OpenZipped)
	if err != nil {
		return err
	}
	defer book.Close()
	sheet, err := s.chooseSheet(book)
	if err == nil {
		err = s.readSheet(book, sheet)
		if err != nil {
			err = fmt.Errorf("sheet %q: %w", sheet.Name, err)
		}
	}
	if err != nil && book.HasUncomputed {
		return fmt.Errorf("%w; the workbook has formulas with no stored value, so %s", err, computeFormulas)
	}
	return err
}

func (s *sourceFile) readSheet(book *xlsx.Workbook, sheet xlsx.Sheet) error {
	rows, err := book.Rows(s.ctx, sheet, math.MaxInt)
	if err != nil {
		return err
	}
	defer rows.Close()
	t, err := s.openTable(rows, table.Options{})
	if err != nil {
		return err
	}
	sides := t.Sides[:]
	if t.Shape == table.Matrix {
		sides = []int{t.Label}
	}
	for _, c := range sides {
		hasLabel := func(row text.Row) bool { return c < len(row.Cells) && row.Cells[c] != "" }
		if rows.Uncomputed[c] > 0 && !slices.ContainsFunc(t.Sample(), hasLabel) {
			return fmt.Errorf("%s holds no labels", t.DescribeColumn(c))
		}
	}
	err = s.readRows(t, fmt.Sprintf("in the sheet %q", sheet.Name), "")
	s.noteCount(rows.Errors, "cell", "took %s with an error such as #N/A as empty")
	uncomputed := 0
	for _, count := range rows.Uncomputed {
		uncomputed += count
	}
	s.noteCount(uncomputed, "formula", "took %s with no stored value as empty; to compute them, %s", computeFormulas)
	return err
}

// chooseSheet returns the sheet that the options name, else the first visible one with a table.
func (s *sourceFile) chooseSheet(book *xlsx.Workbook) (xlsx.Sheet, error) {
	var names []string
	for _, sheet := range book.Sheets {
		names = append(names, sheet.Name)
	}
	choice := s.options.Sheet
	if choice != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(choice)) })
		number, err := strconv.Atoi(choice)
		if i < 0 && err == nil && number <= len(names) {
			i = number - 1
		}
		if i < 0 {
			return xlsx.Sheet{}, message.Errorf("%v %q is none of its sheets (%s)", message.Sheet, choice, text.QuoteList(names))
		}
		return book.Sheets[i], nil
	}
	var tables []xlsx.Sheet
	var others []string
	for _, sheet := range book.Sheets {
		if sheet.Hidden {
			continue
		}
		if ok, err := s.holdsTable(book, sheet); err != nil {
			return sheet, fmt.Errorf("sheet %q: %w", sheet.Name, err)
		} else if ok {
			tables, others = append(tables, sheet), append(others, sheet.Name)
		}
	}
	if len(tables) == 0 {
		return xlsx.Sheet{}, message.Errorf("no visible sheet has two columns of data; choose one with %v (%s)", message.Sheet, text.QuoteList(names))
	}
	s.noteCount(len(tables)-1, "other sheet", "left out %s with data; choose one with %v (%s)", message.Sheet, text.QuoteList(others[1:]))
	data := slices.IndexFunc(others, func(name string) bool { return !sheetOfNotes.MatchString(name) })
	if data > 0 {
		s.warnf("the sheet %q may only describe the others; if so, choose one, as with %v", others[0], message.Sheet.Set(others[data]))
	}
	return tables[0], nil
}

var sheetOfNotes = regexp.MustCompile(`(?i)^\W*(info(rmation)?|read.?me|meta.?(data)?|notes?|about|description|legend|key|contents|cover|instructions)\W*$`)

// holdsTable reports whether one of a sheet's first rows has two values.
func (s *sourceFile) holdsTable(book *xlsx.Workbook, sheet xlsx.Sheet) (bool, error) {
	rows, err := book.Rows(s.ctx, sheet, 100)
	if err != nil {
		return false, err
	}
	defer rows.Close()
	for err == nil {
		var row text.Row
		row, err = rows.Next()
		if len(slices.DeleteFunc(row.Cells, func(cell string) bool { return cell == "" })) > 1 {
			return true, nil
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return false, err
}

func writeXLSX(out *outputFile) error {
	edges := out.graph.NumEdges()
	if edges >= xlsx.MaxRows {
		return fmt.Errorf("%w: a sheet holds %d rows under its header, and the graph has %d edges; write CSV or Parquet", store.ErrLimit, xlsx.MaxRows-1, edges)
	}
	count, example := out.countLabels(xlsx.TooLong)
	if count > 0 {
		return fmt.Errorf("%w: a cell holds %d characters, and the label %.20q... has more; write CSV or Parquet", store.ErrLimit, xlsx.MaxCell, example)
	}
	if err := memory.Reserve(xlsx.BytesToWrite(edges), 0); err != nil {
		return err
	}
	out.noteIsolated()
	return xlsx.Write(out, [2]string(out.header()), out.labelPairs())
}
