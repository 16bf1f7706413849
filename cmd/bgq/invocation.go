package main

import (
	"context"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// An invocation is one run of a command.
type invocation struct {
	settings
	*session
	ctx     context.Context
	args    []string
	console *console.Console
	engine  *query.Engine
	catalog *store.Catalog
}

type invocationKey struct{}

type runFunc func(*invocation) error

// action makes the action of a command whose output is rows.
func action(run runFunc) cli.ActionFunc {
	return actionWithOwnFormat(func(c *invocation) error {
		if _, _, err := c.formatFor(""); err != nil {
			return err
		}
		return run(c)
	})
}

// actionWithOwnFormat leaves it to the command what the output's extension means.
func actionWithOwnFormat(run runFunc) cli.ActionFunc {
	return func(parsed *cli.Context) error {
		c := parsed.Context.Value(invocationKey{}).(*invocation)
		defer c.keepToBudget()()
		if err := memory.CheckProcess(); err != nil {
			return err
		}
		c.args = parsed.Args().Slice()
		c.engine = c.engineFor(c.engineSettings)
		c.catalog = c.engine.Catalog()
		c.console = console.New(c.quiet)
		defer c.console.Clear()
		c.ctx = store.WithObserver(parsed.Context, observer{c.console})
		if err := c.checkOutput(c.output); err != nil {
			return err
		}
		return run(c)
	}
}

func (s *session) engineFor(wanted engineSettings) *query.Engine {
	if s.engines[wanted] == nil {
		s.engines[wanted] = query.NewEngine(store.Open(wanted.db, wanted.wait), wanted.cache)
	}
	for other, engine := range s.engines {
		if other != wanted {
			engine.Catalog().Linger(false) // it may be on the same file
		}
	}
	return s.engines[wanted]
}
