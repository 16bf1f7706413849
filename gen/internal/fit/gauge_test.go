package fit

import (
	"math"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// roundOn starts a round on the source itself.
func roundOn(t *testing.T, source *store.Graph, limit int64) *round {
	t.Helper()
	target := profile(t, source)
	target.Curve[len(target.Curve)/2].Metamorphosis = math.NaN()
	f, err := newFitter(t.Context(), target, Options{})
	storetest.Check(t, err)
	storetest.Check(t, f.adopt(t.Context(), slices.Collect(source.Edges()), f.random))
	_, err = f.count(t.Context())
	storetest.Check(t, err)
	r, err := f.newRound(t.Context(), limit, false)
	storetest.Check(t, err)
	return r
}

func TestGaugeFollowsSwapsExactly(t *testing.T) {
	r := roundOn(t, storetest.Random(1, 80, 120, 1500), lastLimit)
	for r.forced = 500; r.swaps < r.forced; {
		if s, a, b := r.propose(); r.canSwap(s, a, b) {
			r.try(s, a, b)
		}
	}
	truth, err := r.count(t.Context())
	storetest.Check(t, err)
	for term, want := range truth.figures {
		if math.Abs(r.now[term]-want) > 1e-6 {
			t.Errorf("term %d is %v by the gauge and %v by a count", term, r.now[term], want)
		}
	}
	fresh := newGauge(r.graph, r.aims, lastLimit, r.random)
	for _, s := range store.Sides() {
		if !slices.Equal(r.gauge.nodes[s], fresh.nodes[s]) {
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
			r.gauge.tally(store.Left, slot, 0.25)
		}
		work[i] = r.work
		r.gauge.figures[caterpillarTerm] *= 4
		if !r.aims.met(r.gauge.figures, 4) {
			t.Errorf("at limit %d the edges add up to %v, want %v", limit, r.gauge.figures, r.now)
		}
	}
	if work[0] > work[1]/2 {
		t.Errorf("sampling took %d work and listing %d", work[0], work[1])
	}
}
