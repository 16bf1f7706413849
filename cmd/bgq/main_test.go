package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

var check = storetest.Check

// TestMain puts this binary on the PATH as bgq.
func TestMain(m *testing.M) {
	if filepath.Base(strings.TrimSuffix(os.Args[0], ".exe")) != "bgq" {
		checks := "10"
		if os.Getenv("BGQ_LONG") != "" { // storetest.Long needs the flags to have been parsed
			checks = "25"
		}
		// The race detector would otherwise pause for a second as each process ends.
		if errors.Join(os.Setenv("GORACE", "atexit_sleep_ms=0"), os.Unsetenv("BGQ_DB"), os.Setenv("BGQ_HISTORY", ""),
			flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", checks)) != nil {
			os.Exit(2)
		}
	}
	testscript.Main(m, map[string]func(){"bgq": main})
}

func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{Dir: "testdata/script", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exits CODE COMMAND... runs a command that must end with the code.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			got := strconv.Itoa(exitCode(ts.Exec(args[1], args[2:]...)))
			if got != args[0] {
				ts.Fatalf("the exit code is %s, want %s", got, args[0])
			}
		},
	}})
}

// exitCode is -1 for a process that was killed, and -2 for one that did not start.
func exitCode(err error) int {
	var exitErr *exec.ExitError
	if errors.As(err, &exitErr) {
		return exitErr.ExitCode()
	} else if err != nil {
		return -2
	}
	return 0
}

// A workDir is a temporary working directory for bgq, with bgq.db as its catalog.
type workDir struct {
	t    testing.TB
	path string
}

func newWorkDir(t testing.TB) workDir { return workDir{t, t.TempDir()} }

// command returns a process that is killed if it hangs.
func (dir workDir) command(name string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	dir.t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = dir.path
	return cmd
}

func (dir workDir) run(stdin string, args ...string) (stdout, stderr string, code int) {
	var out, errs bytes.Buffer
	cmd := dir.command("bgq", args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &out, &errs
	code = exitCode(cmd.Run())
	return out.String(), errs.String(), code
}

// bgq runs a command line, of words without spaces, that must succeed.
func (dir workDir) bgq(line string) string {
	dir.t.Helper()
	stdout, stderr, code := dir.run("", strings.Fields(line)...)
	if code != 0 {
		dir.t.Fatalf("bgq %s: exit %d: %s", line, code, stderr)
	}
	return stdout
}

// catalog waits for locks, since a process that another test is starting shares
// this one's open files for a moment.
func (dir workDir) catalog() *store.Catalog {
	return store.Open(filepath.Join(dir.path, "bgq.db"), time.Minute)
}

func (dir workDir) write(name string, data []byte) {
	check(dir.t, os.WriteFile(filepath.Join(dir.path, name), data, 0o600))
}

func (dir workDir) read(name string) []byte {
	data, err := os.ReadFile(filepath.Join(dir.path, name))
	check(dir.t, err)
	return data
}

func (dir workDir) writeGraph(name string, g *store.Graph) {
	var text bytes.Buffer
	check(dir.t, formats.Write(context.Background(), &text, g, formats.WriteOptions{}))
	dir.write(name, text.Bytes())
}
