package formats

import (
	"context"
	"errors"
	"io"
	"os"
	"path"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/formats/internal/unpack"
)

// An Input is one file to read.
type Input struct {
	// Name gives the extension and stands in messages. "" and "-" are standard input.
	Name string
	// Reader is read from where it stands, and may be a pipe. Archives, xlsx and
	// Parquet go through a temporary file unless it is an io.ReaderAt and io.Seeker.
	Reader io.Reader
}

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

// ReadFiles is [Read] on the files at these paths.
func ReadFiles(ctx context.Context, options ReadOptions, paths ...string) (*store.Graph, error) {
	r, err := newReading(ctx, options, len(paths))
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		if err := errors.Join(r.add(Input{path, file}), file.Close()); err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// Read returns the one graph that the inputs hold together: a label on one side
// is the same node in all of them. Nodes are numbered as they are declared or
// first appear, and a header names the sides. Anything past a stated limit is a
// [store.ErrLimit]. If ctx is cancelled while a pipe is silent, Read returns
// and leaves one call of the pipe's Read waiting.
func Read(ctx context.Context, options ReadOptions, inputs ...Input) (*store.Graph, error) {
	r, err := newReading(ctx, options, len(inputs))
	if err != nil {
		return nil, err
	}
	for _, in := range inputs {
		if err := r.add(in); err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// A reading is what all the files of one graph share.
type reading struct {
	ctx      context.Context
	options  ReadOptions // with Format and Separator in their plain forms
	encoding text.Encoding
	graph    *build.Builder
	// hyperedges counts those with no label, which are numbered through all files.
	hyperedges int
}

func newReading(ctx context.Context, options ReadOptions, inputs int) (*reading, error) {
	if options.Format != "" {
		f, ok := called(options.Format)
		if !ok {
			return nil, badOption("%v %q is none of %s", message.ReadFormat, options.Format, strings.Join(Readable(), ", "))
		}
		options.Format = f.name
	}
	encoding, err := text.Lookup(options.Encoding)
	if err != nil {
		return nil, badOption("%v", err)
	}
	for _, column := range []string{options.Left, options.Right} {
		if number, err := strconv.Atoi(column); err == nil && number < 1 {
			return nil, badOption("%v and %v count columns from 1, so there is no column %d", message.Left, message.Right, number)
		}
	}
	if _, err := path.Match(options.Member, ""); err != nil {
		return nil, badOption("%v %q is not a name or a pattern such as '*.csv'", message.Member, options.Member)
	}
	switch options.Separator = separatorCalled(options.Separator); {
	case strings.ContainsAny(options.Separator, "\"\r\n"):
		return nil, badOption("%v cannot hold a quote or a line break", message.Separator)
	case options.Header > NoHeader:
		return nil, badOption("Header is %d", options.Header)
	case inputs == 0:
		return nil, badOption("there is no file to read")
	}
	return &reading{ctx: ctx, options: options, encoding: encoding, graph: build.New(ctx)}, nil
}

func separatorCalled(name string) string {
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

func (r *reading) add(in Input) error {
	var done []*source
	err := unpack.Each(r.ctx, in.Name, in.Reader, r.options.Member, func(file *unpack.File) error {
		s := &source{reading: r, file: file}
		done = append(done, s)
		return s.read()
	})
	if errors.Is(err, text.ErrLimit) {
		return message.Kindf(store.ErrLimit, "%w", err)
	} else if err != nil {
		return err
	}
	for _, s := range done {
		s.report()
	}
	return nil
}

func (r *reading) finish() (*store.Graph, error) {
	added := r.graph.Added()
	g, err := r.graph.Graph()
	if err != nil {
		return nil, err
	}
	if repeats := added - g.NumEdges(); repeats > 0 {
		message.Noticef(r.ctx, "merged %s", text.Count(repeats, "repeated edge"))
	}
	return g, nil
}
