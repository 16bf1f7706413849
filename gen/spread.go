package gen

import (
	"math"
	"slices"

	"github.com/bgq/bgq/query"
)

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

func spreadOfStats[T uint64 | float64](source query.Stats, trials []query.Stats, measure func(query.Stats) T) Spread[T] {
	values := make([]T, len(trials))
	for i, trial := range trials {
		values[i] = measure(trial)
	}
	return spreadOf(measure(source), values)
}

// spreadOfReals takes values that differ from the source's only by rounding for ties.
func spreadOfReals(source float64, values []float64) Spread[float64] {
	none := math.NaN()
	if len(values) == 0 {
		return Spread[float64]{source, none, none, none, none, none, none}
	}
	for i, value := range values {
		if math.Abs(value-source) <= 1e-12*math.Abs(source) && math.Abs(value-source) < 1 {
			values[i] = source
		}
	}
	s := spreadOf(source, values)
	if math.IsNaN(source) {
		s.P = none
	}
	return s
}

func spreadOf[T uint64 | float64](source T, values []T) Spread[T] {
	s := Spread[T]{Source: source, Min: slices.Min(values), Max: slices.Max(values), Z: math.NaN()}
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
