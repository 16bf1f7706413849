package main

import (
	"cmp"
	"compress/gzip"
	"io"
	"iter"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/cmd/bgq/internal/listing"
	"github.com/bgq/bgq/cmd/bgq/internal/outfile"
	"github.com/bgq/bgq/query"
)

func isStandardStream(path string) bool { return path == "" || path == "-" }

// extensionOf returns a path's last extension in lower case, without the dot.
func extensionOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// checkOutput refuses a path for output before any work is done for it.
func (c *invocation) checkOutput(path string) error {
	if isStandardStream(path) {
		return nil
	}
	return outfile.Check(path, c.db)
}

// writeTo calls write with standard output, or with a file that appears only if
// write succeeds.
func (c *invocation) writeTo(path string, write func(io.Writer) error) error {
	if isStandardStream(path) {
		return write(c.console.Stdout())
	}
	return outfile.Write(path, func(w io.Writer) error { return cmp.Or(write(w), c.ctx.Err()) })
}

// onScreen reports whether a person is reading the results as they come.
func (c *invocation) onScreen() bool {
	return isStandardStream(c.output) && cmp.Or(c.format, c.shellFormat, listing.Aligned) == listing.Aligned && console.IsTerminal(os.Stdout)
}

// outputExtension returns the extension of a path, before any .gz.
func outputExtension(path string) (extension string, compressed bool) {
	name, compressed := strings.CutSuffix(strings.ToLower(path), ".gz")
	return extensionOf(name), compressed
}

// Extensions that name a format. Any other, such as .txt or .edges, leaves the choice to the command.
var (
	listExtensions = map[string]listing.Format{
		"table": listing.Aligned, "csv": listing.CSV, "tsv": listing.TSV, "json": listing.JSON,
		"jsonl": listing.JSONL, "ndjson": listing.JSONL, "parquet": listing.Parquet, "pq": listing.Parquet,
	}
	// binaryExtensions are refused for results even if --format is given.
	binaryExtensions = []string{"xlsx", "zip", "xz", "zst", "bz2"}
	graphExtensions  = []string{"adjlist", "biom", "dl", "gexf", "gml", "gmt", "graphml", "hgr", "hif", "konect", "mm", "mtx", "net", "paj", "pajek"}
	// foreignExtensions hold neither a list nor a graph that bgq writes.
	foreignExtensions = []string{"arrow", "avro", "docx", "dot", "feather", "gif", "h5", "htm", "html", "jpeg", "jpg", "npy", "npz", "ods", "orc",
		"pdf", "png", "rda", "rdata", "rds", "sqlite", "svg", "tar", "tgz", "xls", "xml", "yaml", "yml"}
)

// formatFor picks the format of results: that of --format, else that of the
// output's extension, else the usual one.
func (c *invocation) formatFor(usual listing.Format) (format listing.Format, compressed bool, err error) {
	extension, compressed := outputExtension(c.output)
	format = cmp.Or(c.format, listExtensions[extension], c.shellFormat, usual)
	namesOther := slices.Contains(graphExtensions, extension) || slices.Contains(foreignExtensions, extension)
	switch {
	case slices.Contains(binaryExtensions, extension), namesOther && c.format == "":
		return "", false, usagef("results cannot be written as .%s; use .parquet, or .csv, .tsv, .json or .jsonl with .gz if wanted", extension)
	case format != listing.Parquet && extension == "parquet":
		return "", false, usagef("--format %s contradicts the extension .parquet; leave out one", format)
	case format != listing.Parquet:
	case compressed:
		return "", false, usagef("Parquet is compressed already; leave out .gz")
	case isStandardStream(c.output) && c.inShell:
		return "", false, usagef("each Parquet result needs a file of its own; name one with -o")
	case isStandardStream(c.output) && console.IsTerminal(os.Stdout):
		return "", false, usagef("parquet is not text; name a file for it with -o")
	}
	return format, compressed, nil
}

// writeOutput calls write with the output, through gzip if it is compressed.
func (c *invocation) writeOutput(compressed bool, write func(io.Writer) error) error {
	return c.writeTo(c.output, func(w io.Writer) error {
		if !compressed {
			return write(w)
		}
		packed := gzip.NewWriter(w)
		return cmp.Or(write(packed), packed.Close())
	})
}

// print calls write with the output for results.
func (c *invocation) print(usual listing.Format, write func(listing.Output) error) error {
	format, compressed, err := c.formatFor(usual)
	if err != nil {
		return err
	}
	return c.writeOutput(compressed, func(w io.Writer) error {
		return write(listing.Output{Writer: w, Format: format, EscapeFormulas: c.escapeFormulas, Notice: c.console.Notice})
	})
}

func printSummary[Row any](c *invocation, columns []query.Column[Row], row Row) error {
	return c.print(listing.Aligned, func(out listing.Output) error { return listing.WriteSummary(out, columns, row) })
}

// listFlags are the flags of every list.
type listFlags listing.Selection

func newListFlags() *listFlags { return &listFlags{Limit: -1} }

func (s *listFlags) flags(own ...cli.Flag) []cli.Flag {
	return append(own,
		textFlag(&s.Where, "where", "keep the rows for which `EXPR` holds, such as 'degree > 2'"),
		textFlag(&s.Sort, "sort", "sort by `COLUMN[:desc]`, or by several with commas between"),
		valueFlag(&s.Limit, "limit", "print at most `N` rows", intParser(0, math.MaxInt)),
		textFlag(&s.Columns, "columns", "print only the columns `A,B`"))
}

// printList checks the selection, and only then calls rows and prints them. On a
// screen, unless columns were chosen, it adds screenColumns.
func printList[Row any](c *invocation, s *listFlags, columns []query.Column[Row], rows func() (iter.Seq[Row], error), screenColumns ...query.Column[Row]) error {
	return printListOnDemand(c, s, columns, func([]query.Column[Row]) (iter.Seq[Row], error) { return rows() }, screenColumns...)
}

// printListOnDemand is printList for rows that have only the columns that the selection uses.
func printListOnDemand[Row any](c *invocation, s *listFlags, columns []query.Column[Row],
	rows func(used []query.Column[Row]) (iter.Seq[Row], error), screenColumns ...query.Column[Row]) error {
	list, err := listing.New(columns, listing.Selection(*s))
	if err != nil {
		return usageError{err}
	}
	usual := listing.TSV
	if c.onScreen() {
		usual = listing.Aligned
		if s.Columns == "" {
			list.Show(screenColumns...)
		}
	}
	return c.print(usual, func(out listing.Output) error {
		all, err := rows(list.Used())
		if err != nil {
			return err
		}
		return list.Write(c.ctx, out, all)
	})
}

// asSeq adapts a call that returns a slice to printList.
func asSeq[Row any](rows []Row, err error) (iter.Seq[Row], error) { return slices.Values(rows), err }

func textColumn[Row any](name string, get func(Row) string) query.Column[Row] {
	return query.Column[Row]{Name: name, Text: get}
}

func countColumn[Row any](name string, get func(Row) uint64) query.Column[Row] {
	return query.Column[Row]{Name: name, Count: get}
}

func intColumn[Row any, N int | int64](name string, get func(Row) N) query.Column[Row] {
	return countColumn(name, func(row Row) uint64 { return uint64(get(row)) })
}

func realColumn[Row any](name string, get func(Row) float64) query.Column[Row] {
	return query.Column[Row]{Name: name, Real: get}
}

func boolColumn[Row any](name string, get func(Row) bool) query.Column[Row] {
	return query.Column[Row]{Name: name, Bool: get}
}
