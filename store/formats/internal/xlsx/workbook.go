// Package xlsx reads and writes the cells of a workbook as a stream of text.
//
// excelize's stream of rows gives the stored values, but not their types or
// styles, and it takes broken XML for the end of the sheet. Its other calls load
// the whole sheet. So a survey of the sheet comes first, and supplies the rest.
package xlsx

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"math"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/tempfile"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/markup"
)

// MaxRows is the number of rows in a sheet.
const MaxRows = excelize.TotalRows

// The library knows the sheet at hand by these names.
const sheetName, sheetPart = "Sheet1", "xl/worksheets/sheet1.xml"

// A Sheet is one table of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// A Workbook is an open xlsx file.
type Workbook struct {
	Sheets []Sheet
	// HasUncomputed says that a formula with no stored value is in the rows opened so far.
	HasUncomputed bool

	archive *zip.Reader
	unzip   func(*zip.File) (io.Reader, error)
	// library is an empty workbook that is given the shared strings and one sheet at a time. Opening
	// the file with it would load the pictures too, and refuse a sheet for its name.
	library *excelize.File
	folder  tempFolder
	strings int
	// styles has the kind of a number in each style of cell.
	styles   []cellKind
	from1904 bool
}

// Open reads what the sheets of a workbook share. It opens every part with unzip.
func Open(archive *zip.Reader, unzip func(*zip.File) (io.Reader, error)) (*Workbook, error) {
	w := &Workbook{archive: archive, unzip: unzip, folder: newTempFolder()}
	w.library = excelize.NewFile(excelize.Options{
		RawCellValue: true, TmpDir: w.folder.path, UnzipSizeLimit: math.MaxInt64, UnzipXMLSizeLimit: excelize.StreamChunkSize,
	})
	if err := w.readSharedParts(); err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

func (w *Workbook) readSharedParts() error {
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
		return err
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
	return err
}

// Close removes the temporary files.
func (w *Workbook) Close() {
	_ = w.library.Close()
	w.folder.remove()
}

func (w *Workbook) readStrings(part string) error {
	const bytesPerString = 256
	length := 0
	err := w.walk(part, func(e markup.Event) error {
		length += 1 + len(e.Text)
		if e.End && e.Name == "si" {
			w.strings++
			err := cmp.Or(checkLength(length), memory.Reserve(bytesPerString*int64(w.strings), 0))
			length = 0
			return err
		}
		return nil
	})
	if err != nil {
		return err
	}
	return w.folder.during(func() error {
		if err := w.load(part, "xl/sharedStrings.xml"); err != nil || w.strings == 0 {
			return err
		}
		err := w.askForAString()
		return cmp.Or(w.folder.checkWritten(), err)
	})
}

// askForAString makes the library open its files of shared strings.
func (w *Workbook) askForAString() error {
	w.library.Sheet.Delete(sheetPart)
	w.library.Pkg.Store(sheetPart, []byte(`<worksheet><sheetData><row><c t="s"><v>0</v></c></row></sheetData></worksheet>`))
	stream, err := w.library.Rows(sheetName)
	if err == nil {
		_, err = nextValues(stream)
	}
	if err != nil {
		return fmt.Errorf("the workbook's shared strings cannot be read: %s", text.Printable(err.Error()))
	}
	return nil
}

// maxCellBytes is the longest cell, with every character escaped.
const maxCellBytes = 256 << 10

// checkLength limits a cell's bytes of text and its tags. The library takes memory for each
// run of text, and time for escapes that grows with the square of the length.
func checkLength(bytes int) error {
	if bytes > maxCellBytes {
		return fmt.Errorf("%w: a cell holds at most %d KiB", store.ErrLimit, maxCellBytes>>10)
	}
	return nil
}

func (w *Workbook) readStyles(part string) error {
	codes := map[string]string{}
	return w.walk(part, func(e markup.Event) error {
		id := e.Get("numFmtId")
		if e.Name == "numFmt" {
			codes[id] = e.Get("formatCode")
		} else if e.End && e.Name == "xf" && e.Parent == "cellXfs" {
			w.styles = append(w.styles, kindOfFormat(id, codes[id]))
		}
		return nil
	})
}

func (w *Workbook) find(part string) (*zip.File, error) {
	for _, file := range w.archive.File {
		if strings.EqualFold(file.Name, part) {
			return file, nil
		}
	}
	return nil, fmt.Errorf("the workbook is damaged: its part %q is missing", part)
}

func (w *Workbook) open(part string) (io.Reader, error) {
	file, err := w.find(part)
	if err != nil {
		return nil, err
	}
	return w.unzip(file)
}

func (w *Workbook) walk(part string, visit func(markup.Event) error) error {
	r, err := w.open(part)
	if err != nil {
		return err
	}
	if err := markup.NewWalker(r).Walk(visit); err != nil {
		return fmt.Errorf("in the workbook's part %q, %w", part, err)
	}
	return nil
}

// load gives the library a part under the name that it expects. The library
// trusts the size and the checksum, so the part must have been read to its end.
func (w *Workbook) load(part, name string) error {
	file, err := w.find(part)
	if err != nil {
		return err
	}
	// The library puts a large part in a file, and shared strings in a second one.
	if file.UncompressedSize64 > excelize.StreamChunkSize {
		if err := tempfile.CheckSpace(2 * int64(file.UncompressedSize64)); err != nil {
			return err
		}
	}
	renamed := *file
	renamed.Name = name
	w.library.Sheet.Delete(name)
	small, _, err := w.library.ReadZipReader(&zip.Reader{File: []*zip.File{&renamed}})
	w.library.Pkg.Store(name, small[name])
	return err
}
