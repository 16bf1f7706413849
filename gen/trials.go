package gen

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A TrialTable sets the measures of a source beside those of many random graphs.
type TrialTable struct {
	Edges, Caterpillars, Butterflies Spread[uint64]
	Metamorphosis                    Spread[float64]
}

// A Spread says how one measure varies over the trials, and how unusual the
// source is among them.
type Spread[T uint64 | float64] struct {
	Source, Min, Max T
	Mean             float64
	SD               float64 // of the sample; NaN for a single trial
	Z                float64 // (Source - Mean) / SD; NaN if the trials do not vary
	// P is the empirical two-sided p-value, which is never 0: with k of n trials
	// at or beyond the source on its rarer side, min(1, 2(k+1)/(n+1)).
	P float64
}

// maxTrials keeps the trials' measures within a few hundred megabytes.
const maxTrials = 10_000_000

// Trials draws count graphs for the profile of a source, in memory and in
// parallel, and counts each. Their seeds are derived from that of the options.
// It refuses a scale other than 1, at which they could not be set beside the source.
func Trials(ctx context.Context, source *query.Summary, count int, options Options) (*TrialTable, error) {
	generator, err := options.generator()
	if err != nil {
		return nil, err
	}
	if generator.Scale != 1 {
		return nil, fmt.Errorf("%w: trials are compared with the source, so their scale must be 1, not %v", ErrOption, generator.Scale)
	}
	if count < 1 || count > maxTrials {
		return nil, fmt.Errorf("%w: the number of trials must be from 1 to %d, not %d", ErrOption, maxTrials, count)
	}
	p, err := profile.Of(source)
	if err != nil {
		return nil, err
	}
	p, err = generator.Scaled(ctx, p)
	if err != nil {
		return nil, err
	}
	trials, err := runTrials(ctx, generator, p, count)
	if err != nil {
		return nil, err
	}
	return &TrialTable{
		Edges:         spreadOf(source.Stats, trials, func(s query.Stats) uint64 { return uint64(s.Edges) }),
		Caterpillars:  spreadOf(source.Stats, trials, func(s query.Stats) uint64 { return s.Caterpillars }),
		Butterflies:   spreadOf(source.Stats, trials, func(s query.Stats) uint64 { return s.Butterflies }),
		Metamorphosis: spreadOf(source.Stats, trials, query.Stats.Metamorphosis),
	}, nil
}

func runTrials(ctx context.Context, generator model.Generator, p *profile.Profile, count int) ([]query.Stats, error) {
	observer := store.ObserverFrom(ctx)
	nodes, trials := nodeset.Numbered(p.Classes, [2]string{}), make([]query.Stats, count)
	group, quiet := errgroup.WithContext(store.WithObserver(ctx, nil))
	// A large graph keeps every thread busy by itself, so few of those run at once.
	const sharedBytes = 512 << 20
	group.SetLimit(min(runtime.GOMAXPROCS(0), 1+int(sharedBytes/(1+generator.Bytes(p)))))
	var done atomic.Int64
	for i := 0; i < count && quiet.Err() == nil; i++ {
		group.Go(func() error {
			g, _, err := generator.Trial(i).Draw(quiet, p, nodes)
			if err != nil {
				return err
			}
			counts, err := query.Count(quiet, g)
			if err != nil {
				return err
			}
			trials[i] = counts.Summary().Stats
			observer.Progress("trials", done.Add(1), int64(count))
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return trials, ctx.Err()
}

func spreadOf[T uint64 | float64](source query.Stats, trials []query.Stats, measure func(query.Stats) T) Spread[T] {
	values := make([]T, len(trials))
	for i, trial := range trials {
		values[i] = measure(trial)
	}
	s := Spread[T]{Source: measure(source), Min: slices.Min(values), Max: slices.Max(values), Z: math.NaN()}
	// Sums are of distances from the least value, so equal values have an SD of exactly 0.
	var sum, squares, below, above float64
	for _, value := range values {
		sum += float64(value - s.Min)
		if value <= s.Source {
			below++
		}
		if value >= s.Source {
			above++
		}
	}
	n := float64(len(values))
	for _, value := range values {
		gap := float64(value-s.Min) - sum/n
		squares += gap * gap
	}
	s.Mean = float64(s.Min) + sum/n
	s.SD = math.Sqrt(squares / (n - 1))
	s.P = min(1, 2*(min(below, above)+1)/(n+1))
	if s.SD > 0 {
		s.Z = (float64(s.Source) - s.Mean) / s.SD
	}
	return s
}
