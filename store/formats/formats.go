// Package formats reads bipartite graphs from the files that people have, and
// writes the files that their other tools read.
package formats

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/bgq/bgq/store"
)

// ErrOption is wrapped by the error for an option that is invalid whatever the input.
var ErrOption = errors.New("invalid option")

// An Input is one file to read.
type Input struct {
	Name   string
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

// ReadOptions settle what a file leaves open.
type ReadOptions struct {
	Format, Left, Right, Separator, Encoding, Sheet string
	Header                                          Header
	Where                                           func(columns []string) (keep func(row []string) (bool, error), err error)
}

// WriteOptions choose what Write writes.
type WriteOptions struct {
	Format, Name   string
	EscapeFormulas bool
}

// Readable lists the values of ReadOptions.Format.
func Readable() []string { return []string{"edges"} }

// Writable lists the values of WriteOptions.Format.
func Writable() []string { return []string{"tsv", "csv"} }

// ReadFiles is Read on the files at these paths.
func ReadFiles(ctx context.Context, options ReadOptions, paths ...string) (*store.Graph, error) {
	var inputs []Input
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		inputs = append(inputs, Input{path, file})
	}
	return Read(ctx, options, inputs...)
}

// Read returns the one graph that the inputs hold together.
func Read(ctx context.Context, options ReadOptions, inputs ...Input) (*store.Graph, error) {
	if options.Format != "" && !slices.Contains(Readable(), options.Format) {
		return nil, fmt.Errorf("%w: no format is called %q", ErrOption, options.Format)
	}
	var pairs [][2]string
	for _, in := range inputs {
		text := bufio.NewReader(in.Reader)
		if head, _ := text.Peek(2); string(head) == "\x1f\x8b" {
			plain, err := gzip.NewReader(text)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", in.Name, err)
			}
			text = bufio.NewReader(plain)
		}
		head, _ := text.Peek(4096)
		rows := csv.NewReader(text)
		rows.Comment, rows.Comma = '#', ' '
		if i := bytes.IndexAny(head, "\t,"); i >= 0 {
			rows.Comma = rune(head[i])
		}
		for first := true; ; first = false {
			row, err := rows.Read()
			if errors.Is(err, io.EOF) {
				break
			}
			if err == nil && len(row) < 2 {
				err = errors.New("a row has one field")
			}
			if err = errors.Join(err, ctx.Err()); err != nil {
				return nil, fmt.Errorf("%s: %w", in.Name, err)
			}
			if !first || options.Header != WithHeader && (options.Header == NoHeader || row[0] != "left") {
				pairs = append(pairs, [2]string{row[0], row[1]})
			}
		}
		store.ObserverFrom(ctx).Notice(fmt.Sprintf("read %s as a table of edges", in.Name))
	}
	return store.GraphOf(pairs...)
}

// Write writes a graph.
func Write(ctx context.Context, w io.Writer, g *store.Graph, options WriteOptions) error {
	if options.Format != "" && !slices.Contains(Writable(), options.Format) {
		return fmt.Errorf("%w: no format is called %q", ErrOption, options.Format)
	}
	rows := csv.NewWriter(w)
	if options.Format != "csv" && !strings.HasSuffix(options.Name, ".csv") {
		rows.Comma = '\t'
	}
	for e := range g.Edges() {
		if err := rows.Write([]string{g.Labels(store.Left).Label(e.Left), g.Labels(store.Right).Label(e.Right)}); err != nil {
			return err
		}
	}
	rows.Flush()
	return errors.Join(rows.Error(), ctx.Err())
}
