package gen

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/gen/internal/regen"
	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A TrialTable sets the measures of a source beside those of many random graphs.
type TrialTable struct {
	Edges, Caterpillars, Butterflies Spread[uint64]
	Metamorphosis                    Spread[float64]
}

// maxTrials keeps the trials' measures within a few hundred megabytes.
const maxTrials = 10_000_000

// Trials draws count graphs for the profile of a source, in memory and in
// parallel, and counts each. Their seeds are derived from that of the options.
// It refuses a scale other than 1, at which they could not be set beside the source.
// A summary has no communities, so Planted needs TrialsOf.
func Trials(ctx context.Context, source *query.Summary, count int, options Options) (*TrialTable, error) {
	generator, err := trialGenerator(count, options)
	if err != nil {
		return nil, err
	}
	p, err := profile.Of(source)
	if err != nil {
		return nil, err
	}
	trials, err := runTrials(ctx, generator, p, count, func(ctx context.Context, _ int, g *store.Graph) (query.Stats, error) {
		counts, err := query.Count(ctx, g)
		if err != nil {
			return query.Stats{}, err
		}
		return counts.Summary().Stats, nil
	})
	if err != nil {
		return nil, err
	}
	return &TrialTable{
		Edges:         spreadOfStats(source.Stats, trials, func(s query.Stats) uint64 { return uint64(s.Edges) }),
		Caterpillars:  spreadOfStats(source.Stats, trials, func(s query.Stats) uint64 { return s.Caterpillars }),
		Butterflies:   spreadOfStats(source.Stats, trials, func(s query.Stats) uint64 { return s.Butterflies }),
		Metamorphosis: spreadOfStats(source.Stats, trials, query.Stats.Metamorphosis),
	}, nil
}

// TrialsOf is Trials for a stored source and any numbers among query.GraphColumns. It returns
// a spread for each column, with the source's value as in Engine.GraphRows and the queryOptions.
// Trials in which a column has no value are left out of its spread, with a notice.
func TrialsOf(ctx context.Context, engine *query.Engine, source string, columns []query.Column[query.GraphRow],
	count int, options Options, queryOptions ...query.Option) ([]Spread[float64], error) {
	generator, err := trialGenerator(count, options)
	if err != nil {
		return nil, err
	}
	for _, c := range columns {
		if c.Count == nil && c.Real == nil {
			return nil, fmt.Errorf("%w: the column %s is not a number", ErrOption, c.Name)
		}
	}
	info, err := engine.Catalog().Info(ctx, source)
	if err == nil { // before the source is counted
		_, err = reserveTrial(generator, info.Nodes[store.Left]+info.Nodes[store.Right], info.Edges)
	}
	if err != nil {
		return nil, err
	}
	var p *profile.Profile
	var rows []query.GraphRow
	err = engine.Catalog().Retry(ctx, func(ctx context.Context) (err error) {
		p, info, err = regen.ReadProfile(ctx, engine, source, generator.NeedsCommunities(), queryOptions...)
		if err == nil {
			rows, err = engine.GraphRows(ctx, []string{source}, columns, queryOptions...)
		}
		if err == nil && rows[0].Info().Version != info.Version {
			return store.ErrConflict
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	trials, err := runTrials(ctx, generator, p, count, func(ctx context.Context, trial int, g *store.Graph) ([]float64, error) {
		// With one seed for all, the luck of one search could pass for a difference from the source.
		row, err := query.Measure(ctx, g, columns, append(slices.Clip(queryOptions), query.Seed(uint64(trial)))...)
		if err != nil {
			return nil, err
		}
		return valuesOf(row, columns), nil
	})
	if err != nil {
		return nil, err
	}
	spreads := make([]Spread[float64], len(columns))
	for i, value := range valuesOf(rows[0], columns) {
		var values []float64
		for _, trial := range trials {
			if !math.IsNaN(trial[i]) {
				values = append(values, trial[i])
			}
		}
		if len(values) < count {
			message.Noticef(ctx, "%s has no value in %d of the trials, which are left out", columns[i].Name, count-len(values))
		}
		spreads[i] = spreadOfReals(value, values)
	}
	return spreads, nil
}

func valuesOf(row query.GraphRow, columns []query.Column[query.GraphRow]) []float64 {
	values := make([]float64, len(columns))
	for i, c := range columns {
		if c.Count != nil {
			values[i] = float64(c.Count(row))
		} else {
			values[i] = c.Real(row)
		}
	}
	return values
}

func trialGenerator(count int, options Options) (model.Generator, error) {
	generator, err := options.generator()
	switch {
	case err != nil:
	case generator.Scale != 1:
		err = fmt.Errorf("%w: trials are compared with the source, so their scale must be 1, not %v", ErrOption, generator.Scale)
	case count < 1 || count > maxTrials:
		err = fmt.Errorf("%w: the number of trials must be from 1 to %d, not %d", ErrOption, maxTrials, count)
	}
	return generator, err
}

// reserveTrial returns the bytes that one trial takes. They must fit in memory, as temporary
// files would pile up until the last trial.
func reserveTrial(generator model.Generator, nodes, edges int) (int64, error) {
	counting := memory.Cost{Edge: 8} // beyond the drawing's memory, which it reuses
	bytes := generator.Cost().Plus(counting).Bytes(int64(nodes), int64(edges))
	return bytes, memory.Reserve(bytes, 0)
}

func runTrials[Value any](ctx context.Context, generator model.Generator, p *profile.Profile, count int,
	measure func(ctx context.Context, trial int, g *store.Graph) (Value, error)) ([]Value, error) {
	p, err := generator.Scaled(ctx, p)
	if err != nil {
		return nil, err
	}
	bytes, err := reserveTrial(generator, p.Classes[store.Left].Nodes()+p.Classes[store.Right].Nodes(), p.Edges())
	if err != nil {
		return nil, err
	}
	nodes, trials := nodeset.Numbered(p.Classes, [2]string{}), make([]Value, count)
	group, quiet := errgroup.WithContext(store.WithObserver(ctx, nil))
	// A large graph keeps every thread busy by itself, so few of those run at once.
	sharedBytes := min(1<<30, memory.Limit()/4)
	atOnce := min(runtime.GOMAXPROCS(0), 1+int(sharedBytes/(1+bytes)))
	group.SetLimit(atOnce)
	var done atomic.Int64
	start := time.Now()
	for i := 0; i < count && quiet.Err() == nil; i++ {
		group.Go(func() error {
			g, _, err := generator.Trial(i).Draw(quiet, p, nodes)
			if err == nil {
				trials[i], err = measure(quiet, i, g)
			}
			if err != nil {
				return err
			}
			if i == 0 {
				estimate.Notice(ctx, "the other trials", time.Since(start).Seconds()*float64((count-1)/atOnce))
			}
			store.ObserverFrom(ctx).Progress("trials", done.Add(1), int64(count))
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return trials, ctx.Err()
}
