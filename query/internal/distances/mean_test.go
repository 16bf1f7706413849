package distances

import (
	"errors"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// slowStar returns a star with a tail, large enough to be sampled. It claims enough edges for the
// first estimate to be as given. The next one knows the tail's length, and is several times higher.
func slowStar(firstEstimate time.Duration) (*graph, []component) {
	const lefts, rights = 3 * usualLength, exactNodes
	var edges []store.Edge
	for right := uint32(lefts - 1); right < rights; right++ {
		edges = append(edges, store.Edge{Left: lefts - 1, Right: right})
	}
	for node := range uint32(lefts - 1) {
		edges = append(edges, store.Edge{Left: node, Right: node}, store.Edge{Left: node + 1, Right: node})
	}
	g := newGraph(storetest.Numbered(lefts, rights, edges))
	components := g.components(slices.Repeat([]uint32{1}, lefts+rights))
	c := &components[0]
	c.ends = int(float64(c.ends) * float64(firstEstimate) / c.cost(firstSearches, usualLength))
	return g, components
}

func TestALongMeanIsAnnouncedOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, firstEstimate := range []time.Duration{estimate.Long / 2, 2 * estimate.Long} {
		g, components := slowStar(firstEstimate)
		notices := new(storetest.Notices)
		_, _, err := g.mean(store.WithObserver(t.Context(), notices), components)
		if err != nil || len(notices.All()) != 1 || !notices.Mention("mean_distance will take roughly") {
			t.Errorf("with a first estimate of %v, got %v and %q", firstEstimate, err, notices)
		}
	}
}

func TestALimitDeclinesAMeanThatProvesLonger(t *testing.T) {
	g, components := slowStar(estimate.Long / 2)
	_, _, err := g.mean(estimate.WithLimit(t.Context(), estimate.Long), components)
	if !errors.Is(err, estimate.ErrDeclined) {
		t.Errorf("got %v", err)
	}
}
