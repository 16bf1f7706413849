package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bgq/bgq/store/storetest"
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
		released := storetest.Gunzip(t, path)
		dir.write("bgq.db", released)
		dir.replay(strings.TrimSuffix(path, ".db.gz") + ".txt")
		if !bytes.Equal(dir.read("bgq.db"), released) {
			t.Errorf("%s was changed by reading it", path)
		}
		for _, line := range []string{"cp empty copy", "rm copy"} {
			dir.bgq(line)
		}
		dir.replay(strings.TrimSuffix(path, ".db.gz") + ".txt")
		// The saved counts can be patched, and each model's state followed.
		dir.write("more.csv", []byte("author,paper\na1,later\na2,later\n"))
		lines := []string{"update papers --add more.csv", "regen cl bter fit shuffle large", "regen typed --full"}
		if filepath.Base(path) != "format-1.db.gz" {
			lines = append(lines, "update coauthors --add more.csv", "regen planted mixed")
		}
		for _, line := range append(lines, "check") {
			dir.bgq(line)
		}
	}
}

// replay runs the commands of a transcript, and compares what they print.
func (dir workDir) replay(path string) {
	transcript, err := os.ReadFile(path)
	check(dir.t, err)
	for _, step := range strings.Split("\n"+strings.TrimSuffix(string(transcript), "\n"), "\n$ ")[1:] {
		line, want, _ := strings.Cut(step, "\n")
		if got := dir.bgq(line); got != want+"\n" {
			dir.t.Errorf("%s: bgq %s gives\n%swant\n%s", path, line, got, want)
		}
	}
}

func formatOneWorkDir(t *testing.T) workDir {
	dir := newWorkDir(t)
	dir.write("bgq.db", storetest.Gunzip(t, "testdata/released/format-1.db.gz"))
	return dir
}

func TestOnlyAWriteUpgrades(t *testing.T) {
	t.Parallel()
	dir := formatOneWorkDir(t)
	dir.write("more.csv", []byte("author,paper\na1,later\n"))
	old := dir.read("bgq.db")
	for line, upgrades := range map[string]bool{
		"stats cl": false, "report papers cl -o report.html": false, "profile cl": false, "trials cl --count 2": false,
		"regen --all --dry-run": false, "backup copy.db": false, "cp papers odd": false, "rm nothing": false, "update papers --remove more.csv": false,
		"stats cl --recount": true, "update papers --add more.csv": true, "import new more.csv": true, "generate papers new": true,
		"regen cl": true, "cp odd new": true, "mv odd new": true, "rm papers": true, "compact": true,
	} {
		dir.write("bgq.db", old)
		_, stderr, _ := dir.run("", strings.Fields(line)...)
		changed, notices := !bytes.Equal(dir.read("bgq.db"), old), strings.Count(stderr, "bgq.db was upgraded")
		if changed != upgrades || changed != (notices == 1) {
			t.Errorf("%s: changed is %v, with\n%s", line, changed, stderr)
		}
		dir.bgq("check")
	}
}
