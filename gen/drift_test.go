package gen

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/gen/internal/regen"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

var driftSeeds = flag.Uint64("seeds", 1, "how many orders of arrival TestTwentyRounds tries for each case")

// A follower is a generated graph in memory that follows a source with fixed nodes.
type follower struct {
	generator model.Generator
	graph     *store.Graph
	state     []byte
}

func newFollower(source *store.Graph, options Options) *follower {
	g, state := drawWithState(source, options)
	return &follower{storetest.Must(options.generator()), g, state}
}

// follow returns the share of the edges that were removed or added.
func (f *follower) follow(source *store.Graph) float64 {
	old, to := storetest.Must(model.DecodeState(f.state)), storetest.Must(regen.SourceOf(context.Background(), source, f.generator))
	change, data, err := f.generator.Follow(context.Background(), f.graph, old, 1, model.Target{Profile: to.Profile, Degrees: to.Nodes.Degrees})
	storetest.Must(change, err)
	f.graph = storetest.Must(f.graph.Apply(store.Patch{Remove: change.Remove, Add: change.Add}))
	next := model.State{Profile: to.Profile, Degrees: to.Nodes.Degrees, Rounds: old.Rounds + 1}
	f.state = storetest.Must(next.Encode(data))
	return float64(len(change.Add)+len(change.Remove)) / float64(f.graph.NumEdges())
}

// history returns a graph as it grows by 1% twenty times to its full size, its
// right nodes arriving in random order, each with all its edges.
func history(full *store.Graph, seed uint64) []*store.Graph {
	var edges []store.Edge
	for _, right := range rand.New(rand.NewPCG(seed, 3)).Perm(full.NumNodes(store.Right)) {
		for _, left := range full.Neighbors(store.Right, uint32(right)) {
			edges = append(edges, store.Edge{Left: left, Right: uint32(right)})
		}
	}
	graphs := make([]*store.Graph, 21)
	for i := range graphs {
		n := float64(len(edges)) * math.Pow(1.01, float64(i-20))
		graphs[i] = storetest.Must(store.NewGraph(full.Labels(store.Left), full.Labels(store.Right), edges[:int(n)]))
	}
	return graphs
}

// denseWithHubs has pairs that Chung-Lu draws many times over.
func denseWithHubs() *store.Graph {
	random, edges := rand.New(rand.NewPCG(1, 4)), make([]store.Edge, 150_000)
	for i := range edges {
		edges[i] = store.Edge{Left: uint32(600 * math.Pow(random.Float64(), 3)), Right: uint32(900 * math.Pow(random.Float64(), 3))}
	}
	return storetest.Numbered(600, 900, edges)
}

func TestTwentyRoundsStayCloseToFreshGraphs(t *testing.T) {
	skipIfShort(t)
	large := func(name string) func(*testing.T) *store.Graph {
		return func(t *testing.T) *store.Graph {
			if !storetest.Long() {
				t.Skip("set BGQ_LONG for the larger public graphs")
			}
			return storetest.Public(t, name)
		}
	}
	for _, c := range []struct {
		name  string
		graph func(*testing.T) *store.Graph
		churn map[Model]float64 // the most, on average over the rounds of growth
	}{
		{"condmat", func(t *testing.T) *store.Graph { return storetest.Public(t, "condmat") }, map[Model]float64{ChungLu: 0.05, BTER: 0.15}},
		{"walmart-trips", large("walmart-trips"), map[Model]float64{ChungLu: 0.05, BTER: 0.15}},
		{"citeulike-a", large("citeulike-a"), map[Model]float64{ChungLu: 0.05, BTER: 0.5}},
		{"dense", func(*testing.T) *store.Graph { return denseWithHubs() }, map[Model]float64{ChungLu: 0.05}},
		{"clustered", func(*testing.T) *store.Graph { return storetest.Random(1, 12_000, 16_000, 60_000) }, map[Model]float64{BTER: 0.15}},
	} {
		t.Run(c.name, func(t *testing.T) {
			full := c.graph(t)
			for seed := range *driftSeeds {
				sources := history(full, seed)
				for _, direction := range []string{"growing", "shrinking"} {
					for model, churn := range c.churn {
						if direction == "shrinking" {
							churn *= 1.2
						}
						t.Run(fmt.Sprint(direction, "/", model, "/", seed), func(t *testing.T) {
							checkDrift(t, sources, Options{Model: model, Seed: seed}, churn)
						})
					}
					slices.Reverse(sources)
				}
			}
		})
	}
}

func checkDrift(t *testing.T, sources []*store.Graph, options Options, maxChurn float64) {
	f, churn := newFollower(sources[0], options), 0.0
	for _, source := range sources[1:] {
		churn += f.follow(source) / float64(len(sources)-1)
	}
	source := summarize(sources[len(sources)-1])
	const samples = 10
	var edges, butterflies, curveError, worstCurveError float64
	for i := range uint64(samples) {
		fresh := summarize(storetest.Must(Draw(t.Context(), storetest.Must(ProfileOf(source)), Options{Model: options.Model, Seed: 100 + i})))
		edges += float64(fresh.Edges) / samples
		butterflies += float64(fresh.Butterflies) / samples
		curveError += fresh.CurveError(source) / samples
		worstCurveError = max(worstCurveError, fresh.CurveError(source))
	}
	got := summarize(f.graph)
	t.Logf("churn %.3f, edges %.4f, butterflies %.3f, curve error %.3f against %.3f (%.3f at worst)",
		churn, float64(got.Edges)/edges, float64(got.Butterflies)/butterflies, got.CurveError(source), curveError, worstCurveError)
	if churn > maxChurn {
		t.Errorf("a round changed %.3f of the edges, want at most %v", churn, maxChurn)
	}
	// A few nodes can make up a bin, and then fresh graphs differ by more than the margin.
	if got.CurveError(source) > max(curveError+0.05, worstCurveError) {
		t.Errorf("the curve error is %.3f, and that of fresh graphs %.3f", got.CurveError(source), curveError)
	}
	wantNear(t, "the number of edges", float64(got.Edges), edges, 0.01)
	if options.Model == BTER {
		wantNear(t, "the number of butterflies", float64(got.Butterflies), butterflies, 0.15)
	}
}
