//go:build unix

package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/query"
)

var rewriteDocs = flag.Bool("rewrite-docs", false, "put the real output into the docs")

func readPages(t *testing.T) map[string]string {
	paths, err := filepath.Glob("../../docs/*.md")
	check(t, err)
	toStrings := map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		text, err := os.ReadFile(path)
		check(t, err)
		toStrings[path] = string(text)
	}
	return toStrings
}

// A page's console blocks run in order, on a terminal, in a directory that holds only
// the samples. What follows each "$ " line must be what it shows, but for notices of
// how long work will take, which depend on the machine.
func TestTheDocsShowRealOutput(t *testing.T) {
	t.Parallel()
	if runtime.GOARCH != "amd64" {
		t.Skip("the docs show graphs generated on amd64")
	}
	blocks := regexp.MustCompile("(?s)```console\n.*?```")
	forecasts := regexp.MustCompile("(?m)^bgq: .* will take roughly .*\n")
	for path, text := range readPages(t) {
		dir := newWorkDir(t)
		check(t, os.CopyFS(filepath.Join(dir.path, "docs/sample"), os.DirFS("../../docs/sample")))
		rewritten := blocks.ReplaceAllStringFunc(text, func(block string) string {
			shown := "```console\n"
			for line := range strings.Lines(block) {
				if command, ok := strings.CutPrefix(line, "$ "); ok {
					const failed = "the command failed"
					screen := dir.onTerminal(strings.TrimSpace(strings.Replace(command, "go run ./cmd/bgq", "bgq", 1)) + " || echo " + failed)
					shown += line + forecasts.ReplaceAllString(screen, "")
					if strings.Contains(screen, failed) {
						t.Errorf("%s: %s%s", path, line, screen)
					}
				}
			}
			shown += "```"
			if shown != block && !*rewriteDocs {
				t.Errorf("%s says\n%s\nbut it is\n%s\n(-rewrite-docs mends that)", path, block, shown)
			}
			return shown
		})
		if *rewriteDocs {
			check(t, os.WriteFile(path, []byte(rewritten), 0o644))
		}
	}
}

func TestTheTableOfMeasuresHasEveryColumn(t *testing.T) {
	page := readPages(t)["../../docs/measures.md"]
	for _, c := range slices.Concat(columnRows("", query.NodeColumns()), columnRows("", query.EdgeColumns()), columnRows("", compareColumns())) {
		ofAnEnd := strings.HasPrefix(c.meaning, "What nodes gives")
		if !ofAnEnd && !regexp.MustCompile("(?m)^\\|[^|]*`"+c.name+"`").MatchString(page) {
			t.Errorf("docs/measures.md has no row for %s", c.name)
		}
	}
}

func TestTheDocsNameRealCommandsAndFiles(t *testing.T) {
	t.Parallel()
	s, links := newSession(), regexp.MustCompile(`\]\(([^):#]+)[)#]`)
	for path, text := range readPages(t) {
		for _, block := range regexp.MustCompile("(?s)```sh\n.*?```").FindAllString(text, -1) {
			for line := range strings.Lines(block) {
				if err := checkCommandLine(s, line); err != nil && strings.HasPrefix(line, "bgq ") {
					t.Errorf("%s: %s: %v", path, line, err)
				}
			}
		}
		for _, link := range links.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
	reference := readPages(t)["../../docs/commands.md"]
	for _, command := range s.declared.Commands {
		for _, word := range append(flagWords(s.flagsOf(command)), command.Name) {
			if !regexp.MustCompile("`" + word + "[ `]").MatchString(reference) {
				t.Errorf("docs/commands.md does not mention %s of %s", word, command.Name)
			}
		}
	}
}
