//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/bgq/bgq/store/storetest"
)

func startOnTerminal(t testing.TB, cmd *exec.Cmd, term string) *os.File {
	cmd.Env = append(os.Environ(), "TERM="+term)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 40, Cols: 120})
	check(t, err)
	t.Cleanup(func() { _ = terminal.Close() })
	return terminal
}

// onTerminal returns what a line of sh shows on a terminal that has no progress bars.
func (dir workDir) onTerminal(line string) string {
	cmd := dir.command("sh", "-c", line)
	// Reading ends with an error once the process has gone, and a failure shows in the text.
	screen, _ := io.ReadAll(startOnTerminal(dir.t, cmd, "dumb"))
	_ = cmd.Wait()
	return strings.ReplaceAll(string(screen), "\r\n", "\n")
}

func TestControlCharactersNeverReachATerminal(t *testing.T) {
	t.Parallel()
	dir := newWorkDir(t)
	dir.write("g.csv", []byte("left,right\nred\x1b[31m\u009b,x\nb,x\n"))
	dir.bgq("import g g.csv")
	for _, line := range []string{"nodes g", "nodes g --format tsv", "nodes g --format json", "export g", "nodes g --left red[31mX", "similar g --left b"} {
		screen := dir.onTerminal("set -f; bgq " + line)
		if strings.ContainsAny(screen, "\x1b\u009b") || !strings.Contains(screen, "[31m\\u009b") {
			t.Errorf("%s shows %q", line, screen)
		}
	}
	piped := dir.bgq("export g")
	if !strings.Contains(piped, "red\x1b[31m") {
		t.Errorf("a pipe got %q", piped)
	}
}

func TestThePromptCompletesRecallsAndKeepsNoLock(t *testing.T) {
	t.Parallel()
	dir := newWorkDir(t)
	dir.writeGraph("g.tsv", storetest.Complete(3, 3))
	dir.bgq("import papers g.tsv")
	cmd := dir.command("bgq", "shell")
	terminal := startOnTerminal(t, cmd, "xterm")
	screen := bufio.NewReader(terminal)
	await := func(words string) {
		for seen := ""; !strings.HasSuffix(seen, words); {
			r, _, err := screen.ReadRune()
			if err != nil {
				t.Fatalf("waiting for %q: %v after %q", words, err, seen)
			}
			seen += string(r)
		}
	}
	typeAndAwait := func(typed, answer string) {
		await("bgq> ")
		_, err := terminal.WriteString(typed)
		check(t, err)
		await(answer)
	}
	typeAndAwait("sta\tpa\t\r", "butterflies    9")
	dir.writeGraph("g.tsv", storetest.Complete(4, 4))
	dir.bgq("import papers g.tsv --replace --wait 0")
	typeAndAwait("\x1b[A\r", "butterflies    36")
	typeAndAwait("nonsense\r", "no command named")
	typeAndAwait("trials papers --count 10000000\r", "trials of")
	_, err := terminal.WriteString("\x03")
	check(t, err)
	await("interrupted")
	typeAndAwait("exit\r", "\n")
	check(t, cmd.Wait())
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	t.Parallel()
	dir := newWorkDir(t)
	dir.writeGraph("g.tsv", storetest.Complete(30_000, 1))
	dir.bgq("import g g.tsv")
	for _, line := range []string{"project g --side left", "export g", "edges g"} {
		out, err := dir.command("sh", "-c", "{ bgq "+line+"; echo exit $? >&2; } | head -n 1 >/dev/null").CombinedOutput()
		if string(out) != "exit 0\n" || err != nil {
			t.Errorf("%s: %q, %v", line, out, err)
		}
	}
}
