package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"
	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/cmd/bgq/internal/outfile"
	"github.com/bgq/bgq/internal/tempfile"
	"github.com/bgq/bgq/store"
)

func shellCommand() *cli.Command {
	return &cli.Command{
		Name:  "shell",
		Usage: "Run many commands on one warm cache",
		Description: "It reads a command a line, without the leading bgq and quoted as in sh, from a pipe\n" +
			"or a prompt. Its own flags are each line's defaults. It goes on after an error, and\n" +
			"from a pipe exits 1 if any line failed. exit or Ctrl-D ends it.",
		UsageText: "printf 'nodes papers --left a17\\nnodes papers --left a18\\n' | bgq shell --format jsonl",
		Action:    action(runShell),
	}
}

func runShell(c *invocation) error {
	if c.inShell {
		return usagef("this is already a shell")
	}
	if !isStandardStream(c.output) {
		return usagef("give --output on the lines that need it, or redirect the shell's output")
	}
	c.inShell = true
	c.shellFormat, c.format = c.format, ""
	if console.IsTerminal(os.Stdin) && console.IsTerminal(os.Stdout) {
		return c.runPrompt()
	}
	return c.runScript()
}

var errExit = errors.New("exit")

// runLine runs one line of a shell.
func (c *invocation) runLine(ctx context.Context, line string) error {
	line = strings.TrimSpace(strings.TrimPrefix(line, "\uFEFF"))
	if line == "" || line[0] == '#' {
		return nil
	}
	words, err := splitWords(line)
	if err != nil {
		return err
	}
	if len(words) > 1 && words[0] == "bgq" {
		words = words[1:]
	}
	if len(words) == 1 && (words[0] == "exit" || words[0] == "quit") {
		return errExit
	}
	return c.run(ctx, c.settings, words)
}

const maxShellLine = 16 << 20

// A scriptInput is standard input. The lines that one read brings may share a lock
// on the catalog, but none lasts into the wait for more.
type scriptInput struct{ catalog *store.Catalog }

func (s scriptInput) Read(p []byte) (int, error) {
	s.catalog.Linger(false)
	defer s.catalog.Linger(true)
	return os.Stdin.Read(p)
}

func (c *invocation) runScript() (failure error) {
	lines := bufio.NewScanner(scriptInput{c.catalog})
	lines.Buffer(make([]byte, 64<<10), maxShellLine)
	defer c.catalog.Linger(false)
	for number := 1; lines.Scan(); number++ {
		err := c.runLine(c.ctx, lines.Text())
		switch {
		case c.ctx.Err() != nil:
			return c.ctx.Err()
		case errors.Is(err, errExit), isClosedPipe(err):
			return failure
		case err != nil:
			showError(fmt.Sprintf("line %d: ", number), err)
			failure = errAlreadyShown
		}
		tempfile.UnmapAll() // only now, as the error may quote a label from one
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("a line is longer than the limit of %d bytes", maxShellLine)
	}
	return cmp.Or(lines.Err(), failure)
}

func (c *invocation) runPrompt() error {
	var history strings.Builder
	path := historyPath()
	saved, _ := os.ReadFile(path) // there may be none yet
	history.Write(saved)
	c.console.Notice("type a command, help, or exit; Tab completes")
	for c.ctx.Err() == nil {
		line, err := c.readLine(&history)
		if errors.Is(err, io.EOF) {
			fmt.Println()
			return nil
		} else if err != nil && !errors.Is(err, liner.ErrPromptAborted) {
			return err
		}
		// The history is a convenience, so failing to keep it is no error.
		if path != "" && os.MkdirAll(filepath.Dir(path), 0o700) == nil {
			_ = outfile.Write(path, func(w io.Writer) error {
				_, err := io.WriteString(w, history.String())
				return err
			})
		}
		ctx, cancel := context.WithCancel(c.ctx)
		c.cancelLine.Store(&cancel)
		err = c.runLine(ctx, line)
		c.cancelLine.Store(nil)
		cancel()
		if errors.Is(err, errExit) {
			return nil
		}
		showError("", err)
		tempfile.UnmapAll()
	}
	return c.ctx.Err()
}

// readLine has the terminal only while it asks, so that commands find it as usual.
func (c *invocation) readLine(history *strings.Builder) (string, error) {
	editor := liner.NewLiner()
	defer editor.Close()
	editor.SetCtrlCAborts(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	editor.SetWordCompleter(c.completeLine)
	_, _ = editor.ReadHistory(strings.NewReader(history.String()))
	line, err := editor.Prompt("bgq> ")
	if strings.TrimSpace(line) != "" {
		editor.AppendHistory(line)
		history.Reset()
		_, _ = editor.WriteHistory(history)
	}
	return line, err
}

// completeLine completes the word before the cursor.
func (c *invocation) completeLine(line string, cursor int) (head string, completions []string, tail string) {
	head, tail = string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	start := strings.LastIndexByte(head, ' ') + 1
	words, err := splitWords(head[:start])
	if err != nil {
		return head, nil, tail
	}
	candidates, files := c.complete(c.ctx, c.settings, words, head[start:])
	if files {
		candidates, _ = filepath.Glob(head[start:] + "*")
	}
	for _, candidate := range candidates {
		word := escapeWord(console.Escape(candidate, ""))
		info, err := os.Stat(candidate)
		if files && err == nil && info.IsDir() {
			completions = append(completions, word+string(os.PathSeparator))
		} else {
			completions = append(completions, word+" ")
		}
	}
	return head[:start], completions, tail
}

// historyPath returns "" if there is no place for the history.
func historyPath() string {
	if path, ok := os.LookupEnv("BGQ_HISTORY"); ok {
		return path
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "bgq", "history")
}
