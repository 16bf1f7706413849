package main

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Each catalog in testdata/released was written by a release, and is never written
// again. The text beside it holds commands, each after "$ ", with what they printed then.
func TestReleasedCatalogsOpenWhole(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob("testdata/released/*.db.gz")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %v, %v", paths, err)
	}
	for _, path := range paths {
		dir := newWorkDir(t)
		dir.write("bgq.db", gunzip(t, path))
		transcript, err := os.ReadFile(strings.TrimSuffix(path, ".db.gz") + ".txt")
		check(t, err)
		for _, step := range strings.Split("\n"+strings.TrimSuffix(string(transcript), "\n"), "\n$ ")[1:] {
			line, want, _ := strings.Cut(step, "\n")
			got := dir.bgq(line)
			if got != want+"\n" {
				t.Errorf("%s: bgq %s gives\n%swant\n%s", path, line, got, want)
			}
		}
		// The saved counts can be patched, and each model's state followed.
		dir.write("more.csv", []byte("author,paper\na1,later\na2,later\n"))
		for _, line := range []string{"update papers --add more.csv", "regen cl bter fit shuffle large", "regen typed --full", "check"} {
			dir.bgq(line)
		}
	}
}

func gunzip(t *testing.T, path string) []byte {
	file, err := os.Open(path)
	check(t, err)
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	check(t, err)
	data, err := io.ReadAll(unpacked)
	check(t, err)
	return data
}
