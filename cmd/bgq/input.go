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

func describeInputs(paths []string) string {
	names := slices.Clone(paths)
	stdin := slices.Index(names, "-")
	if stdin >= 0 {
		names[stdin] = "standard input"
	}
	return strings.Join(names, ", ")
}

// readFlags say how to read files.
type readFlags struct {
	options          formats.ReadOptions
	where            string
	header, noHeader bool
}

func (r *readFlags) flags() []cli.Flag {
	return []cli.Flag{
		formatFlag(&r.options.Format, "from", "read", formats.Readable()),
		textFlag(&r.options.Left, "left", "take left nodes from `COLUMN`, a name or a number from 1; in a matrix, its labels; in a graph file, ATTRIBUTE=VALUE"),
		textFlag(&r.options.Right, "right", "take right nodes from `COLUMN`"),
		switchFlag(&r.header, "header", "the first row names the columns"),
		switchFlag(&r.noHeader, "no-header", "the first row is data"),
		valueFlag(&r.options.HeaderRows, "header-rows", "the first `N` rows name a matrix's columns together", intParser(1, 500)),
		repeatedFlag(&r.options.Split, "split", "take each item of the lists in `COLUMN[=SEP]` for a node"),
		repeatedFlag(&r.options.Ignore, "ignore", "leave out a matrix's column and row `NAME`, or the columns FIRST..LAST"),
		repeatedFlag(&r.options.Missing, "na", "take `TEXT` for a missing value, whose row gives no edge"),
		switchFlag(&r.options.Fold, "fold", "merge labels that differ only in letter case, width, spaces or a final period"),
		switchFlag(&r.options.Undirected, "undirected", "the two columns mix the sides: find those from the edges"),
		switchFlag(&r.options.NoQuotes, "no-quotes", "quotes are ordinary characters"),
		textFlag(&r.options.Separator, "separator", "split rows at `TEXT`"),
		textFlag(&r.options.Encoding, "encoding", "decode text as `NAME`, such as windows-1252"),
		textFlag(&r.options.Sheet, "sheet", "read the workbook's sheet `NAME`"),
		textFlag(&r.options.Member, "member", "read the archive's files that match `PATTERN`"),
		textFlag(&r.where, "where", "read only the rows for which `EXPR` holds, such as 'rating >= 4'"),
	}
}

// check completes the options from the flags, for all the files to be read.
func (r *readFlags) check(paths []string) error {
	switch {
	case r.header && r.noHeader:
		return usagef("--header and --no-header contradict each other")
	case r.header:
		r.options.Header = formats.WithHeader
	case r.noHeader:
		r.options.Header = formats.NoHeader
	}
	stdin := slices.Index(paths, "-")
	if stdin >= 0 && slices.Contains(paths[stdin+1:], "-") {
		return errInputTaken
	}
	if r.where != "" {
		filter, err := query.CellFilter(r.where)
		if err != nil {
			return fmt.Errorf("--where: %w", err)
		}
		r.options.Where = filter
	}
	return nil
}

// graph reads the files as one graph, or returns nil if there are none.
func (r *readFlags) graph(c *invocation, paths []string) (*store.Graph, error) {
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
		inputs[i].Reader = file
		if path != "-" {
			inputs[i].Name = path
		}
	}
	return formats.Read(c.ctx, r.options, inputs...)
}

var errInputTaken = usagef("standard input is already being read; name a file")

// openInput opens a file to read, or standard input for -.
func (c *invocation) openInput(path string) (*os.File, error) {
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
		dir, _ := filepath.Split(path)
		entries, _ := os.ReadDir(cmp.Or(dir, "."))
		names := make([]string, len(entries))
		for i, entry := range entries {
			names[i] = dir + entry.Name()
		}
		return nil, store.NotFound("file", path, slices.Values(names))
	}
	return file, err
}
