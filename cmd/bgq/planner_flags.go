package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/bgq/bgq/query"
)

// plannerFlags steer the planner.
type plannerFlags struct {
	method           query.Method
	recount, explain bool
	work             query.Explanation
}

func (p *plannerFlags) flags() []cli.Flag {
	engine := choiceFlag(&p.method, "engine", "count with `ENGINE`: %s; a named one ignores saved counts", query.Auto, query.Bitmap, query.Sweep)
	return append([]cli.Flag{engine}, p.recountFlags()...)
}

// recountFlags suit a command that has no engine to choose.
func (p *plannerFlags) recountFlags() []cli.Flag {
	p.method = query.Auto
	return []cli.Flag{
		switchFlag(&p.recount, "recount", "compute afresh for the whole graph, and save that"),
		switchFlag(&p.explain, "explain", "say on standard error how the answer was found"),
	}
}

func (p *plannerFlags) options() []query.Option {
	options := []query.Option{query.Using(p.method), query.Explain(&p.work)}
	if p.recount {
		options = append(options, query.Recount())
	}
	return options
}

// withExplanation adds the explanation to a command, after it has succeeded.
func (p *plannerFlags) withExplanation(run runFunc) runFunc {
	return func(c *invocation) error {
		err := run(c)
		if p.explain && err == nil {
			w := p.work
			c.console.Say(fmt.Sprintf("engine=%s edges_loaded=%d bitmaps_read=%d intersections=%d cache_hits=%d cache_bytes=%d seconds=%.6f",
				w.Method, w.EdgesLoaded, w.BitmapsRead, w.Intersections, w.CacheHits, w.CacheBytes, w.Elapsed.Seconds()))
		}
		return err
	}
}
