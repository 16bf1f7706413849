// Package xlsx reads and writes the cells of a workbook as a stream of text.
// It does without a spreadsheet library, as those take milliseconds to start
// and would slow every command.
package xlsx

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/markup"
)

// The limits of a sheet.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
	MaxCell    = 1<<15 - 1 // UTF-16 code units
)

// A Sheet is one table of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// A Workbook is an open xlsx file.
type Workbook struct {
	Sheets []Sheet

	archive *zip.Reader
	unzip   func(*zip.File) (io.Reader, error)
	strings []string
	// dates marks the cell styles that show a number as a date.
	dates    []bool
	from1904 bool
}

// Open reads what the sheets of a workbook share. It opens every part with unzip.
func Open(archive *zip.Reader, unzip func(*zip.File) (io.Reader, error)) (*Workbook, error) {
	w := &Workbook{archive: archive, unzip: unzip}
	parts := map[string]string{} // by id, and by kind
	err := w.walk("xl/_rels/workbook.xml.rels", func(e markup.Event) error {
		target, absolute := strings.CutPrefix(e.Get("Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		parts[e.Get("Id")], parts["/"+path.Base(e.Get("Type"))] = target, target
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = w.walk("xl/workbook.xml", func(e markup.Event) error {
		if e.Name == "sheet" && e.End {
			w.Sheets = append(w.Sheets, Sheet{e.Get("name"), cmp.Or(e.Get("state"), "visible") != "visible", parts[e.Get("id")]})
		} else if e.Name == "workbookPr" {
			w.from1904 = e.Get("date1904") == "1" || e.Get("date1904") == "true"
		}
		return nil
	})
	shared, styles := parts["/sharedStrings"], parts["/styles"]
	if err == nil && shared != "" {
		err = w.readStrings(shared)
	}
	if err == nil && styles != "" {
		err = w.readStyles(styles)
	}
	return w, err
}

func (w *Workbook) readStrings(part string) error {
	var runs strings.Builder
	return w.walk(part, func(e markup.Event) error {
		if isTextRun(e) {
			runs.WriteString(e.Text)
		} else if e.End && e.Name == "si" {
			w.strings = append(w.strings, unescape(runs.String()))
			runs.Reset()
			return store.CheckSize(0, 0, 0, 64*int64(len(w.strings)))
		}
		return nil
	})
}

// isTextRun reports whether an event ends a piece of a cell's text, other than a guide to its sound.
func isTextRun(e markup.Event) bool { return e.End && e.Name == "t" && e.Parent != "rPh" }

func (w *Workbook) readStyles(part string) error {
	codes := map[string]string{}
	return w.walk(part, func(e markup.Event) error {
		id := e.Get("numFmtId")
		if e.Name == "numFmt" {
			codes[id] = e.Get("formatCode")
		} else if e.End && e.Name == "xf" && e.Parent == "cellXfs" {
			w.dates = append(w.dates, isDateFormat(id, codes[id]))
		}
		return nil
	})
}

func (w *Workbook) part(name string) (*markup.Walker, error) {
	for _, file := range w.archive.File {
		if strings.EqualFold(file.Name, name) {
			r, err := w.unzip(file)
			return markup.NewWalker(r), err
		}
	}
	return nil, fmt.Errorf("the workbook is damaged: its part %q is missing", name)
}

func (w *Workbook) walk(name string, visit func(markup.Event) error) error {
	walker, err := w.part(name)
	if err != nil {
		return err
	}
	if err := walker.Walk(visit); err != nil {
		return fmt.Errorf("in the workbook's part %q, %w", name, err)
	}
	return nil
}

// Rows reads the rows of one sheet.
type Rows struct {
	book   *Workbook
	walker *markup.Walker
	cells  []string
	number int
	// Errors counts the cells read that hold an error such as #N/A, and so no value.
	Errors int
}

// Rows opens a sheet.
func (w *Workbook) Rows(sheet Sheet) (*Rows, error) {
	walker, err := w.part(sheet.part)
	return &Rows{book: w, walker: walker}, err
}

// Next implements text.Rows. A row stops at its last value.
func (r *Rows) Next() (text.Row, error) {
	r.cells = r.cells[:0]
	var content strings.Builder
	for column := -1; ; {
		e, err := r.walker.Next()
		switch {
		case errors.Is(err, io.EOF):
			return text.Row{}, err
		case err != nil:
		case e.Name == "row" && !e.End:
			last := r.number
			r.number, err = strconv.Atoi(e.Get("r"))
			if err != nil {
				r.number, err = last+1, nil
			}
			if r.number > last+1 {
				return text.Row{Line: last + 1}, nil // for the empty rows between; the next call goes on with this one
			}
		case e.Name == "row":
			return text.Row{Cells: r.cells, Line: r.number}, nil
		case isTextRun(e) || e.End && e.Name == "v":
			content.WriteString(e.Text)
		case e.End && e.Name == "c":
			column = columnOf(e.Get("r"), column+1)
			err = r.set(column, e.Element, content.String())
			content.Reset()
		}
		if err != nil {
			return text.Row{}, fmt.Errorf("row %d: %w", r.number, err)
		}
	}
}

func (r *Rows) set(column int, cell markup.Element, content string) error {
	if content == "" {
		return nil
	}
	switch cell.Get("t") {
	case "s":
		i, err := strconv.Atoi(content)
		if err != nil || i < 0 || i >= len(r.book.strings) {
			return errors.New("the workbook is damaged: a cell refers to text that is missing")
		}
		content = r.book.strings[i]
	case "b":
		content = strings.ToUpper(strconv.FormatBool(content != "0"))
	case "e":
		r.Errors++
		return nil
	case "", "n":
		style, _ := strconv.Atoi(cell.Get("s")) // 0 is the default
		content = formatNumber(content, style >= 0 && style < len(r.book.dates) && r.book.dates[style], r.book.from1904)
	default:
		content = unescape(content)
	}
	if column >= MaxColumns {
		return fmt.Errorf("%w: a sheet has at most %d columns", store.ErrLimit, MaxColumns)
	}
	for len(r.cells) <= column {
		r.cells = append(r.cells, "")
	}
	r.cells[column] = strings.TrimSpace(content)
	return nil
}

// columnOf returns the column from 0 of a reference such as C7, or else next.
func columnOf(reference string, next int) int {
	column := 0
	for _, letter := range reference[:min(len(reference), 4)] {
		if letter < 'A' || letter > 'Z' {
			break
		}
		column = 26*column + int(letter-'A') + 1
	}
	if column == 0 {
		return next
	}
	return column - 1
}
