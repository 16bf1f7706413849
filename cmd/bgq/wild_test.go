package main

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/store/storetest"
)

var (
	warningLines = regexp.MustCompile(`(?m)^.*warning:.*$`)
	lastFlags    = regexp.MustCompile(`(?m)^.*(?:use|with) (--.*)$`)
)

// A wildImport is what came of importing some files.
type wildImport struct {
	counts string // "- - - -" for a refusal
	advice string // the warnings, or the refusal
	labels string // as JSON
}

func importWild(t *testing.T, files []string, flags ...string) wildImport {
	dir := newWorkDir(t)
	_, stderr, code := dir.run("", slices.Concat([]string{"import", "g"}, files, flags)...)
	if code != 0 {
		return wildImport{counts: "- - - -", advice: stderr}
	}
	script := "compare g g --limit 1 --columns left_nodes,right_nodes,edges,butterflies\nnodes g --columns node --format jsonl\n"
	stdout, _, _ := dir.run(script, "shell")
	lines := strings.Split(stdout, "\n")
	return wildImport{strings.ReplaceAll(lines[1], "\t", " "), strings.Join(warningLines.FindAllString(stderr, -1), "\n"), strings.Join(lines[2:], "\n")}
}

func TestExportsOfOtherToolsAreReadRightOrAdvised(t *testing.T) {
	t.Parallel()
	list := string(storetest.Must(os.ReadFile(storetest.Data(t, "inputs/wild.tsv"))))
	for _, line := range strings.Split(strings.TrimSpace(list), "\n")[1:] {
		fields := strings.Split(line, "\t")
		files, flags, unaided := strings.Fields(fields[0]), storetest.Must(splitWords(fields[1])), fields[2]
		want, label := strings.Join(fields[3:7], " "), fields[7]
		for i, file := range files {
			files[i] = storetest.Data(t, "inputs/"+file)
		}
		got := importWild(t, files, flags...)
		if got.counts != want || label != "" && !strings.Contains(got.labels, strconv.Quote(label)) && !strings.Contains(got.advice, label) {
			t.Errorf("%s %s: got %+v, want %s with %q", fields[0], fields[1], got, want, label)
		}
		if len(flags) > 0 && unaided != "-" {
			got = importWild(t, files)
		}
		advised := unaided == "advise" && slices.ContainsFunc(flags, func(word string) bool { return word[0] == '-' && strings.Contains(got.advice, word) })
		if got.counts != want && !advised || unaided == "quiet" && got.advice != "" {
			t.Errorf("%s unaided: got %+v, want %s", fields[0], got, unaided)
		}
		// Pasting one suggestion after another ends in the same counts.
		var pasted []string
		for round := 0; advised && got.counts != want; round++ {
			suggestion := lastFlags.FindStringSubmatch(got.advice)
			if suggestion == nil || round == 3 {
				t.Errorf("%s %v: got %+v, want %s", fields[0], pasted, got, want)
				break
			}
			pasted = append(pasted, storetest.Must(splitWords(suggestion[1]))...)
			got = importWild(t, files, pasted...)
		}
	}
}
