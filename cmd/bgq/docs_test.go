//go:build unix

package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

var rewriteDocs = flag.Bool("rewrite-docs", false, "put the real output into the docs")

func pages(t *testing.T) map[string]string {
	paths, err := filepath.Glob("../../docs/*.md")
	check(t, err)
	texts := map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		text, err := os.ReadFile(path)
		check(t, err)
		texts[path] = string(text)
	}
	return texts
}

// A page's console blocks run in order, on a terminal, in a folder that holds only
// the samples. What follows each "$ " line must be what it shows.
func TestTheDocsShowRealOutput(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the docs show graphs generated on amd64")
	}
	blocks := regexp.MustCompile("(?s)```console\n.*?```")
	for path, text := range pages(t) {
		f := newFolder(t)
		check(t, os.CopyFS(filepath.Join(f.path, "docs/sample"), os.DirFS("../../docs/sample")))
		rewritten := blocks.ReplaceAllStringFunc(text, func(block string) string {
			shown := "```console\n"
			for line := range strings.Lines(block) {
				if command, ok := strings.CutPrefix(line, "$ "); ok {
					const failed = "the command failed"
					screen := f.onTerminal(strings.TrimSpace(strings.Replace(command, "go run ./cmd/bgq", "bgq", 1)) + " || echo " + failed)
					if shown += line + screen; strings.Contains(screen, failed) {
						t.Errorf("%s: %s%s", path, line, screen)
					}
				}
			}
			if shown += "```"; shown != block && !*rewriteDocs {
				t.Errorf("%s says\n%s\nbut it is\n%s\n(-rewrite-docs mends that)", path, block, shown)
			}
			return shown
		})
		if *rewriteDocs {
			check(t, os.WriteFile(path, []byte(rewritten), 0o644))
		}
	}
}

func TestTheDocsNameRealCommandsAndFiles(t *testing.T) {
	s, links := newSession(), regexp.MustCompile(`\]\(([^):#]+)[)#]`)
	for path, text := range pages(t) {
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
	reference := pages(t)["../../docs/commands.md"]
	for _, entry := range s.grammar {
		for _, word := range append(flagWords(entry.flags), entry.name()) {
			if !regexp.MustCompile("`" + word + "[ `]").MatchString(reference) {
				t.Errorf("docs/commands.md does not mention %s of %s", word, entry.name())
			}
		}
	}
}
