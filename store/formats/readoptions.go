package formats

import (
	"path"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
)

// Header says whether a table's first row names its columns.
type Header uint8

// The choices of Header.
const (
	DetectHeader Header = iota
	WithHeader
	NoHeader
)

// ReadOptions settle what a file leaves open. The zero value detects everything.
type ReadOptions struct {
	// Format is one of [Readable].
	Format string
	// Left and Right choose a table's columns, by name or by
	// number from 1. For GraphML, GML and GEXF one of them may be ATTRIBUTE=VALUE,
	// which picks that side's nodes.
	Left, Right string
	// SideNames, where a table has a column of each name and Left and Right are
	// not set, choose those. They are for a file that adds to a known graph.
	SideNames [2]string
	// Separator stands between the cells of a text table. A space
	// is any run of blanks; "tab", "space", "comma", "semicolon" and "pipe" are understood.
	Separator string
	// Encoding names that of text with no byte-order mark, such as "windows-1251".
	Encoding string
	// Sheet chooses a sheet of a workbook, by name or by number from 1.
	Sheet string
	// Member chooses the files of an archive, by name or by a pattern of [path.Match].
	Member string
	// Header says whether a table has one.
	Header Header
	// Where, if not nil, is called once for each file with the names of
	// its columns, "" for one with no name, and returns the test for its rows. For
	// anything but a table of edges the columns are left, right and weight, which
	// is "1" where the file gives none. Both are called from one goroutine, and
	// row, which has a cell for each column, is valid only during the call.
	Where func(columns []string) (keep func(row []string) (bool, error), err error)
}

// normalise checks the options, and puts Format and Separator in their plain forms.
func (o *ReadOptions) normalise() error {
	if o.Format != "" {
		f, ok := formatNamed(o.Format)
		if !ok {
			return badOption("%v %q is none of %s", message.ReadFormat, o.Format, strings.Join(Readable(), ", "))
		}
		o.Format = f.name
	}
	for _, column := range []string{o.Left, o.Right} {
		number, err := strconv.Atoi(column)
		if err == nil && number < 1 {
			return badOption("%v and %v count columns from 1, so there is no column %d", message.Left, message.Right, number)
		}
	}
	if _, err := path.Match(o.Member, ""); err != nil {
		return badOption("%v %q is not a name or a pattern such as '*.csv'", message.Member, o.Member)
	}
	o.Separator = separatorNamed(o.Separator)
	switch {
	case strings.ContainsAny(o.Separator, "\"\r\n"):
		return badOption("%v cannot hold a quote or a line break", message.Separator)
	case o.Header > NoHeader:
		return badOption("Header is %d", o.Header)
	}
	return nil
}

func separatorNamed(name string) string {
	switch strings.ToLower(name) {
	case "tab", `\t`:
		return "\t"
	case "space", "spaces", "whitespace":
		return text.Blanks
	case "comma":
		return ","
	case "semicolon":
		return ";"
	case "pipe":
		return "|"
	}
	return name
}
