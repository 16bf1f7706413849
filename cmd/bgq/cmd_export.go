package main

import (
	"cmp"
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/store/formats"
)

func exportCommand() *cli.Command {
	var format string
	return &cli.Command{
		Name:        "export",
		ArgsUsage:   "NAME [FILE]",
		Usage:       "Write a graph to a file",
		Description: "The file's extension gives the format and compression. With no file, it prints\nleft<TAB>right lines.",
		UsageText:   "bgq export papers papers.graphml.gz",
		Flags:       []cli.Flag{formatFlag(&format, "to", "write", formats.Writable())},
		Action:      actionWithOwnFormat(func(c *invocation) error { return runExport(c, format) }),
	}
}

func runExport(c *invocation, format string) error {
	path := c.output
	if len(c.args) == 2 {
		if path != "" {
			return usagef("give the file once, as an argument or with --output")
		}
		path = c.args[1]
	}
	options, err := c.graphOptions(path, format)
	if err != nil {
		return err
	}
	g, _, err := c.catalog.Load(c.ctx, c.args[0])
	if err != nil {
		return err
	}
	return c.writeTo(path, func(w io.Writer) error { return formats.Write(c.ctx, w, g, options) })
}

// graphOptions says how to write a graph to a path, or refuses before any work is done.
func (c *invocation) graphOptions(path, format string) (options formats.WriteOptions, err error) {
	if err := c.checkOutput(path); err != nil {
		return options, err
	}
	if format == "" && c.format != "" && !slices.Contains(formats.Writable(), string(c.format)) {
		return options, usagef("a graph is not exported as %s; choose with --to, or list its rows with bgq edges", c.format)
	}
	extension, _ := outputExtension(path)
	if format == "" && c.format == "" && slices.Contains(foreignExtensions, extension) {
		return options, usagef("a graph is not exported as .%s; choose another extension, or a format with --to", extension)
	}
	options = formats.WriteOptions{Format: cmp.Or(format, string(c.format)), Name: path, EscapeFormulas: c.escapeFormulas}
	if isStandardStream(path) {
		options.Name = ""
		if slices.Contains([]string{"xlsx", "parquet"}, options.Format) && console.IsTerminal(os.Stdout) {
			return options, usagef("%s is not text; name a file for it", options.Format)
		}
	}
	return options, nil
}
