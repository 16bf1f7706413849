package fit

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func summarize(t testing.TB, g *store.Graph) *query.Summary {
	t.Helper()
	counts, err := query.Count(t.Context(), g)
	storetest.Check(t, err)
	return counts.Summary()
}

func profile(t testing.TB, g *store.Graph) Target {
	t.Helper()
	s := summarize(t, g)
	return Target{degreesOf(g), s.Degrees, s.Cells, s.Caterpillars, s.Butterflies, nil}
}

func draw(t testing.TB, target Target, options Options) Result {
	t.Helper()
	result, err := Draw(t.Context(), target, options)
	storetest.Check(t, err)
	return result
}

func communities() *store.Graph { return storetest.Random(1, 900, 1400, 7000) }

// scaled repeats a target's nodes.
func scaled(target Target, times int) Target {
	for _, s := range store.Sides() {
		target.Degrees[s] = slices.Repeat(target.Degrees[s], times)
	}
	target.Cells = slices.Clone(target.Cells)
	for i := range target.Cells {
		target.Cells[i].Edges *= times
	}
	target.Butterflies *= uint64(times)
	target.Caterpillars *= uint64(times)
	return target
}

func miss(got, want uint64) float64 { return math.Abs(float64(got)/float64(want) - 1) }

// mustMatch counts a result afresh, and checks that its figures are true and
// within the default tolerance.
func mustMatch(t *testing.T, target Target, result Result) {
	t.Helper()
	got := summarize(t, mustHave(t, target.Degrees, result.Edges))
	curveError := got.CurveError(&query.Summary{Degrees: target.Curve})
	if result.CurveError != curveError || result.Butterflies != got.Butterflies || result.Caterpillars != got.Caterpillars {
		t.Errorf("reported %v, %d and %d, but the edges have %v and %+v",
			result.CurveError, result.Butterflies, result.Caterpillars, curveError, got.Stats)
	}
	if !result.Converged || curveError > DefaultTolerance {
		t.Errorf("converged is %v at a curve error of %v", result.Converged, curveError)
	}
	if target.Cells != nil && max(miss(got.Butterflies, target.Butterflies), miss(got.Caterpillars, target.Caterpillars)) > 2*DefaultTolerance {
		t.Errorf("got %+v, want %d butterflies and %d caterpillars", got.Stats, target.Butterflies, target.Caterpillars)
	}
}

// changes counts the edges removed and added between two sorted lists.
func changes(before, after []store.Edge) int {
	changes := len(before) + len(after)
	for _, e := range before {
		if _, kept := slices.BinarySearchFunc(after, e, store.Edge.Compare); kept {
			changes -= 2
		}
	}
	return changes
}

func TestDrawMatchesItsTarget(t *testing.T) {
	full := profile(t, communities())
	rough := full
	rough.Cells = slices.Clone(full.Cells[:len(full.Cells)-3])
	for i := range rough.Cells {
		rough.Cells[i].Edges += i % 5 * 20
	}
	for name, target := range map[string]Target{
		"profile":                    full,
		"hubs":                       profile(t, storetest.Random(2, 40, 3000, 6000)),
		"dense":                      profile(t, storetest.Random(3, 60, 80, 2000)),
		"three times the nodes":      scaled(full, 3),
		"cells that miss the degree": rough,
		"curve alone":                {Degrees: full.Degrees, Curve: full.Curve},
	} {
		t.Run(name, func(t *testing.T) { mustMatch(t, target, draw(t, target, Options{Seed: 1})) })
	}
}

func TestDegreesWithoutAValueAreLeftOutOfTheCurve(t *testing.T) {
	full := profile(t, communities())
	unknown := func(row query.Degree) bool { return row.Side == store.Right || row.Degree%3 == 0 }
	target := Target{Degrees: full.Degrees, Curve: slices.Clone(full.Curve)}
	for i, row := range target.Curve {
		if unknown(row) {
			target.Curve[i].Metamorphosis = math.NaN()
		}
	}
	result := draw(t, target, Options{})
	got := &query.Summary{Degrees: slices.DeleteFunc(summarize(t, mustHave(t, full.Degrees, result.Edges)).Degrees, unknown)}
	curveError := got.CurveError(&query.Summary{Degrees: slices.DeleteFunc(full.Curve, unknown)})
	if result.CurveError != curveError || curveError > DefaultTolerance {
		t.Errorf("reported a curve error of %v, and the known degrees have %v", result.CurveError, curveError)
	}
}

// A uniform graph with every degree d has about (d-1)^4 / 4 butterflies, whatever its size.
func TestDegreesAloneGiveAWellMixedGraph(t *testing.T) {
	side := slices.Repeat([]uint32{9}, 1000)
	target := Target{Degrees: [2][]uint32{side, side}, Curve: []query.Degree{{Degree: 9, Metamorphosis: math.NaN()}}}
	result := draw(t, target, Options{})
	if miss(result.Butterflies, 1024) > 0.15 || !result.Converged || !math.IsNaN(result.CurveError) {
		t.Errorf("got %d butterflies, converged %v, curve error %v", result.Butterflies, result.Converged, result.CurveError)
	}
}

func TestASourceWithoutButterfliesGetsNone(t *testing.T) {
	// Two points of a plane modulo 7 lie on at most one line.
	plane := matrix(49, 21, func(point, line int) bool { return point%7 == (line/7*(point/7)+line)%7 })
	result := draw(t, profile(t, plane), Options{})
	if result.Butterflies != 0 || !result.Converged || !math.IsNaN(result.CurveError) {
		t.Errorf("got %d butterflies, converged %v, curve error %v", result.Butterflies, result.Converged, result.CurveError)
	}
}

func TestTheSeedAloneFixesTheGraph(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	full := profile(t, communities())
	for _, target := range []Target{full, {Degrees: full.Degrees}} {
		runtime.GOMAXPROCS(1)
		first := draw(t, target, Options{Seed: 1}).Edges
		runtime.GOMAXPROCS(5)
		if !slices.Equal(first, draw(t, target, Options{Seed: 1}).Edges) {
			t.Error("the graph depends on the number of threads")
		}
		if n := changes(first, draw(t, target, Options{Seed: 2}).Edges); n < len(first) {
			t.Errorf("two seeds differ in only %d of twice %d edges", n, len(first))
		}
	}
}

func TestToleranceAndEffortStopTheFit(t *testing.T) {
	target := profile(t, communities())
	if r := draw(t, target, Options{Tolerance: 0.1}); !r.Converged || r.CurveError > 0.1 || r.CurveError < DefaultTolerance {
		t.Errorf("at a wide tolerance: converged %v, curve error %v", r.Converged, r.CurveError)
	}
	little, more := draw(t, target, Options{Tolerance: 1e-9, Effort: 1e-9}), draw(t, target, Options{Tolerance: 1e-9, Effort: 0.1})
	if little.Converged || more.Converged || more.CurveError > little.CurveError/10 {
		t.Errorf("converged %v at %v with little effort and %v at %v with more", little.Converged, little.CurveError, more.Converged, more.CurveError)
	}
	for _, options := range []Options{{Tolerance: -1}, {Effort: -1}, {Effort: math.NaN()}} {
		if _, err := Draw(t.Context(), target, options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func TestProgressRisesToItsTotal(t *testing.T) {
	var reports, last, end int64
	ctx := storetest.OnProgress(t.Context(), func(phase string, done, total int64) {
		if phase != "fitting" || done < last || done > total {
			t.Errorf("%s went from %d to %d of %d", phase, last, done, total)
		}
		reports, last, end = reports+1, done, total
	})
	_, err := Draw(ctx, profile(t, communities()), Options{})
	storetest.Check(t, err)
	if reports < 3 || last != end {
		t.Errorf("%d reports ended at %d of %d", reports, last, end)
	}
}

func TestCancellingStopsEveryStep(t *testing.T) {
	target := profile(t, storetest.Random(1, 100, 150, 600))
	endless := Options{Tolerance: 1e-12, Effort: 1e9}
	for checks := int64(1); checks < 1e5; checks *= 2 {
		ctx := storetest.CancelAfter(t.Context(), checks)
		_, drawErr := Draw(ctx, target, endless)
		ctx.ChecksLeft.Store(checks)
		_, repairErr := Repair(ctx, nil, target, endless)
		if !errors.Is(drawErr, context.Canceled) || !errors.Is(repairErr, context.Canceled) {
			t.Fatalf("after %d checks: got %v and %v", checks, drawErr, repairErr)
		}
	}
}

func TestCondMat(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	source := storetest.Public(t, "condmat")
	target := profile(t, source)
	for seed := range uint64(2) {
		mustMatch(t, target, draw(t, target, Options{Seed: seed}))
	}
	checkRepair(t, source)
	if storetest.Long() {
		mustMatch(t, scaled(target, 10), draw(t, scaled(target, 10), Options{}))
	}
}

// BenchmarkPublic fits each public graph, with another seed each time, and
// reports the worst errors as shares of the source's figures.
func BenchmarkPublic(b *testing.B) {
	for _, name := range []string{"condmat", "citeulike-a", "threads-ask-ubuntu", "walmart-trips", "congress-bills", "tags-math-sx"} {
		b.Run(name, func(b *testing.B) {
			target := profile(b, storetest.Public(b, name))
			var curve, butterflies, caterpillars float64
			for seed := uint64(1); b.Loop(); seed++ {
				result := draw(b, target, Options{Seed: seed})
				curve = max(curve, result.CurveError)
				butterflies = max(butterflies, miss(result.Butterflies, target.Butterflies))
				caterpillars = max(caterpillars, miss(result.Caterpillars, target.Caterpillars))
			}
			b.ReportMetric(curve, "curve-error")
			b.ReportMetric(butterflies, "butterfly-error")
			b.ReportMetric(caterpillars, "caterpillar-error")
		})
	}
}
