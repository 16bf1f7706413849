package main

import (
	"context"
	"embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/store"
)

// The scripts call bgq with completeWord and the words up to the cursor. It prints
// the candidates a line each, or filesWord alone if the shell should offer files.
const (
	completeWord = "__complete"
	filesWord    = ":files"
)

//go:embed completion
var completionScripts embed.FS

var shells = []string{"bash", "zsh", "fish"}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		ArgsUsage: "SHELL",
		Usage:     "Print the completion script for bash, zsh or fish",
		UsageText: "source <(bgq completion bash)\nsource <(bgq completion zsh)\nbgq completion fish | source",
		Action:    action(runCompletion),
	}
}

func runCompletion(c *invocation) error {
	shell, err := choiceParser("shell", shells)(c.args[0])
	if err != nil {
		return usageError{err}
	}
	script, err := completionScripts.ReadFile("completion/bgq." + shell)
	if err != nil {
		return err
	}
	return c.writeTo(c.output, func(w io.Writer) error {
		_, err := w.Write(script)
		return err
	})
}

func (s *session) printCompletions(ctx context.Context, defaults settings, words []string) error {
	if len(words) == 0 {
		words = []string{""}
	}
	candidates, files := s.complete(ctx, defaults, words[:len(words)-1], words[len(words)-1])
	if files {
		candidates = []string{filesWord}
	}
	for _, candidate := range candidates {
		if _, err := fmt.Println(candidate); err != nil {
			return err
		}
	}
	return nil
}

// complete returns what may follow some words and starts with a prefix, or says
// that a file may.
func (s *session) complete(ctx context.Context, defaults settings, words []string, prefix string) (candidates []string, files bool) {
	line := s.split(words)
	command, flags := s.declared.Command(line.command), s.flagsOf()
	if command != nil {
		flags = s.flagsOf(command)
	}
	db := defaults.db
	for _, given := range line.flags {
		if given.name == "db" {
			db = given.value
		}
	}
	switch {
	case line.lacksValue:
		flag := findFlag(flags, line.flags[len(line.flags)-1].name)
		if flag != nil {
			candidates = valueOf(flag).choices
			files = strings.Contains(flag.String(), " FILE") || strings.Contains(flag.String(), " PATH")
		}
	case strings.HasPrefix(prefix, "-") && !slices.Contains(words, "--"):
		candidates = append(flagWords(flags), "--help")
	case line.command == "" || line.command == "help":
		candidates = append(s.commandNames(), "help")
	case command != nil:
		parameters := strings.Fields(command.ArgsUsage)
		if len(line.args) >= len(parameters) && !strings.Contains(command.ArgsUsage, "...") {
			return nil, false
		}
		switch strings.Trim(parameters[min(len(line.args), len(parameters)-1)], "[].") {
		case "FILE":
			files = true
		case "SHELL":
			candidates = shells
		default:
			candidates = graphNames(ctx, db)
		}
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(word string) bool { return !strings.HasPrefix(word, prefix) }), files
}

// graphNames gives up quickly and quietly: someone is typing.
func graphNames(ctx context.Context, db string) (names []string) {
	infos, _ := store.Open(db, 200*time.Millisecond).List(store.WithObserver(ctx, nil))
	for _, info := range infos {
		names = append(names, info.Name)
	}
	return names
}
