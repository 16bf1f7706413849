package gen

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// quick returns options under which Fit does not take long.
func quick(model Model, seed uint64) Options {
	if model == Fit || model == Planted {
		return Options{Model: model, Seed: seed, Effort: 0.02}
	}
	return Options{Model: model, Seed: seed}
}

func TestASeedFixesTheGraph(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, model := range []Model{ChungLu, BTER, Fit, Shuffle} { // the order of a source can change its communities
		// Enough for several chunks of every kind of work.
		pairs := storetest.Pairs(storetest.Random(1, 12_000, 70_000, 150_000))
		if model == Fit || model == Shuffle && testing.Short() {
			pairs = storetest.Pairs(sample(1))
		}
		runtime.GOMAXPROCS(1)
		source := storetest.GraphOf(pairs)
		want := drawLike(source, quick(model, 1))
		runtime.GOMAXPROCS(5)
		if _, same, _ := edgeset.Overlap(t.Context(), drawLike(storetest.GraphOf(shuffled(1, pairs)), quick(model, 1)), want); !same {
			t.Errorf("%s depends on the threads or on the order of the source", model)
		}
		for what, other := range map[string]*store.Graph{"another seed": drawLike(source, quick(model, 2)), "its source": source} {
			if shared, _, _ := edgeset.Overlap(t.Context(), other, want); shared > want.NumEdges()/5 {
				t.Errorf("%s shares %d of %d edges with %s", model, shared, want.NumEdges(), what)
			}
		}
	}
}

// A recipe must go on giving the graph that it gave.
func TestTheGraphsOfOneSeed(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("floating point may round otherwise on this architecture")
	}
	for model, want := range map[Model]string{ChungLu: "3d6a57a5d1a6a2fe", BTER: "bf5d1bb5d5b4788b", Shuffle: "4758dc692abe2c98"} {
		lines := storetest.Describe(drawLike(sample(1), Options{Model: model, Seed: 1}))
		if got := fmt.Sprintf("%.8x", sha256.Sum256([]byte(strings.Join(lines, "\n")))); got != want {
			t.Errorf("the graph of %s has the digest %s, want %s", model, got, want)
		}
	}
}

// Catalogs hold states, so their encoding may change only with its version.
func TestTheStateOfOneSeed(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("floating point may round otherwise on this architecture")
	}
	_, state := drawWithState(sample(1), Options{Seed: 1})
	if got, want := fmt.Sprintf("%d %.8x", state[0], sha256.Sum256(state)), "1 3920164afa036b23"; got != want {
		t.Errorf("the state has the version and digest %s, want %s", got, want)
	}
}

func TestOddSources(t *testing.T) {
	for name, source := range map[string]*store.Graph{
		"empty": storetest.Numbered(0, 0, nil), "isolated": storetest.Numbered(3, 2, nil), "one side": storetest.Numbered(0, 4, nil),
		"an edge": storetest.Complete(1, 1), "a star": storetest.Complete(1, 50), "complete": storetest.Complete(6, 7), "sample": sample(1),
	} {
		want := degreesByLabel(source)
		for _, model := range Models() {
			got := degreesByLabel(drawLike(source, quick(model, 1)))
			exact := keepsDegrees(model) || model == BTER && name == "complete"
			if !maps.EqualFunc(got, want, func(got, want uint32) bool { return got == want || !exact && want > 0 }) {
				t.Errorf("%s of %s has the degrees %v, want %v", model, name, got, want)
			}
		}
	}
}

func TestChungLuMeetsEachDegreeOnAverage(t *testing.T) {
	source := storetest.Random(1, 400, 4000, 4000)
	const seeds = 200
	sums := make([]float64, source.NumNodes(store.Left))
	for seed := range uint64(seeds) {
		for node, degree := range drawLike(source, Options{Model: ChungLu, Seed: seed}).Degrees(store.Left) {
			sums[node] += float64(degree)
		}
	}
	for node, degree := range source.Degrees(store.Left) {
		// Repeated pairs merge, which costs a hub a few per cent.
		want := float64(degree)
		if math.Abs(sums[node]/seeds-want) > 4*math.Sqrt(want/seeds)+want*want/2000 {
			t.Errorf("node %d has a mean degree of %v, want %v", node, sums[node]/seeds, want)
		}
	}
}

func TestDegreesThatNoGraphHasAreRefusedByExactModels(t *testing.T) {
	p := profileOfTable("side degree nodes\nleft 3 2\nleft 0 1\nright 3 1\nright 2 1\nright 1 1")
	for _, model := range []Model{Fit, Shuffle} {
		_, err := Draw(t.Context(), p, Options{Model: model})
		wantError(t, err, "no simple graph")
	}
}

func TestAWholeScaleMultipliesTheNodesOfEachDegree(t *testing.T) {
	source := summarize(sample(1))
	got := summarize(storetest.Must(Draw(t.Context(), storetest.Must(ProfileOf(source)), Options{Model: Shuffle, Scale: 3})))
	for i, row := range source.Degrees {
		if got.Degrees[i].Degree != row.Degree || got.Degrees[i].Nodes != 3*row.Nodes {
			t.Fatalf("got %v for %v", got.Degrees[i], row)
		}
	}
}

func TestOtherScales(t *testing.T) {
	source := summarize(storetest.Random(1, 3000, 5000, 20_000))
	profile := storetest.Must(ProfileOf(source))
	for _, scale := range []float64{0.5, 1.5} {
		ctx, heard := listen(t)
		got := summarize(storetest.Must(Draw(ctx, profile, Options{Model: Shuffle, Scale: scale})))
		if got.Edges != int(math.Round(scale*float64(source.Edges))) || heard.Mention("bends") {
			t.Errorf("scale %v gives %d edges of %d, with %v", scale, got.Edges, source.Edges, heard)
		}
		scaled := *source
		scaled.Degrees = storetest.Must(profile.unwrap().Scaled(ctx, scale)).Rows()
		if gap := scaled.CurveError(source); gap > 0.05 {
			t.Errorf("scale %v moves the curves by %v", scale, gap)
		}
	}
	ctx, heard := listen(t)
	if g := storetest.Must(Draw(ctx, profileOfGraph(storetest.Complete(20, 30)), Options{Model: Shuffle, Scale: 0.5})); g.NumEdges() != 150 || !heard.Mention("bends") {
		t.Errorf("half of a complete graph has %d edges, with %v", g.NumEdges(), heard)
	}
	_, err := Draw(ctx, profile, Options{Scale: 1e-9})
	wantError(t, err, "no edge is left")
	for _, scale := range []float64{1e6, 1e300} {
		if _, err := Draw(ctx, profile, Options{Scale: scale}); !errors.Is(err, store.ErrLimit) {
			t.Errorf("scale %v gives %v, want an ErrLimit", scale, err)
		}
	}
}

func TestSmallDenseGraphsAtManyScales(t *testing.T) {
	// At 0.7 no cap on these degrees leaves a graph: the lowest must rise as well.
	profiles := []*Profile{profileOfTable("left 1 2\nleft 4 2\nleft 5 2\nright 1 1\nright 2 1\nright 4 3\nright 5 1")}
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		left, right, density := 2+random.IntN(9), 2+random.IntN(9), 1+6*random.Float64()
		var edges []store.Edge
		for cell := range left * right {
			u, v := cell/right, cell%right
			if random.Float64()*float64(left*right) < density*float64((u+1)*(v+1)) {
				edges = append(edges, store.Edge{Left: uint32(u), Right: uint32(v)})
			}
		}
		profiles = append(profiles, fullProfile(storetest.Numbered(left, right, edges)))
	}
	for i, p := range profiles {
		for _, scale := range []float64{0.3, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.05, 1.2, 1.5, 2.5} {
			scaled, err := p.unwrap().Scaled(t.Context(), scale)
			if err != nil {
				wantError(t, err, "no edge is left")
				continue
			}
			for _, model := range Models() {
				if model == Planted && p.inner.Communities == nil {
					continue
				}
				options := Options{Model: model, Seed: uint64(i), Scale: scale, Effort: quick(model, 0).Effort / 100}
				g, exact := storetest.Must(Draw(t.Context(), p, options)), keepsDegrees(model)
				for side, classes := range scaled.Classes {
					got, nodes := g.Degrees(store.Side(side)), int(math.Round(scale*float64(p.inner.Classes[side].Nodes())))
					if len(got) != nodes || exact && !slices.Equal(got, classes.Expand()) {
						t.Fatalf("profile %d with %+v: got the degrees %v, want %d nodes with %v", i, options, got, nodes, classes.Expand())
					}
				}
			}
		}
	}
}

func TestFitSaysWhyItFallsShort(t *testing.T) {
	const header = "side degree nodes metamorphosis\n"
	uneven := profileOfTable(plainTable)
	for _, c := range []struct {
		profile *Profile
		scale   float64
		want    string
	}{
		{uneven, 1, "150 on the left and 900 on the right"},
		{uneven, 0.5, "150 on the left and 900 on the right"},
		{profileOfTable(header + "left 1 1200\nleft 2 300\nright 3 600 0.5"), 1, "at most 600 on the left and 900 on the right"},
		{profileOfGraph(sample(1)), 0.5, "out of reach"},
		{profileOfGraph(sample(1)), 1, "more effort"},
		{profileOfGraph(sample(1)), 2, "more effort"},
	} {
		ctx, heard := listen(t)
		storetest.Must(Draw(ctx, c.profile, Options{Model: Fit, Scale: c.scale, Tolerance: 1e-6, Effort: 0.001}))
		if !heard.Mention(c.want) || heard.Mention("more effort") != (c.want == "more effort") {
			t.Errorf("at scale %v: got %v, want %q", c.scale, heard, c.want)
		}
	}
	ctx, heard := listen(t)
	storetest.Must(Draw(ctx, profileOfTable(header+"left 1 1200\nleft 2 300 0.3\nright 3 600 0.1"), Options{Model: Fit, Seed: 1}))
	if !heard.Mention("curve error") || heard.Mention("short") {
		t.Errorf("a table that keeps the rule gives %v", heard)
	}
}

func TestFitOnCondMat(t *testing.T) {
	skipIfShort(t)
	source := summarize(storetest.Public(t, "condmat"))
	limits := map[float64]float64{1: 0.01} // of the curve error, by scale
	if storetest.Long() {
		limits[10] = 0.05
	}
	for scale, limit := range limits {
		ctx, heard := listen(t)
		got := summarize(storetest.Must(Draw(ctx, storetest.Must(ProfileOf(source)), Options{Model: Fit, Seed: 1, Scale: scale})))
		if got.Edges != int(scale)*source.Edges || got.CurveError(source) > limit || !heard.Mention("curve error") {
			t.Errorf("scale %v gives %d edges and a curve error of %v, with %v", scale, got.Edges, got.CurveError(source), heard)
		}
		wantNear(t, "the number of butterflies", float64(got.Butterflies), scale*float64(source.Butterflies), 2*limit)
	}
}

func TestInvalidOptions(t *testing.T) {
	for _, options := range []Options{
		{Model: "er"}, {Scale: -1}, {Scale: math.NaN()}, {Scale: math.Inf(1)}, {Model: Fit, Tolerance: -1}, {Model: BTER, Effort: 2},
	} {
		if _, err := Draw(t.Context(), new(Profile), options); !errors.Is(err, ErrOption) || !errors.Is(options.Check(), ErrOption) {
			t.Errorf("%+v gives %v, want an ErrOption", options, err)
		}
	}
	if got := Models(); !slices.Equal(got, []Model{ChungLu, BTER, Fit, Shuffle, Planted}) {
		t.Errorf("the table has the models %q", got)
	}
}

func TestCancelling(t *testing.T) {
	source := storetest.Random(1, 3000, 5000, 20_000)
	db, p := newTestCatalog(t, source), fullProfile(source)
	for _, model := range Models() {
		ctx, cancel := context.WithCancel(t.Context())
		ctx = storetest.OnProgress(ctx, func(string, int64, int64) { cancel() })
		if _, err := Draw(ctx, p, Options{Model: model}); !errors.Is(err, context.Canceled) {
			t.Errorf("drawing %s gives %v", model, err)
		}
		if _, err := TrialsOf(ctx, db.engine, "source", nil, 1000, Options{Model: model}); !errors.Is(err, context.Canceled) {
			t.Errorf("trials of %s give %v", model, err)
		}
	}
}

func TestThePartsOfAGraphMakeUpTheWhole(t *testing.T) {
	p := profileOfGraph(storetest.Random(1, 3000, 5000, 20_000))
	for _, model := range []Model{ChungLu, BTER} {
		options := Options{Model: model, Seed: 7, Scale: 1.5}
		whole := storetest.Must(Draw(t.Context(), p, options))
		for _, parts := range []int{1, 2, 13} {
			var union []store.Edge
			for part := range parts {
				g := storetest.Must(DrawPart(t.Context(), p, options, part+1, parts))
				wantNear(t, "a part's edges", float64(g.NumEdges()), float64(whole.NumEdges()/parts), 0.15)
				union = slices.AppendSeq(union, g.Edges())
			}
			wantSame(t, "the union", storetest.Numbered(whole.NumNodes(store.Left), whole.NumNodes(store.Right), union), whole)
		}
	}
	for model, part := range map[Model]int{Fit: 1, BTER: 0, ChungLu: 3} {
		if _, err := DrawPart(t.Context(), p, Options{Model: model}, part, 2); !errors.Is(err, ErrOption) {
			t.Errorf("part %d of %s gives %v", part, model, err)
		}
	}
}
