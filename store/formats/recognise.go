package formats

import (
	"errors"
	"fmt"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/formats/internal/markup"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// recognise finds the file's format, and opens its lines if that is text.
func (s *sourceFile) recognise() (format, error) {
	chosen, isChosen := formatNamed(s.options.Format)
	isShape := chosen.name == edgesShape || chosen.name == matrixShape
	recognised := func(head string, binary bool) (format, bool) {
		return findFormat(func(f format) bool {
			return f.recognises != nil && f.has(isBinary) == binary && (!isShape || f.has(isTable)) && f.recognises(head)
		})
	}
	binaryFormat, isBinaryFile := recognised(s.file.Head, true)
	if isBinaryFile && (!isChosen || isShape || chosen.name == binaryFormat.name) {
		return binaryFormat, nil
	}
	if isBinaryFile || chosen.has(isBinary) {
		return format{}, message.Errorf("it is not in the format %s, which %v names", chosen.name, message.ReadFormat)
	}
	if err := refuseOtherFormats(s.file.Head); err != nil {
		return format{}, err
	}
	s.lines = text.NewLines(s.file.Reader, s.encoding)
	if isChosen && !isShape {
		return chosen, nil
	}
	head := s.lines.Peek(table.HeadBytes)
	if f, ok := recognised(head, false); ok {
		return f, nil
	}
	if isShape {
		return chosen, nil
	}
	f, ok := formatOfFile(s.file.Name)
	if ok && f.has(byExtension) {
		return f, nil
	}
	fallback, _ := formatNamed(edgesShape)
	return fallback, refuseUnknownText(head)
}

// refuseOtherFormats names files that people take for tables, but that bgq cannot read.
func refuseOtherFormats(head string) error {
	for _, known := range [][2]string{
		{"\xd0\xcf\x11\xe0", "an xls workbook, or one with a password"},
		{"%PDF-", "a PDF document"},
		{"SQLite format 3\x00", "an SQLite database"},
		{"ARROW1\x00", "an Arrow file"},
		{"7z\xbc\xaf", "a 7z archive"},
		{"Rar!\x1a", "a RAR archive"},
		{"\x89PNG", "a picture"},
		{"\x89HDF", "an HDF5 file"},
		{"MATLAB 5.0", "a MATLAB file"},
		{`{\rtf`, "a rich-text document"},
	} {
		if strings.HasPrefix(head, known[0]) {
			return fmt.Errorf("it is %s; save the data as CSV, xlsx or Parquet", known[1])
		}
	}
	if strings.HasPrefix(head, "version https://git-lfs") {
		return errors.New("it is a Git LFS pointer, not the data; fetch that with git lfs pull")
	}
	return nil
}

// refuseUnknownText keeps what is plainly no table from being read as one.
func refuseUnknownText(head string) error {
	first, _ := text.LinesOf(head).NextContent("")
	root := markup.Root(head)
	switch {
	case root == "html" || root == "head" || root == "body" || root == "table" || strings.HasPrefix(strings.ToLower(first), "<!doctype html"):
		return errors.New("it is a web page (HTML), not data; download the raw file instead")
	case root != "" && (strings.HasPrefix(first, "<?xml") || strings.HasSuffix(first, ">") && strings.Contains(head, "</"+root+">")):
		return message.Errorf("it is XML with the root %.40q, which is neither GraphML nor GEXF; if it is a table, use %v", root, asFormat("csv"))
	case strings.ContainsAny(first[:min(len(first), 64)], "\x00\x01\x02\x03\x04\x05\x06\x07\x08"):
		return message.Errorf("it is binary data of no known format; if it is a table, use %v, and perhaps %v", asFormat("csv"), message.Encoding)
	}
	return nil
}
