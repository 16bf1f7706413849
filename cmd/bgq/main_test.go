package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kballard/go-shellquote"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats"
	"github.com/bgq/bgq/store/storetest"
)

var check = storetest.Check

// TestMain puts this binary on the PATH as bgq.
func TestMain(m *testing.M) {
	if filepath.Base(strings.TrimSuffix(os.Args[0], ".exe")) != "bgq" {
		// The race detector would otherwise pause for a second as each process ends.
		if errors.Join(os.Setenv("GORACE", "atexit_sleep_ms=0"), os.Unsetenv("BGQ_DB"), os.Setenv("BGQ_HISTORY", ""),
			flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "25")) != nil {
			os.Exit(2)
		}
	}
	testscript.Main(m, map[string]func(){"bgq": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exits CODE COMMAND... runs a command that must end with the code.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			if got := strconv.Itoa(exitCode(ts.Exec(args[1], args[2:]...))); got != args[0] {
				ts.Fatalf("the exit code is %s, want %s", got, args[0])
			}
		},
	}})
}

func exitCode(err error) int {
	if exit := new(exec.ExitError); errors.As(err, &exit) {
		return exit.ExitCode()
	} else if err != nil {
		return -2
	}
	return 0
}

// A folder is a temporary working directory for bgq, with bgq.db as its catalog.
type folder struct {
	t    testing.TB
	path string
}

func newFolder(t testing.TB) folder { return folder{t, t.TempDir()} }

// command returns a process that is killed if it hangs.
func (f folder) command(name string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	f.t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = f.path
	return cmd
}

func (f folder) try(stdin string, args ...string) (stdout, stderr string, code int) {
	var out, errs bytes.Buffer
	cmd := f.command("bgq", args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &out, &errs
	code = exitCode(cmd.Run())
	return out.String(), errs.String(), code
}

// bgq runs a command line, of words without spaces, that must succeed.
func (f folder) bgq(line string) string {
	f.t.Helper()
	stdout, stderr, code := f.try("", strings.Fields(line)...)
	if code != 0 {
		f.t.Fatalf("bgq %s: exit %d: %s", line, code, stderr)
	}
	return stdout
}

func (f folder) catalog() *store.Catalog { return store.Open(filepath.Join(f.path, "bgq.db"), 0) }

func (f folder) write(name string, data []byte) {
	check(f.t, os.WriteFile(filepath.Join(f.path, name), data, 0o600))
}

func (f folder) read(name string) []byte {
	data, err := os.ReadFile(filepath.Join(f.path, name))
	check(f.t, err)
	return data
}

func (f folder) writeGraph(name string, g *store.Graph) {
	var text bytes.Buffer
	check(f.t, formats.Write(context.Background(), &text, g, formats.WriteOptions{}))
	f.write(name, text.Bytes())
}

func TestEveryCommandsHelpHasAValidExample(t *testing.T) {
	s := newSession()
	for _, entry := range s.grammar {
		if help := newFolder(t).bgq(entry.name() + " --help"); !strings.Contains(help, "Example:") || !strings.Contains(entry.example, "bgq "+entry.name()) {
			t.Errorf("%s has no example:\n%s", entry.name(), help)
		}
		for example := range strings.Lines(entry.example) {
			if err := checkCommandLine(s, example); err != nil {
				t.Errorf("%s: %v", example, err)
			}
		}
		for _, flag := range entry.flags {
			if s.takesValue(flag.Names()[0]) != (valueOf(flag) != nil) {
				t.Errorf("--%s takes a value in one command and none in another", flag.Names()[0])
			}
		}
	}
}

// checkCommandLine checks the command, flags and arguments of a line that starts with bgq.
func checkCommandLine(s *session, text string) error {
	words, err := shellquote.Split(text)
	if err != nil || len(words) == 0 || words[0] != "bgq" {
		return err
	}
	if end := slices.IndexFunc(words, func(word string) bool { return slices.Contains([]string{"|", ">", "<", "&&", "#"}, word) }); end > 0 {
		words = words[:end]
	}
	line := s.split(words[1:])
	if line.command == "help" || line.has("help") || line.has("version") {
		return nil
	}
	entry, err := s.command(line.command)
	if err != nil {
		return fmt.Errorf("%q: %w", text, err)
	}
	return line.check(entry.command)
}
