//go:build unix

package main

import (
	"strings"
	"testing"
)

func TestParquetNeverReachesATerminal(t *testing.T) {
	t.Parallel()
	dir := newWorkDir(t)
	for _, line := range []string{"ls", "stats g -o -", "export g", "shell"} {
		screen := dir.onTerminal("bgq " + line + " --format parquet </dev/null; echo exit $?")
		if !strings.Contains(screen, "is not text") || !strings.HasSuffix(screen, "exit 2\n") {
			t.Errorf("%s shows %q", line, screen)
		}
	}
}
