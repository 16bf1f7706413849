package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A command is one verb of bgq. Its constructor binds its flags to fresh variables.
type command struct {
	// usage is the name and arguments. An argument in brackets is optional, one with
	// dots repeats, and completion offers files for FILE and graphs for NAME, SOURCE,
	// A and B.
	usage   string
	aliases []string
	summary string
	details string
	example string
	flags   []cli.Flag
	// ownFormat says that the output is not rows, so its extension means something else.
	ownFormat bool
	run       func(*call) error
}

func (c *command) name() string {
	name, _, _ := strings.Cut(c.usage, " ")
	return name
}

func (c *command) parameters() []string { return strings.Fields(c.usage)[1:] }

type commandGroup struct {
	title    string
	commands []func() *command
}

func commandGroups() []commandGroup {
	return []commandGroup{
		{"Catalog", []func() *command{importCommand, exportCommand, lsCommand, infoCommand, cpCommand, mvCommand, rmCommand,
			updateCommand, checkCommand, compactCommand, backupCommand}},
		{"Measures", []func() *command{statsCommand, edgesCommand, nodesCommand, degreesCommand, similarCommand, projectCommand,
			compareCommand, subgraphCommand}},
		{"Models", []func() *command{generateCommand, profileCommand, regenCommand, trialsCommand, studyCommand}},
		{"Pictures", []func() *command{plotCommand, reportCommand}},
		{"Tools", []func() *command{shellCommand, completionCommand}},
	}
}

// A session is what lasts from one command of a shell to the next.
type session struct {
	interrupter
	// grammar holds one of each command, to look at and never to run.
	grammar []grammarEntry
	engines map[engineSettings]*query.Engine
	inShell bool
}

type grammarEntry struct {
	*command
	make func() *command
}

func newSession() *session {
	s := &session{engines: map[engineSettings]*query.Engine{}}
	common := new(settings).flags()
	for _, group := range commandGroups() {
		for _, construct := range group.commands {
			entry := grammarEntry{construct(), construct}
			entry.flags = append(entry.flags, common...)
			s.grammar = append(s.grammar, entry)
		}
	}
	return s
}

func (s *session) commandNames() (names []string) {
	for _, entry := range s.grammar {
		names = append(names, entry.name())
	}
	return names
}

func (s *session) command(name string) (grammarEntry, error) {
	for _, entry := range s.grammar {
		if entry.name() == name || slices.Contains(entry.aliases, name) {
			return entry, nil
		}
	}
	return grammarEntry{}, usagef("%w (bgq help lists them)", store.NotFound("command", name, slices.Values(s.commandNames())))
}

// A call is one run of a command.
type call struct {
	settings
	*session
	ctx     context.Context
	args    []string
	console *console.Console
	engine  *query.Engine
	catalog *store.Catalog
}

// run runs one command line.
func (s *session) run(ctx context.Context, defaults settings, words []string) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, which is a fault of bgq's: %v", cause)
		}
	}()
	if len(words) > 0 && words[0] == completeWord {
		return s.printCompletions(ctx, defaults, words[1:])
	}
	line := s.split(words)
	switch {
	case line.has("version") || line.has("v"):
		return printVersion()
	case line.has("help") || line.has("h") || line.command == "help":
		return s.help(line)
	case line.command == "":
		if err := line.checkFlags(s.allFlags(), "bgq"); err != nil {
			return err
		}
		return usagef("name a command; bgq help lists them")
	}
	entry, err := s.command(line.command)
	if err == nil {
		err = line.check(entry.command)
	}
	if err != nil {
		return err
	}
	c, cmd := &call{settings: defaults, session: s, args: line.args}, entry.make()
	app := &cli.App{
		Name: "bgq", HideHelp: true, HideVersion: true, Writer: os.Stderr, ExitErrHandler: func(*cli.Context, error) {},
		Flags: line.given(append(cmd.flags, c.flags()...)),
		OnUsageError: func(_ *cli.Context, err error, _ bool) error {
			return usageError{errors.New(strings.NewReplacer("for flag -", "for --", "for -", "for --").Replace(err.Error()))}
		},
		Action: func(*cli.Context) error { return c.start(ctx, cmd) },
	}
	return app.RunContext(ctx, line.flagWords())
}

func (c *call) start(ctx context.Context, cmd *command) error {
	if c.threads > 0 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(c.threads))
	}
	if c.engine = c.engines[c.engineSettings]; c.engine == nil {
		c.engine = query.NewEngine(store.Open(c.db, c.wait), c.cache)
		c.engines[c.engineSettings] = c.engine
	}
	for _, other := range c.engines {
		if other != c.engine {
			other.Catalog().Linger(false) // it may be on the same file
		}
	}
	c.catalog, c.console = c.engine.Catalog(), console.New(c.quiet)
	defer c.console.Clear()
	c.ctx = store.WithObserver(ctx, observer{c.console})
	if err := c.checkOutput(c.output); err != nil {
		return err
	}
	if _, _, err := c.formatFor(""); err != nil && !cmd.ownFormat {
		return err
	}
	return cmd.run(c)
}

func printVersion() error {
	_, err := fmt.Println("bgq", version())
	return err
}

// version is the module's version or commit, as the Go tool recorded it.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(unknown)"
	}
	return fmt.Sprintf("%s %s %s/%s", info.Main.Version, info.GoVersion, runtime.GOOS, runtime.GOARCH)
}
