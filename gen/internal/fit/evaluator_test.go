package fit

import (
	"math"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// roundOn starts a round on the source itself.
func roundOn(t *testing.T, source *store.Graph, limit int64) *polishRound {
	t.Helper()
	target := profile(t, source)
	target.Curve[len(target.Curve)/2].Metamorphosis = math.NaN()
	f, err := newFitter(t.Context(), target, Options{})
	storetest.Check(t, err)
	storetest.Check(t, f.keepEdges(t.Context(), slices.Collect(source.Edges()), f.random))
	_, err = f.measure(t.Context())
	storetest.Check(t, err)
	r, err := f.newRound(t.Context(), limit, false)
	storetest.Check(t, err)
	return r
}

func TestTheEvaluatorFollowsSwapsExactly(t *testing.T) {
	r := roundOn(t, storetest.Random(1, 80, 120, 1500), lastLimit)
	r.forced = 500
	for r.swaps < r.forced {
		s, a, b := r.propose()
		if r.canSwap(s, a, b) {
			r.try(s, a, b)
		}
	}
	truth, err := r.measure(t.Context())
	storetest.Check(t, err)
	for term, want := range truth.values {
		if math.Abs(r.now[term]-want) > 1e-6 {
			t.Errorf("term %d is %v by the evaluator and %v by a count", term, r.now[term], want)
		}
	}
	fresh := newSwapEvaluator(r.graph, r.objective, lastLimit, r.random)
	for _, s := range store.Sides() {
		if !slices.Equal(r.evaluator.nodes[s], fresh.nodes[s]) {
			t.Errorf("the %v weights drifted", s)
		}
	}
}

// Each butterfly is met from its four edges, so all edges add up to four times the figures.
func TestSamplesAreCheapAndUnbiased(t *testing.T) {
	source := storetest.Random(1, 60, 900, 9000)
	var work [2]int64
	for i, limit := range [2]int64{1, lastLimit} {
		r := roundOn(t, source, limit)
		r.work = 0
		for slot := range uint32(r.size()) {
			r.evaluator.addEdge(store.Left, slot, 0.25)
		}
		work[i] = r.work
		r.evaluator.values[caterpillarTerm] *= 4
		if !r.objective.met(r.evaluator.values, 4) {
			t.Errorf("at limit %d the edges add up to %v, want %v", limit, r.evaluator.values, r.now)
		}
	}
	if work[0] > work[1]/2 {
		t.Errorf("sampling took %d work and listing %d", work[0], work[1])
	}
}
