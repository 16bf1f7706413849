//go:build unix

package main

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/bgq/bgq/store/storetest"
)

func TestAStudyShowsBarsWithinAHundredColumns(t *testing.T) {
	t.Parallel()
	dir := newWorkDir(t)
	dir.writeGraph("g.tsv", storetest.Complete(2, 4))
	screen := dir.onTerminal("bgq study g.tsv --quiet --models cl,bter,fit,shuffle --name " + strings.Repeat("long", 20))
	_, bars, _ := strings.Cut(screen, "the longest bar is 0.5)\n")
	lines := strings.Split(strings.TrimSpace(bars), "\n")
	for _, line := range lines {
		if utf8.RuneCountInString(line) > 100 {
			t.Errorf("%q is too wide", line)
		}
	}
	// The source has 1/4 at left degree 4, and 1/2 at right degree 2.
	for _, want := range []string{"side degree source cl bter fit shuffle", "left 4 " + strings.Repeat("█", 7) + " ", "right 2 " + strings.Repeat("█", 14) + " "} {
		if !strings.Contains(strings.Join(strings.Fields(bars), " "), want) {
			t.Errorf("no %q in\n%s", want, screen)
		}
	}
}
