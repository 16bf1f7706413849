package formats

import (
	"path"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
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
	// number from 1. In a matrix, Left is the column of labels. For GraphML, GML and GEXF one of them may be ATTRIBUTE=VALUE,
	// which picks that side's nodes.
	Left, Right string
	// SideNames, where a table has a column of each name and Left and Right are
	// not set, choose those. They are for a file that adds to a known graph.
	SideNames [2]string
	// Known are the labels of that graph, or nil. Fold prefers their spellings, and
	// Undirected their sides.
	Known [2]*store.Labels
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
	// HeaderRows, unless 0, is how many rows at the top name the columns, joined by a space.
	HeaderRows int
	// NoQuotes makes quotes ordinary characters.
	NoQuotes bool
	// Split names sides whose cells are lists, each as COLUMN or COLUMN=SEPARATOR. With
	// no separator it is a list in brackets, or else the commoner of ; and |, or else a comma.
	Split []string
	// Ignore names columns and rows that are no part of a matrix. FIRST..LAST is a run of columns.
	Ignore []string
	// Missing are the texts that stand for no value. A row with one on a side gives no
	// edge and no node. A bare \N, and a bare NA among quoted labels, always do.
	Missing []string
	// Fold makes one node, under the first spelling, of labels that are equal after case
	// folding, NFKC, collapsing spaces and dropping a final period.
	Fold bool
	// Undirected says that an edge may name either side first. Each component's first
	// label is then left, and an odd cycle is an error.
	Undirected bool
	// Preview, if not nil, is called for each file once it is read or refused.
	Preview func(Preview)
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
	o.Separator = text.SeparatorNamed(o.Separator)
	switch {
	case strings.ContainsAny(o.Separator, "\"\r\n"):
		return badOption("%v cannot hold a quote or a line break", message.Separator)
	case o.HeaderRows < 0 || o.HeaderRows > table.SampleRows/2:
		return badOption("%v cannot be %d", message.HeaderRows, o.HeaderRows)
	case o.HeaderRows > 0 && o.Header == NoHeader:
		return badOption("%v and %v contradict each other", message.HeaderRows, message.NoHeader)
	case o.Header > NoHeader:
		return badOption("Header is %d", o.Header)
	}
	return nil
}
