package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

func TestEveryCommandsHelpHasAValidExample(t *testing.T) {
	t.Parallel()
	s := newSession()
	help, stderr, code := newWorkDir(t).run("help\nhelp "+strings.Join(s.commandNames(), "\nhelp "), "shell")
	if code != 0 {
		t.Fatal(stderr)
	}
	for _, command := range s.declared.Commands {
		if !strings.Contains(command.UsageText, "bgq "+command.Name) {
			t.Errorf("%s has no example", command.Name)
		}
		for _, want := range []string{
			fmt.Sprintf("\n  %-12s%s\n", command.Name, command.Usage),
			"Example:\n  " + strings.ReplaceAll(command.UsageText, "\n", "\n  ") + "\n\nFlags",
		} {
			if !strings.Contains(help, want) {
				t.Errorf("the help lacks %q", want)
			}
		}
		for example := range strings.SplitSeq(command.UsageText, "\n") {
			if err := checkCommandLine(s, example); err != nil {
				t.Errorf("%s: %v", example, err)
			}
		}
	}
}

func TestAFlagTakesAValueInEveryCommandOrInNone(t *testing.T) {
	s := newSession()
	for _, flag := range s.flagsOf(s.declared.Commands...) {
		if s.takesValue[flag.Names()[0]] != (valueOf(flag) != nil) {
			t.Errorf("--%s takes a value in one command and none in another", flag.Names()[0])
		}
	}
}

// checkCommandLine parses a line that starts with bgq, and runs nothing.
func checkCommandLine(s *session, text string) error {
	words, err := splitWords(text)
	if err != nil || len(words) == 0 || words[0] != "bgq" {
		return err
	}
	end := slices.IndexFunc(words, func(word string) bool { return slices.Contains([]string{"|", ">", "<", "&&", "#"}, word) })
	if end > 0 {
		words = words[:end]
	}
	line := s.split(words[1:])
	if line.command == "help" || line.has("help", "version") {
		return nil
	}
	app, err := s.appFor(line, new(settings))
	if err != nil {
		return err
	}
	app.Commands[0].Action = func(*cli.Context) error { return nil }
	return app.Run(line.reordered())
}
