package main

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A constructor declares a command, and binds its flags to fresh variables. UsageText
// holds examples. In ArgsUsage, an argument in brackets is optional, one with dots
// repeats, and completion offers files for FILE and graphs for NAME, SOURCE, A and B.
type constructor func() *cli.Command

// commandGroups lists the commands by category.
func commandGroups() map[string][]constructor {
	return map[string][]constructor{
		"Catalog": {importCommand, exportCommand, lsCommand, infoCommand, cpCommand, mvCommand, rmCommand,
			updateCommand, checkCommand, compactCommand, backupCommand},
		"Measures": {statsCommand, edgesCommand, nodesCommand, degreesCommand, similarCommand, projectCommand,
			compareCommand, communitiesCommand, subgraphCommand, columnsCommand},
		"Models":   {generateCommand, profileCommand, regenCommand, trialsCommand, studyCommand},
		"Pictures": {plotCommand, reportCommand},
		"Tools":    {shellCommand, completionCommand},
	}
}

// A session is what lasts from one command of a shell to the next.
type session struct {
	// declared has every command, for help and completion. It is never run.
	declared     *cli.App
	constructors map[string]constructor // by command
	// takesValue has every name of every flag. One takes a value in all commands or in none.
	takesValue map[string]bool

	engines    map[engineSettings]*query.Engine
	inShell    bool
	cancelLine atomic.Pointer[context.CancelFunc] // while a line typed at the prompt runs
}

func newSession() *session {
	s := &session{
		declared:     &cli.App{Name: "bgq", HideHelp: true, Flags: new(settings).flags()},
		constructors: map[string]constructor{},
		takesValue:   map[string]bool{},
		engines:      map[engineSettings]*query.Engine{},
	}
	groups := commandGroups()
	for _, category := range slices.Sorted(maps.Keys(groups)) {
		for _, construct := range groups[category] {
			command := construct()
			command.Category = category
			s.declared.Commands = append(s.declared.Commands, command)
			s.constructors[command.Name] = construct
		}
	}
	for _, flag := range s.flagsOf(s.declared.Commands...) {
		for _, name := range flag.Names() {
			s.takesValue[name] = valueOf(flag) != nil
		}
	}
	return s
}

// flagsOf returns the flags of some commands, and then those of every command.
func (s *session) flagsOf(commands ...*cli.Command) (flags []cli.Flag) {
	for _, command := range commands {
		flags = append(flags, command.Flags...)
	}
	return append(flags, s.declared.Flags...)
}

func (s *session) commandNames() (names []string) {
	for _, command := range s.declared.Commands {
		names = append(names, command.Name)
	}
	return names
}

func (s *session) findCommand(name string) (*cli.Command, error) {
	command := s.declared.Command(name)
	if command == nil {
		return nil, usagef("%w (bgq help lists them)", store.NotFound("command", name, slices.Values(s.commandNames())))
	}
	return command, nil
}

// run runs one command line.
func (s *session) run(ctx context.Context, defaults settings, words []string) (err error) {
	defer func() {
		cause := recover()
		if cause != nil {
			err = fmt.Errorf("internal error, which is a fault of bgq's: %v", cause)
		}
	}()
	if len(words) > 0 && words[0] == completeWord {
		return s.printCompletions(ctx, defaults, words[1:])
	}
	line := s.split(words)
	switch {
	case line.has("version", "v"):
		return printVersion()
	case line.has("help", "h") || line.command == "help":
		return s.printHelp(line)
	case line.command == "":
		return s.noCommandError(line)
	}
	c := &invocation{settings: defaults, session: s}
	app, err := s.appFor(line, &c.settings)
	if err != nil {
		return err
	}
	return app.RunContext(context.WithValue(ctx, invocationKey{}, c), line.reordered())
}

// appFor returns an app with only the command and the flags that a line names.
// Setting up the others would take urfave/cli longer than a query in the shell takes.
func (s *session) appFor(line commandLine, common *settings) (*cli.App, error) {
	declared, err := s.findCommand(line.command)
	if err != nil {
		return nil, err
	}
	command := s.constructors[declared.Name]()
	command.Flags = slices.DeleteFunc(append(command.Flags, common.flags()...), func(flag cli.Flag) bool {
		name, aliases := namesOf(flag)
		return !line.has(name) && !line.has(aliases...)
	})
	command.HideHelp = true // or an argument named h or help would ask for help
	command.Before = checkArguments
	command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return s.flagError(declared, err) }
	return &cli.App{
		Name:           "bgq",
		Commands:       []*cli.Command{command},
		HideHelp:       true,
		Compiled:       time.Now(),                   // or each line would look up the program's file
		ExitErrHandler: func(*cli.Context, error) {}, // exitCodeFor decides
	}, nil
}
