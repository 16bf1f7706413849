package main

import (
	"cmp"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func checkCommand() *command {
	list := newSelection()
	columns := []query.Column[store.Finding]{
		textColumn("name", func(f store.Finding) string { return f.Graph }),
		boolColumn("ok", func(f store.Finding) bool { return f.Err == nil }),
		textColumn("problem", problem),
	}
	return &command{
		usage:   "check",
		summary: "Verify the whole catalog",
		details: "It reads every page and counts every saved result again, and never writes. It\nexits 1 if anything is damaged. A row with no name is about the file itself.",
		example: "bgq check",
		flags:   list.flags(),
		run: func(c *call) error {
			var findings []store.Finding
			err := printList(c, list, columns, func() (_ iter.Seq[store.Finding], err error) {
				findings, err = c.engine.Check(c.ctx)
				return slices.Values(findings), err
			})
			return cmp.Or(verdict(c.db, findings), err)
		},
	}
}

func problem(f store.Finding) string {
	switch {
	case f.Err == nil:
		return ""
	case f.OnlyResults:
		return "saved counts: " + errorText(f.Err)
	}
	return errorText(f.Err)
}

// verdict names what is damaged and the way out, or is nil.
func verdict(path string, findings []store.Finding) error {
	var graphs, counts, advice []string
	inFile := false
	for _, f := range findings {
		switch {
		case f.Err == nil:
		case f.Graph == "":
			inFile = true
		case f.OnlyResults:
			counts = append(counts, fmt.Sprintf("%q", f.Graph))
		default:
			graphs = append(graphs, fmt.Sprintf("%q", f.Graph))
		}
	}
	if len(graphs) > 0 {
		advice = append(advice, "damaged graphs: "+strings.Join(graphs, ", ")+" (restore a backup, or remove them with bgq rm)")
	}
	if len(counts) > 0 {
		advice = append(advice, "damaged saved counts of "+strings.Join(counts, ", ")+" (bgq stats --recount mends them)")
	}
	if inFile {
		advice = append(advice, "damage to its own structure (bgq compact rebuilds it from the graphs that can be read; else restore a backup)")
	}
	if len(advice) == 0 {
		return nil
	}
	return fmt.Errorf("%s has %s", path, strings.Join(advice, ", and "))
}

func compactCommand() *command {
	return &command{
		usage:   "compact",
		summary: "Give unused space back",
		details: "It needs free disk for one copy of the graphs. Other processes may wait meanwhile.",
		example: "bgq compact",
		run: func(c *call) error {
			// If the file is missing, Compact says so better.
			before, missing := os.Stat(c.db)
			if err := cmp.Or(c.catalog.Compact(c.ctx), missing); err != nil {
				return err
			}
			after, err := os.Stat(c.db)
			if err != nil {
				return err
			}
			return printSummary(c, []query.Column[os.FileInfo]{
				sizeColumn("bytes_before", func(os.FileInfo) int64 { return before.Size() }),
				sizeColumn("bytes_after", os.FileInfo.Size),
			}, after)
		},
	}
}

func backupCommand() *command {
	var replace bool
	return &command{
		usage:   "backup FILE",
		summary: "Write a consistent, verified copy of the catalog",
		details: "The copy is a catalog: use it with --db. With - it goes to standard output.",
		example: "bgq backup monday.db",
		flags:   []cli.Flag{switchFlag(&replace, "replace", "overwrite the file")},
		run: func(c *call) error {
			if c.args[0] == "-" {
				return backupToStdout(c)
			}
			return c.catalog.Backup(c.ctx, c.args[0], replace)
		},
	}
}

// backupToStdout goes through a file, so that a slow reader does not hold the catalog.
func backupToStdout(c *call) error {
	if console.IsTerminal(os.Stdout) {
		return usagef("a catalog is not text; name a file for it")
	}
	folder, err := os.MkdirTemp("", "bgq-backup")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "backup.db")
	if err := c.catalog.Backup(c.ctx, path, false); err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = file.WriteTo(os.Stdout)
	return err
}
