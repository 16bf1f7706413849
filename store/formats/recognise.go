package formats

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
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
	head := s.lines.Peek(table.HeadBytes)
	if chosen.name == "adjacency" || chosen.name == "hyperedges" {
		return s.recogniseLists(chosen, head)
	}
	if isChosen && !isShape {
		return chosen, nil
	}
	if f, ok := recognised(head, false); ok {
		return f, nil
	}
	if isShape {
		return chosen, nil
	}
	f, ok := formatOfFile(s.file.Name)
	if ok && f.has(byExtension) && (f.name != "gmt" || !s.choosesColumns()) {
		return f, nil
	}
	if err := refuseUnknownText(head); err != nil {
		return format{}, err
	}
	f, _ = formatNamed(s.recogniseLines(head))
	return f, nil
}

func (s *sourceFile) choosesColumns() bool { return s.options.Left+s.options.Right != "" }

func (s *sourceFile) choosesShape() bool {
	return s.options.Format == edgesShape || s.options.Format == matrixShape
}

// isUnaided reports whether the options leave open what the file is.
func (s *sourceFile) isUnaided() bool {
	return !s.choosesColumns() && (s.options.Format == "" || s.options.Format == "json")
}

// recogniseLists is for the formats of lists, which a JSON dictionary can hold too.
func (s *sourceFile) recogniseLists(chosen format, head string) (format, error) {
	if s.options.Separator == "" && jsonDictionaryStart.MatchString(head) {
		object, err := peekObject(s.lines)
		if !object.isAbsent() {
			chosen.read = readJSON
		}
		return chosen, err
	}
	if len(leadingCounts(wholeLines(head), s.options.Separator)) >= enoughCounts {
		s.warnOfCounts()
	}
	return chosen, nil
}

var jsonDictionaryStart = regexp.MustCompile(`^\s*\{\s*"`)

// enoughCounts is how many lines must start with their count before chance is unlikely.
const enoughCounts = 5

// recogniseLines names the format of text that has no banner and no telling extension.
func (s *sourceFile) recogniseLines(head string) string {
	if !s.isUnaided() {
		return edgesShape
	}
	if s.belongsToSimplices(head) {
		return "simplices"
	}
	head = wholeLines(head)
	counts := leadingCounts(head, s.options.Separator)
	lengths := len(slices.Compact(slices.Sorted(slices.Values(counts))))
	switch {
	case lengths > 1 && lengths < len(counts) && len(counts) >= enoughCounts && s.options.Header == DetectHeader:
		return "counted" // a count that comes twice is no node of an adjacency list
	case lengths > 1 || len(counts) >= enoughCounts && counts[0] > 1: // a sorted list may well begin with the edges of node 1
		s.warnOfCounts()
	case resemblesGMT(head):
		message.Warnf(s.ctx, "%s: its lines look like gene sets, each a name, a description and genes; if they are, use %v", s.file.Title, asFormat("gmt"))
	}
	return edgesShape
}

func (s *sourceFile) warnOfCounts() {
	message.Warnf(s.ctx, "%s: its lines start with the number of their other fields; if that is a count and no node, use %v", s.file.Title, asFormat("counted"))
}

// wholeLines drops the last line of the start of a file if it may be cut short.
func wholeLines(head string) string {
	if len(head) < table.HeadBytes {
		return head
	}
	return head[:strings.LastIndexAny(head, "\r\n")+1]
}

// These are the first bytes of R's files, once unpacked, and of others that have no plain signature.
var (
	rdaStart    = regexp.MustCompile(`^RD[ABX][23]\r?\n[ABX]\r?\n`)
	rdsStart    = regexp.MustCompile(`^(X\n\x00\x00\x00[\x02\x03]|B\n[\x02\x03]\x00\x00\x00|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n)`)
	oldDTAStart = regexp.MustCompile(`^[n-s][\x01\x02]\x01\x00`)
)

// refuseOtherFormats names files that people take for tables, but that bgq cannot read.
func refuseOtherFormats(head string) error {
	const pickle = "a Python pickle"
	switch {
	case rdsStart.MatchString(head):
		return errors.New(`it is an R object; export it in R with write.csv(readRDS("FILE.rds"), "FILE.csv")`)
	case rdaStart.MatchString(head):
		return errors.New(`it holds saved R objects; export them in R with for (name in load("FILE.rda")) write.csv(get(name), paste0(name, ".csv"))`)
	case strings.HasPrefix(head, "\x89HDF"):
		return errors.New("it is an HDF5 file; save the data as CSV, xlsx or Parquet, or if it is BIOM 2, run biom convert -i FILE.biom -o FILE.json --to-json")
	case oldDTAStart.MatchString(head):
		head = "<stata_dta>"
	}
	for _, known := range [][2]string{
		{"\xd0\xcf\x11\xe0", "an xls workbook, or one with a password"},
		{"%PDF-", "a PDF document"},
		{"SQLite format 3\x00", "an SQLite database"},
		{"ARROW1\x00", "an Arrow file"},
		{"7z\xbc\xaf", "a 7z archive"},
		{"Rar!\x1a", "a RAR archive"},
		{"\x89PNG", "a picture"},
		{"\x80\x02", pickle},
		{"\x80\x03", pickle},
		{"\x80\x04", pickle},
		{"\x80\x05", pickle},
		{"\x93NUMPY", "a NumPy array"},
		{"$FL2@(#)", "an SPSS file"},
		{"$FL3@(#)", "an SPSS file"},
		{"<stata_dta>", "a Stata file"},
		{strings.Repeat("\x00", 12) + "\xc2\xea\x81\x60", "a SAS file"},
		{"HEADER RECORD*******LIB", "a SAS transport file"},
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

// taggedRecordStart matches Web of Science's plain text, RIS, MEDLINE and BibTeX.
var taggedRecordStart = regexp.MustCompile(`^\s*(FN .*\s+VR 1\.0\s|TY  - [A-Z]+\s|PMID- \d|@(?i:article|book|inproceedings|incollection|misc) ?\{)`)

// refuseUnknownText keeps what is plainly no table from being read as one.
func refuseUnknownText(head string) error {
	first, _ := text.LinesOf(head).NextContent("")
	root := markup.Root(head)
	switch {
	case root == "html" || root == "head" || root == "body" || root == "table" || strings.HasPrefix(strings.ToLower(first), "<!doctype html"):
		return errors.New("it is a web page (HTML), not data; download the raw file instead")
	case root != "" && (strings.HasPrefix(first, "<?xml") || strings.HasSuffix(first, ">") && strings.Contains(head, "</"+root+">")):
		return message.Errorf("it is XML with the root %.40q, which is neither GraphML nor GEXF; if it is a table, use %v", root, asFormat("csv"))
	case taggedRecordStart.MatchString(head):
		return errors.New("it is a bibliography with a field on each line; export the records as CSV or as tab-delimited text instead")
	case strings.ContainsAny(first[:min(len(first), 64)], "\x00\x01\x02\x03\x04\x05\x06\x07\x08"):
		return message.Errorf("it is binary data of no known format; if it is a table, use %v, and perhaps %v", asFormat("csv"), message.Encoding)
	}
	return nil
}
