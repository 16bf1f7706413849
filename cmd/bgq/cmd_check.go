package main

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/internal/tempfile"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

func checkCommand() *cli.Command {
	list := newListFlags()
	return &cli.Command{
		Name:        "check",
		Usage:       "Verify the whole catalog",
		Description: "It reads every page and computes every saved result again, and never writes. It\nexits 1 if anything is damaged. A row with no name is about the file itself.",
		UsageText:   "bgq check",
		Flags:       list.flags(),
		Action:      action(func(c *invocation) error { return runCheck(c, list) }),
	}
}

func runCheck(c *invocation, list *listFlags) error {
	var findings []store.Finding
	var tooLarge error
	err := printList(c, list, []query.Column[store.Finding]{
		textColumn("name", func(f store.Finding) string { return f.Graph }),
		boolColumn("ok", func(f store.Finding) bool { return f.Err == nil }),
		textColumn("problem", problemText),
	}, func() (_ iter.Seq[store.Finding], err error) {
		findings, err = c.engine.Check(c.ctx)
		if errors.Is(err, store.ErrLimit) {
			tooLarge, err = err, nil
		}
		return slices.Values(findings), err
	})
	return errors.Join(cmp.Or(damageError(c.db, findings), err), tooLarge)
}

func problemText(f store.Finding) string {
	if f.Err == nil {
		return ""
	}
	return errorText(f.Err)
}

// damageError names what is damaged and the way out, or is nil.
func damageError(path string, findings []store.Finding) error {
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
		advice = append(advice, "damaged saved counts or columns of "+strings.Join(counts, ", ")+
			" (bgq stats --recount mends the counts; to mend a column, ask for it with --recount)")
	}
	if inFile {
		advice = append(advice, "damage to its own structure (bgq compact rebuilds it from the graphs that can be read; else restore a backup)")
	}
	if len(advice) == 0 {
		return nil
	}
	return fmt.Errorf("%s has %s", path, strings.Join(advice, ", and "))
}

func compactCommand() *cli.Command {
	return &cli.Command{
		Name:        "compact",
		Usage:       "Give unused space back",
		Description: "It needs free disk for one copy of the graphs. Other processes may wait meanwhile.",
		UsageText:   "bgq compact",
		Action:      action(runCompact),
	}
}

func runCompact(c *invocation) error {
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
		intColumn("bytes_before", func(os.FileInfo) int64 { return before.Size() }),
		intColumn("bytes_after", os.FileInfo.Size),
	}, after)
}

func backupCommand() *cli.Command {
	var replace bool
	return &cli.Command{
		Name:        "backup",
		ArgsUsage:   "FILE",
		Usage:       "Write a consistent, verified copy of the catalog",
		Description: "The copy is a catalog: use it with --db. With - it goes to standard output.",
		UsageText:   "bgq backup monday.db",
		Flags:       []cli.Flag{switchFlag(&replace, "replace", "overwrite the file")},
		Action:      action(func(c *invocation) error { return runBackup(c, c.args[0], replace) }),
	}
}

func runBackup(c *invocation, path string, replace bool) error {
	if path == "-" {
		return backupToStdout(c)
	}
	return c.catalog.Backup(c.ctx, path, replace)
}

// backupToStdout goes through a file, so that a slow reader does not keep the catalog locked.
func backupToStdout(c *invocation) error {
	if console.IsTerminal(os.Stdout) {
		return usagef("a catalog is not text; name a file for it")
	}
	path, remove := tempfile.NameIn(tempfile.Folder())
	defer remove()
	if err := c.catalog.Backup(c.ctx, path, false); err != nil {
		return tempfile.ExplainAt(path, err)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_ = os.Remove(path) // at once where the system allows it, so that a kill leaves nothing
	_, err = file.WriteTo(os.Stdout)
	return err
}
