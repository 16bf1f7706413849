package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/markup"
)

// A cellKind says how a stored value becomes a label.
type cellKind uint8

const (
	plainText cellKind = iota
	escapedText
	boolean
	errorValue
	uncomputed // a formula with no stored value
	number
	date
	timeOfDay
	duration
)

// A typedCell is a cell that is not plain text. Rows and columns count from 1.
type typedCell struct {
	row    int32
	column int16
	kind   cellKind
}

// A survey checks a sheet, and gathers what the library's rows do not tell.
type survey struct {
	book   *Workbook
	typed  []typedCell
	merged []mergedRange
	// row and column are the place reached, and the other fields describe the cell there.
	row, column, length int
	value               string
	formula             bool
}

var errOrder = errors.New("the workbook is damaged: its cells are out of order")

// survey walks the first rows of a sheet, and checks the size and the checksum of all.
func (w *Workbook) survey(sheet Sheet, rows int) (*survey, error) {
	r, err := w.open(sheet.part)
	if err != nil {
		return nil, err
	}
	s, walker := &survey{book: w}, markup.NewWalker(r)
	for rows > 0 {
		e, err := walker.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil {
			err = s.visit(e)
		}
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", s.row, err)
		}
		if e.End && e.Name == "row" {
			rows--
		}
	}
	_, err = io.Copy(io.Discard, r)
	return s, err
}

func (s *survey) visit(e markup.Event) error {
	s.length += 1 + len(e.Text)
	switch {
	case e.Name == "row" && !e.End:
		return s.startRow(e.Get("r"))
	case e.Name == "c" && !e.End:
		return s.startCell(e.Get("r"))
	case e.Name == "v":
		s.value = e.Text
	case e.Name == "f":
		s.formula = true
	case e.Name == "c":
		return s.endCell(e.Element)
	case e.Name == "mergeCell" && e.End:
		if m, ok := parseRange(e.Get("ref")); ok {
			s.merged = append(s.merged, m)
		}
	}
	return nil
}

func (s *survey) startRow(reference string) error {
	row, _ := strconv.Atoi(reference) // it may be left out
	row = cmp.Or(row, s.row+1)
	if row <= s.row {
		return errOrder
	} else if row > MaxRows {
		return fmt.Errorf("%w: a sheet has at most %d rows", store.ErrLimit, MaxRows)
	}
	s.row, s.column = row, 0
	return nil
}

func (s *survey) startCell(reference string) (err error) {
	column := s.column + 1
	if reference != "" {
		column, _, err = excelize.CellNameToCoordinates(reference)
	}
	switch {
	case errors.Is(err, excelize.ErrColumnNumber) || column > excelize.MaxColumns:
		return fmt.Errorf("%w: a sheet has at most %d columns", store.ErrLimit, excelize.MaxColumns)
	case err != nil || column <= s.column || s.row == 0:
		return errOrder
	}
	s.column, s.length, s.value, s.formula = column, 0, "", false
	return nil
}

func (s *survey) endCell(cell markup.Element) error {
	kind, stored := plainText, cell.Get("t")
	style, err := strconv.Atoi(cmp.Or(cell.Get("s"), "0"))
	switch {
	case err != nil:
		return errors.New("the workbook is damaged: a cell's style is no number")
	case s.value == "" && s.formula && stored != "str" && stored != "inlineStr": // those may give empty text
		kind, s.book.HasUncomputed = uncomputed, true
	case s.value == "":
	case stored == "s":
		i, err := strconv.Atoi(s.value)
		if err != nil || i < 0 || i >= s.book.strings {
			return errors.New("the workbook is damaged: a cell refers to text that is missing")
		}
	case stored == "b":
		kind = boolean
	case stored == "e":
		kind = errorValue
	case stored != "" && stored != "n":
		kind = escapedText
	case style >= 0 && style < len(s.book.styles):
		kind = s.book.styles[style]
	default:
		kind = number
	}
	if kind != plainText {
		s.typed = append(s.typed, typedCell{int32(s.row), int16(s.column), kind})
	}
	return checkLength(s.length)
}
