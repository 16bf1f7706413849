package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/outfile"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
)

func importCommand() *command {
	var read reading
	var replace bool
	return &command{
		usage:   "import NAME FILE...",
		summary: "Store the graph that files hold",
		details: "The format, compression and encoding are recognised; - is standard input.",
		example: "bgq import papers authors.csv\nbgq import visits survey.xlsx --left plant --right insect --where 'count > 0'",
		flags:   append(read.flags(), replaceFlag(&replace)),
		run: func(c *call) error {
			name, paths := c.args[0], c.args[1:]
			if err := read.check(paths); err != nil {
				return err
			}
			if err := c.catalog.CanPut(c.ctx, name, replace); err != nil {
				return err
			}
			g, err := read.graph(c, paths)
			if err != nil {
				return err
			}
			info, err := c.catalog.Put(c.ctx, name, g, store.PutOptions{Replace: replace, Origin: origin(paths)})
			if err != nil {
				return err
			}
			return printSummary(c, sizeColumns(), info)
		},
	}
}

func origin(paths []string) string {
	names := slices.Clone(paths)
	if i := slices.Index(names, "-"); i >= 0 {
		names[i] = "standard input"
	}
	return strings.Join(names, ", ")
}

// A reading holds the flags that say how to read files.
type reading struct {
	options          formats.ReadOptions
	where            string
	header, noHeader bool
}

func (r *reading) flags() []cli.Flag {
	from := textFlag(&r.options.Format, "from", "read as `FORMAT`: "+strings.Join(formats.Readable(), ", "))
	valueOf(from).choices = formats.Readable()
	return []cli.Flag{
		from,
		textFlag(&r.options.Left, "left", "take left nodes from `COLUMN`, a name or a number from 1; in a graph file, ATTRIBUTE=VALUE"),
		textFlag(&r.options.Right, "right", "take right nodes from `COLUMN`"),
		switchFlag(&r.header, "header", "the first row names the columns"),
		switchFlag(&r.noHeader, "no-header", "the first row is data"),
		textFlag(&r.options.Separator, "separator", "split rows at `TEXT`"),
		textFlag(&r.options.Encoding, "encoding", "decode text as `NAME`, such as windows-1252"),
		textFlag(&r.options.Sheet, "sheet", "read the workbook's sheet `NAME`"),
		textFlag(&r.options.Member, "member", "read the archive's files that match `PATTERN`"),
		textFlag(&r.where, "where", "read only the rows for which `EXPR` holds, such as 'rating >= 4'"),
	}
}

// check completes the options from the flags, for all the files to be read.
func (r *reading) check(paths []string) (err error) {
	switch {
	case r.header && r.noHeader:
		return usagef("--header and --no-header contradict each other")
	case r.header:
		r.options.Header = formats.WithHeader
	case r.noHeader:
		r.options.Header = formats.NoHeader
	}
	if i := slices.Index(paths, "-"); i >= 0 && slices.Contains(paths[i+1:], "-") {
		return errInputTaken
	}
	if r.where != "" {
		if r.options.Where, err = query.CellFilter(r.where); err != nil {
			return fmt.Errorf("--where: %w", err)
		}
	}
	return nil
}

// graph reads the files as one graph, or returns nil if there are none.
func (r *reading) graph(c *call, paths []string) (*store.Graph, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	inputs := make([]formats.Input, len(paths))
	for i, path := range paths {
		file, err := c.openInput(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		if inputs[i].Reader = file; path != "-" {
			inputs[i].Name = path
		}
	}
	return formats.Read(c.ctx, r.options, inputs...)
}

var errInputTaken = usagef("standard input is already being read; name a file")

// openInput opens a file to read, or standard input for -.
func (c *call) openInput(path string) (*os.File, error) {
	if path == "-" && c.inShell {
		return nil, errInputTaken
	} else if path == "-" {
		return os.Stdin, nil
	}
	if outfile.SameFile(path, c.output) {
		return nil, usagef("%s is both read and the --output; write to another file", path)
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		folder, _ := filepath.Split(path)
		entries, _ := os.ReadDir(cmp.Or(folder, "."))
		names := make([]string, len(entries))
		for i, entry := range entries {
			names[i] = folder + entry.Name()
		}
		return nil, store.NotFound("file", path, slices.Values(names))
	}
	return file, err
}
