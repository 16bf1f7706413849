package gen

import (
	"context"
	"errors"
	"math"
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestTrialsReproduceThePapersTable(t *testing.T) {
	skipIfShort(t)
	source := summarize(storetest.Public(t, "condmat"))
	bter, chungLu := storetest.Must(Trials(t.Context(), source, 100, Options{Model: BTER, Seed: 1})), storetest.Must(Trials(t.Context(), source, 10, Options{Model: ChungLu}))
	// The paper's ranges, which it gives to three figures.
	for what, c := range map[string][3]float64{
		"edges":         {bter.Edges.Mean, 5.995e4, 6.015e4},
		"caterpillars":  {bter.Caterpillars.Mean, 2.31e6, 2.42e6},
		"butterflies":   {bter.Butterflies.Mean, 1.01e5, 1.16e5},
		"metamorphosis": {bter.Metamorphosis.Mean, 0.173, 0.199},
	} {
		if c[0] < c[1] || c[0] > c[2] {
			t.Errorf("BTER's mean %s: got %v, want %v to %v", what, c[0], c[1], c[2])
		}
	}
	wantNear(t, "Chung-Lu's edges", chungLu.Edges.Mean, 5.86e4, 0.002)
	wantNear(t, "Chung-Lu's caterpillars", chungLu.Caterpillars.Mean, 2.22e6, 0.03)
	wantNear(t, "Chung-Lu's butterflies", chungLu.Butterflies.Mean, 357, 0.15)
}

func TestSpread(t *testing.T) {
	spread := func(source uint64, values ...uint64) Spread[uint64] {
		trials := make([]query.Stats, len(values))
		for i, value := range values {
			trials[i].Butterflies = value
		}
		return spreadOfStats(query.Stats{Butterflies: source}, trials, func(s query.Stats) uint64 { return s.Butterflies })
	}
	values := []uint64{1, 1, 1, 1, 3, 5, 5, 5, 5}
	if got, want := spread(9, values...), (Spread[uint64]{Source: 9, Min: 1, Max: 5, Mean: 3, SD: 2, Z: 3, P: 0.2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for source, want := range map[uint64]float64{0: 0.4, 2: 0.8, 3: 0.8, 5: 1, 8: 0.8} {
		if got := spread(source, 2, 4, 6, 8).P; got != want {
			t.Errorf("a source of %d has p = %v, want %v", source, got, want)
		}
	}
	const large = 1<<60 + 1
	if got := spread(large, large, large, large); got.SD != 0 || !math.IsNaN(got.Z) || got.P != 1 || got.Max != large {
		t.Errorf("equal values give %+v", got)
	}
	if got := spread(1, 2); !math.IsNaN(got.SD) || !math.IsNaN(got.Z) {
		t.Errorf("one trial gives %+v", got)
	}
}

func TestTrialsDoNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	source := summarize(sample(1))
	want := storetest.Must(Trials(t.Context(), source, 20, Options{Seed: 1}))
	runtime.GOMAXPROCS(4)
	if got := storetest.Must(Trials(t.Context(), source, 20, Options{Seed: 1})); *got != *want || got.Butterflies.SD == 0 {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if _, err := Trials(t.Context(), source, 0, Options{}); !errors.Is(err, ErrOption) {
		t.Errorf("no trials give %v, want an ErrOption", err)
	}
}

func TestTrialsAreOfTheSourcesSize(t *testing.T) {
	source := summarize(sample(1))
	for scale, want := range map[float64]error{0: nil, 1: nil, 0.5: ErrOption, 2: ErrOption} {
		if _, err := Trials(t.Context(), source, 1, Options{Scale: scale}); !errors.Is(err, want) {
			t.Errorf("scale %v gives %v, want %v", scale, err, want)
		}
	}
}

func TestTrialsOfColumnsAreThoseOfTheDrawnGraphs(t *testing.T) {
	g, options := sample(1), Options{Model: Shuffle, Seed: 3}
	engine := newTestCatalog(t, g).engine
	columns := storetest.Must(query.Pick(query.GraphColumns(), "metamorphosis", "modularity"))
	got := storetest.Must(TrialsOf(t.Context(), engine, "source", columns, 9, options))
	if want := storetest.Must(Trials(t.Context(), summarize(g), 9, options)).Metamorphosis; got[0] != want {
		t.Errorf("got %+v, want %+v", got[0], want)
	}
	if s := got[1]; s.Source != storetest.Must(engine.Partition(t.Context(), "source")).Modularity || s.Max >= s.Source || s.P != 0.2 {
		t.Errorf("the modularity has the spread %+v", s)
	}
}

func TestTrialsWithoutAValueAreLeftOut(t *testing.T) {
	engine, notices := newTestCatalog(t, storetest.Complete(2, 3)).engine, new(storetest.Notices)
	columns := storetest.Must(query.Pick(query.GraphColumns(), "assortativity"))
	for _, m := range []Model{Shuffle, ChungLu} {
		s := storetest.Must(TrialsOf(store.WithObserver(t.Context(), notices), engine, "source", columns, 30, Options{Model: m}))[0]
		if !math.IsNaN(s.Source) || !math.IsNaN(s.P) || math.IsNaN(s.Mean) != (m == Shuffle) {
			t.Errorf("%s gives %+v", m, s)
		}
	}
	if !notices.Mention("assortativity has no value in 30 of the trials") {
		t.Errorf("got %q", notices)
	}
}

func TestSlowTrialsSayHowLongTheRestWillTake(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	generator := storetest.Must(Options{Model: ChungLu}.generator())
	p := storetest.Must(profile.Of(summarize(storetest.Complete(2, 3))))
	for each, want := range map[time.Duration]string{time.Second: "", time.Minute: "the other trials will take roughly 5 minutes"} {
		synctest.Test(t, func(t *testing.T) { // on a clock that only sleep moves
			notices := new(storetest.Notices)
			storetest.Must(runTrials(store.WithObserver(t.Context(), notices), generator, p, 11, func(context.Context, int, *store.Graph) (int, error) {
				time.Sleep(each)
				return 0, nil
			}))
			if notices.String() != want {
				t.Errorf("trials of %v give %q, want %q", each, notices, want)
			}
		})
	}
}

func TestRoundingMakesNoTrialDifferFromTheSource(t *testing.T) {
	if s := spreadOfReals(0.3, []float64{math.Nextafter(0.3, 1), math.Nextafter(math.Nextafter(0.3, 1), 1), math.Nextafter(0.3, 1)}); s.P != 1 || s.SD != 0 {
		t.Errorf("got %+v", s)
	}
}
