package xlsx

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/bgq/bgq/internal/tempfile"
)

// MaxCell is the length of a cell, in UTF-16 code units.
const MaxCell = excelize.TotalCellChars

// needsEscape finds the characters that XML cannot hold, and the starts of what would be read as an escape.
var needsEscape = regexp.MustCompile(`[\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]|_x[[:xdigit:]]{4}`)

// escape writes the escapes that the library does not. The library would escape them
// once more, so each is broken up by the escape of half a character, which it drops.
func escape(label string) string {
	const dropped = "_xD800_"
	return needsEscape.ReplaceAllStringFunc(label, func(found string) string {
		first, size := utf8.DecodeRuneInString(found)
		return fmt.Sprintf("_x%s%04X_%s%s", dropped, first, dropped, found[size:])
	})
}

// TooLong reports whether a label, with its escapes, would be cut to fit a cell.
func TooLong(label string) bool { return len(utf16.Encode([]rune(escape(label)))) > MaxCell }

// markupBytes is what a row takes in the sheet besides its labels.
const markupBytes = 160

// BytesToWrite is about the memory that Write takes for rows of short labels. The library holds
// a chunk of the sheet and all of the archive, each in a buffer that grows by doubling.
func BytesToWrite(rows int) int64 {
	const zippedBytes = 16 // of a row
	return 3 * int64(min(markupBytes*rows, excelize.StreamChunkSize)+zippedBytes*rows)
}

// Write writes a workbook of one sheet with two columns of text. The caller
// keeps to MaxRows, and gives no label that is TooLong.
func Write(w io.Writer, header [2]string, rows iter.Seq[[2]string]) error {
	folder := newTempFolder()
	defer folder.remove()
	return tempfile.ExplainAt(folder.path, writeThrough(folder, w, header, rows))
}

func writeThrough(folder tempFolder, w io.Writer, header [2]string, rows iter.Seq[[2]string]) error {
	const sheet, textFormat = "edges", 49 // that format keeps a cell as text even when it is edited
	book := excelize.NewFile(excelize.Options{TmpDir: folder.path})
	defer book.Close()
	style, err := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err := errors.Join(err, book.SetSheetName(sheetName, sheet)); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(sheet)
	if err != nil {
		return err
	}
	number := 0
	put := func(row [2]string) error {
		number++
		return stream.SetRow("A"+strconv.Itoa(number), []any{
			excelize.Cell{StyleID: style, Value: escape(row[0])}, excelize.Cell{StyleID: style, Value: escape(row[1])},
		})
	}
	if err := put(header); err != nil {
		return err
	}
	bytes := 0
	for row := range rows {
		// The library moves a long sheet to a file at the first row where it can.
		bytes += markupBytes + len(row[0]) + len(row[1])
		if bytes > 256<<10 {
			bytes, err = 0, folder.during(func() error { return put(row) })
		} else {
			err = put(row)
		}
		if err != nil {
			return err
		}
	}
	if err := stream.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}
