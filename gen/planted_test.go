package gen

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func init() { _ = flag.Set("rapid.seed", "1") }

// towns returns twelve clustered groups in a ring, and then many stars and butterflies.
func towns() *store.Graph {
	const groups, lefts, rights, small = 12, 60, 100, 80
	random := rand.New(rand.NewPCG(1, 1))
	var edges []store.Edge
	for group := range uint32(groups) {
		for e := range storetest.Random(uint64(group), lefts, rights, 400).Edges() {
			right := group*rights + e.Right
			if random.IntN(20) == 0 {
				right = (right + rights) % (groups * rights)
			}
			edges = append(edges, store.Edge{Left: group*lefts + e.Left, Right: right})
		}
	}
	for i := range uint32(small) {
		for k := range 2 + i%2*2 {
			edges = append(edges, store.Edge{Left: groups*lefts + 2*i + k/2, Right: groups*rights + 2*i + k%2})
		}
	}
	return storetest.Numbered(groups*lefts+2*small, groups*rights+2*small, edges)
}

// wantTwinLikeSource checks all that planted promises.
func (db *testCatalog) wantTwinLikeSource(t *testing.T) {
	t.Helper()
	columns := storetest.Must(query.Pick(append(query.GraphColumns(), query.ComparisonColumns()...),
		"degree_error", "curve_error", "butterflies", "modularity", "mean_distance", "largest_component"))
	rows := storetest.Must(db.engine.GraphRows(db.ctx, []string{"source", "twin"}, columns))
	want, got, nodes := valuesOf(rows[0], columns), valuesOf(rows[1], columns), rows[0].Info().Nodes
	for i, allowed := range []float64{0, 0.03, 0.05 * want[2], 0.02, 0.1 * want[4], 0.03 * float64(nodes[store.Left]+nodes[store.Right])} {
		if !(math.Abs(got[i]-want[i]) <= allowed) {
			t.Errorf("%s is %v, and the source's %v", columns[i].Name, got[i], want[i])
		}
	}
}

// mixing returns the share of a graph's edges between blocks, and how many blocks it has.
func (db *testCatalog) mixing(name string) (share float64, count int) {
	g, blocks := db.load(name), storetest.Must(db.blocks(name))
	for e := range g.Edges() {
		if blocks[store.Left][e.Left] != blocks[store.Right][e.Right] {
			share += 1 / float64(g.NumEdges())
		}
	}
	return share, len(slices.Compact(slices.Sorted(slices.Values(append(slices.Concat(blocks[:]...), 0))))) - 1
}

func TestPlantedIsLikeItsSourceFromTheProfileAlone(t *testing.T) {
	for _, name := range []string{"towns", "condmat", "citeulike-a", "threads-ask-ubuntu", "walmart-trips", "congress-bills"} {
		t.Run(name, func(t *testing.T) {
			source := towns()
			if name != "towns" {
				if name != "condmat" && !storetest.Long() || testing.Short() {
					t.Skip("it is among the long tests")
				}
				source = storetest.Public(t, name)
			}
			db := newTestCatalog(t, source)
			text := storetest.Must(storetest.Must(ProfileWithCommunities(db.ctx, db.engine, "source")).MarshalJSON())
			storetest.Must(GenerateFrom(db.ctx, db.engine, profileOfTable(string(text)), "twin", Options{Model: Planted, Seed: 1}))
			db.wantTwinLikeSource(t)
		})
	}
}

func TestPlantedKeepsTheDegreesOfAnyGraph(t *testing.T) {
	db := newTestCatalog(t, nil)
	rapid.Check(t, func(r *rapid.T) {
		draw := func() *store.Graph {
			return randomEdges(rapid.Uint64().Draw(r, "seed"), [2]int{rapid.IntRange(1, 12).Draw(r, "lefts"), 14}, rapid.IntRange(0, 70).Draw(r, "edges"))
		}
		db.put("source", draw())
		options := Options{Model: Planted, Replace: true, Effort: 0.001,
			Scale: rapid.SampledFrom([]float64{1, 1, 2, 1.3}).Draw(r, "scale"), Mixing: rapid.Ptr(rapid.Float64Range(0, 1), true).Draw(r, "mixing")}
		db.generate("source", "twin", options)
		for round := range 3 {
			twin, blocks := db.load("twin"), storetest.Must(db.blocks("twin"))
			want := drawLike(db.load("source"), Options{Model: Shuffle, Scale: 1})
			if options.Scale != 1 {
				want = storetest.Must(Draw(db.ctx, profileOfGraph(want), Options{Model: Shuffle, Scale: options.Scale}))
			}
			for _, side := range store.Sides() {
				degrees := twin.Degrees(side)
				for node, degree := range degrees {
					if (degree == 0) != (blocks[side][node] == 0) {
						r.Fatalf("a node of degree %d is in block %d", degree, blocks[side][node])
					}
				}
				if !slices.Equal(slices.Sorted(slices.Values(degrees)), slices.Sorted(slices.Values(want.Degrees(side)))) {
					r.Fatalf("got the degrees %v, want %v", degrees, want.Degrees(side))
				}
			}
			if round == 0 {
				db.update("source", nil, storetest.GraphOf([][2]string{{"new", "1"}, {"1", "new"}}))
			} else {
				db.put("source", draw())
			}
			db.regenerate("twin", RegenOptions{})
		}
	})
}

func TestMixingAndScaleSetTheBlocks(t *testing.T) {
	db := newTestCatalog(t, towns())
	db.generate("source", "twin", Options{Model: Planted})
	natural, blocks := db.mixing("twin")
	var outer, communities int
	for _, c := range storetest.Must(storetest.Must(db.engine.Partition(db.ctx, "source")).Communities(db.ctx)) {
		outer, communities = outer+c.OuterEdges, communities+min(c.Edges, 1)
	}
	if want := float64(outer) / 2 / float64(db.info("source").Edges); blocks != communities || math.Abs(natural-want) > 0.002 {
		t.Errorf("got %d blocks at a mixing of %v, want %d at %v", blocks, natural, communities, want)
	}
	for _, want := range []float64{0, 0.02, 0.3, 0.95, 1} {
		g := db.generate("source", "twin", Options{Model: Planted, Mixing: &want, Effort: 0.01, Replace: true})
		if got, _ := db.mixing("twin"); math.Abs(got-want) > 0.02 || summarize(g).DegreeError(db.summary("source")) != 0 {
			t.Errorf("got a mixing of %v, want %v", got, want)
		}
	}
	g := db.generate("source", "twin", Options{Model: Planted, Scale: 3, Replace: true})
	largest := storetest.Must(query.Pick(query.GraphColumns(), "largest_component"))
	sizeOf := func(g *store.Graph) uint64 {
		return largest[0].Count(storetest.Must(query.Measure(db.ctx, g, largest)))
	}
	if got, count := db.mixing("twin"); count != 3*blocks || math.Abs(got-natural) > 0.002 || sizeOf(g) != 3*sizeOf(towns()) {
		t.Errorf("scale 3 gives %d blocks at a mixing of %v, and %d connected nodes", count, got, sizeOf(g))
	}
	if db.Mention("warning") {
		t.Error(db.Notices)
	}
	db.put("source", storetest.Complete(3, 3))
	db.generate("source", "twin", Options{Model: Planted, Mixing: new(0.5), Replace: true})
	if !db.Mention("no nearer to 0.5 than 0.000") {
		t.Errorf("one block gives %q", db.Notices)
	}
}

func TestPlantedDoesNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	db := newTestCatalog(t, towns())
	want := db.generate("source", "one", Options{Model: Planted, Seed: 1})
	runtime.GOMAXPROCS(5)
	wantSame(t, "five threads", db.generate("source", "five", Options{Model: Planted, Seed: 1}), want)
}

func TestPlantedFollowsASmallChangeAndStartsAgainAfterALargeOne(t *testing.T) {
	db := newTestCatalog(t, towns())
	db.generate("source", "twin", Options{Model: Planted, Seed: 1})
	for round := range uint64(3) {
		before, source := storetest.Must(db.blocks("twin")), db.load("source")
		pairs := shuffled(round, storetest.Pairs(source))[:source.NumEdges()/100]
		removed, added := pairs[:len(pairs)/2], pairs[len(pairs)/2:]
		for i := range added {
			added[i][store.Right] = "new " + added[i/2*2][store.Right]
		}
		db.update("source", storetest.GraphOf(removed), storetest.GraphOf(added))
		dry := db.regenerate("twin", RegenOptions{DryRun: true})
		if got := db.regenerate("twin", RegenOptions{}); got != dry || got.Kept < source.NumEdges()*9/10 {
			t.Errorf("got %+v, and in a dry run %+v", got, dry)
		}
		for side, after := range storetest.Must(db.blocks("twin")) {
			for node, block := range before[side] {
				if block != after[node] && block != 0 && after[node] != 0 {
					t.Fatalf("a node of block %d is now in %d", block, after[node])
				}
			}
		}
		db.wantTwinLikeSource(t)
	}
	db.put("source", cliques(50))
	db.regenerate("twin", RegenOptions{})
	db.wantTwinLikeSource(t)
	if !db.Mention("planted afresh") {
		t.Error(db.Notices)
	}
}

func TestANewDenseGroupGetsABlockOfItsOwn(t *testing.T) {
	db := newTestCatalog(t, towns())
	db.generate("source", "twin", Options{Model: Planted})
	group := storetest.Pairs(storetest.Complete(6, 6))
	for i, pair := range group {
		group[i] = [2]string{"new " + pair[store.Left], "new " + pair[store.Right]}
	}
	db.update("source", nil, storetest.GraphOf(group))
	if got := db.regenerate("twin", RegenOptions{}); got.Removed > got.Kept/50 {
		t.Errorf("got %+v", got)
	}
	db.wantTwinLikeSource(t)
}

func TestPlantedStartsAgainIfItsBlocksCannotGiveTheCurves(t *testing.T) {
	db := newTestCatalog(t, towns())
	db.generate("source", "twin", Options{Model: Planted, Effort: 0.2})
	db.regenerate("twin", RegenOptions{Profile: storetest.Must(ProfileWithCommunities(db.ctx, db.engine, "source", query.Resolution(0.001)))})
	if got := db.summary("twin").CurveError(db.summary("source")); got > 0.03 || !db.Mention("planted afresh") {
		t.Errorf("got a curve error of %v, and %q", got, db.Notices)
	}
}

func TestPlantedStartsAgainIfOnlyTheComponentsChange(t *testing.T) {
	db := newTestCatalog(t, drawLike(cliques(50), Options{Model: Shuffle}))
	db.generate("source", "twin", Options{Model: Planted})
	db.put("source", cliques(50))
	db.regenerate("twin", RegenOptions{})
	db.wantTwinLikeSource(t)
}

func TestWhatPlantedRefuses(t *testing.T) {
	_, err := Draw(t.Context(), profileOfGraph(towns()), Options{Model: Planted})
	wantError(t, err, "needs a profile with communities", "ProfileWithCommunities")
	for _, o := range []Options{{Model: Fit, Mixing: new(0.0)}, {Model: Planted, Mixing: new(1.1)}, {Model: Planted, Mixing: new(math.NaN())}} {
		if err := o.Check(); !errors.Is(err, ErrOption) {
			t.Errorf("%+v gives %v", o, err)
		}
	}
}

func TestATableOfCommunitiesMustAgreeWithItselfAndTheDegrees(t *testing.T) {
	// Two butterflies with an edge between them, and two single edges.
	const profile = `{"version":2,"degrees":[{"side":"left","degree":1,"nodes":2,"metamorphosis":0},{"side":"left","degree":2,"nodes":3,"metamorphosis":0.8333333333333334},` +
		`{"side":"left","degree":3,"nodes":1,"metamorphosis":0.3333333333333333},{"side":"right","degree":1,"nodes":2,"metamorphosis":0},` +
		`{"side":"right","degree":2,"nodes":3,"metamorphosis":0.8333333333333334},{"side":"right","degree":3,"nodes":1,"metamorphosis":0.3333333333333333}],` + table
	db := newTestCatalog(t, storetest.GraphOf([][2]string{
		{"a", "p"}, {"a", "q"}, {"b", "p"}, {"b", "q"}, {"c", "r"}, {"c", "s"}, {"d", "r"}, {"d", "s"}, {"a", "r"}, {"e", "t"}, {"f", "u"}}))
	if got := string(storetest.Must(storetest.Must(ProfileWithCommunities(db.ctx, db.engine, "source")).MarshalJSON())); !strings.HasSuffix(got, table) {
		t.Errorf("got %s", got)
	}
	profileOfTable(profile)
	for _, c := range [][3]string{
		{`[1,2,1,1,1]`, `[1,4,1,1,1]`, "two different communities from 1 to 3"},
		{`[1,2,1,1,1]`, `[1,1,1,1,1]`, "two different communities"},
		{`[1,2,1,1,1]`, `[1,2,2,1,1]`, "1 edges cannot have 2 nodes"},
		{`[1,2,1,1,1]`, `[1,2,1,1,2]`, "but the links have 2"},
		{`[1,2,1,1,1]`, `[1,2,1]`, "row 1 of the links"},
		{`"copies":2`, `"copies":3`, "too few left nodes"},
		{`"copies":2`, `"copies":1`, "fewer nodes or edges than the degrees"},
		{`{"copies":2`, `{"copies":1000000000},{"copies":2`, "it has no nodes"},
		{`"left":[[1,1,0]]`, `"left":[[1,2,0]]`, "1 left nodes cannot have 2 edges"},
		{`"copies":2`, `"copies":0`, "cannot have 0 copies"},
		{`{"left":[[2,5,1]]`, `{"copies":2,"left":[[2,5,1]]`, "cannot have 2 copies"},
		{`"left":[[1,1,0]]`, `"left":[[0,1,0]]`, "0 left nodes cannot have 1 edges"},
		{`"left":[[1,1,0]]`, `"left":[[1,1]]`, "is not nodes, edges and outer edges"},
		{`"right":[[2,4,0]]`, `"right":[[2,5,0]]`, "4 edges inside it, but its right nodes 5"},
	} {
		_, err := ReadProfile(t.Context(), strings.NewReader(strings.Replace(profile, c[0], c[1], 1)))
		wantError(t, err, c[2])
	}
}

const table = `"communities":[{"left":[[2,5,1]],"right":[[2,4,0]]},{"left":[[2,4,0]],"right":[[2,5,1]]},` +
	`{"copies":2,"left":[[1,1,0]],"right":[[1,1,0]]}],"links":[[1,2,1,1,1]]}`
