package gen

import (
	"bytes"
	"errors"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// regenerateChecked regenerates a graph, and checks its row against the graphs
// before and after and against a dry run.
func (db *testCatalog) regenerateChecked(t *testing.T, name string, options RegenOptions) Regeneration {
	t.Helper()
	before, dry := db.load(name), options
	dry.DryRun = true
	revision, dryRun := db.info(name).Revision, db.regenerate(name, dry)
	if db.info(name).Revision != revision {
		t.Error("a dry run made a revision")
	}
	got, after := db.regenerate(name, options), db.load(name)
	kept := len(slices.DeleteFunc(storetest.Pairs(before), func(pair [2]string) bool { return !hasEdge(after, pair) }))
	if want := (Regeneration{name, kept, after.NumEdges() - kept, before.NumEdges() - kept}); got != want || dryRun != want {
		t.Errorf("got %+v, and %+v from a dry run, want %+v", got, dryRun, want)
	}
	if info := db.info(name); info.Stale || info.Edited {
		t.Errorf("after regenerating: %+v", info)
	}
	if got, want := db.summary(name), summarize(after); !reflect.DeepEqual(got, want) {
		t.Errorf("the saved counts give %+v, want %+v", got.Stats, want.Stats)
	}
	return got
}

func hasEdge(g *store.Graph, pair [2]string) bool {
	left, foundLeft := g.Labels(store.Left).Find(pair[store.Left])
	right, foundRight := g.Labels(store.Right).Find(pair[store.Right])
	return foundLeft && foundRight && slices.Contains(g.Neighbors(store.Left, left), right)
}

func withSideNames(g *store.Graph, left, right string) *store.Graph {
	return storetest.Must(store.NewGraph(storetest.Must(store.NewLabels(left, nodeset.LabelsFrom(g.Labels(store.Left), 0))),
		storetest.Must(store.NewLabels(right, nodeset.LabelsFrom(g.Labels(store.Right), 0))), slices.Collect(g.Edges())))
}

func TestGenerateStoresTheGraphAndItsRecipe(t *testing.T) {
	source := withSideNames(sample(1), "authors", "papers")
	db := newTestCatalog(t, source)
	wantSame(t, "at scale 1", db.generate("source", "twin", Options{Seed: 3}), drawLike(source, Options{Seed: 3}))
	scaled := Options{Model: ChungLu, Seed: 3, Scale: 2}
	wantSame(t, "at scale 2", db.generate("source", "large", scaled), storetest.Must(Draw(db.ctx, profileOfGraph(source), scaled)))
	storetest.Must(GenerateFrom(db.ctx, db.engine, profileOfGraph(source), "copy", scaled))
	wantSame(t, "from a profile", db.load("copy"), db.load("large"))
	if got, want := *db.info("twin").Recipe, (store.Recipe{Source: db.info("source").Version, Model: "bter", Seed: 3, Scale: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if want := db.info("source").SideNames; db.info("twin").SideNames != want || db.info("large").SideNames != want {
		t.Error("the sides have lost their names")
	}
	for want, names := range map[error][2]string{store.ErrExists: {"source", "twin"}, store.ErrNotFound: {"missing", "new"}} {
		if _, err := Generate(db.ctx, db.engine, names[0], names[1], Options{}); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", names, err, want)
		}
	}
	_, err := Generate(db.ctx, db.engine, "source", "source", Options{Replace: true})
	wantError(t, err, "from itself")
}

func TestRegenerationFollowsEveryKindOfChange(t *testing.T) {
	pairs := shuffled(1, storetest.Pairs(storetest.Random(1, 600, 900, 5000)))
	most := pairs[:len(pairs)-150]
	for _, model := range Models() {
		t.Run(string(model), func(t *testing.T) {
			db := newTestCatalog(t, storetest.GraphOf(most))
			db.generate("source", "twin", quick(model, 1))
			db.summary("twin")
			for _, c := range []struct {
				what   string
				change func()
			}{
				{"a few edges added", func() {
					db.update("source", nil, storetest.GraphOf(append(pairs[len(most):][:9:9], [2]string{"new", "newer"})))
				}},
				{"a few removed", func() { db.update("source", storetest.GraphOf(append(pairs[:9:9], [2]string{"new", "newer"})), nil) }},
				{"many added", func() { db.update("source", nil, storetest.GraphOf(pairs)) }},
				{"nodes gone", func() { db.put("source", storetest.GraphOf(shuffled(2, most))) }},
				{"another order", func() { db.put("source", storetest.GraphOf(shuffled(3, pairs))) }},
				{"an update after that", func() { db.update("source", nil, storetest.GraphOf([][2]string{{"newest", "1"}})) }},
				{"sides renamed", func() { db.put("source", withSideNames(db.load("source"), "a", "b")) }},
			} {
				c.change()
				if !db.info("twin").Stale {
					t.Fatalf("%s: not stale", c.what)
				}
				row := db.regenerateChecked(t, "twin", RegenOptions{})
				if model != Shuffle && row.Kept < 2*row.Removed {
					t.Errorf("%s: %+v", c.what, row)
				}
				exact := keepsDegrees(model)
				if !maps.EqualFunc(degreesByLabel(db.load("twin")), degreesByLabel(db.load("source")), func(got, want uint32) bool { return got == want || !exact && want > 0 }) {
					t.Errorf("%s: the nodes or their degrees are not the source's", c.what)
				}
				if db.info("twin").SideNames != db.info("source").SideNames {
					t.Errorf("%s: the sides have other names", c.what)
				}
			}
			db.regenerateChecked(t, "twin", RegenOptions{Full: true})
			wantSame(t, "in full", db.load("twin"), db.generate("source", "fresh", quick(model, 1)))
		})
	}
}

func TestPatchesSmallAndLarge(t *testing.T) {
	skipIfShort(t)
	source := storetest.Random(1, 20_000, 30_000, 100_000)
	db := newTestCatalog(t, source)
	for _, model := range []Model{ChungLu, BTER} {
		db.generate("source", string(model), Options{Model: model, Seed: 1})
		db.summary(string(model))
	}
	db.update("source", nil, randomEdges(1, db.info("source").Nodes, 20))
	for _, row := range storetest.Must(RegenerateAll(db.ctx, db.engine, RegenOptions{})) {
		if row.Added == 0 || row.Added+row.Removed > 100 || !db.info(row.Name).Counted {
			t.Errorf("got %+v for %+v", row, db.info(row.Name))
		}
	}
	db.update("source", nil, randomEdges(2, db.info("source").Nodes, 60_000))
	if row := db.regenerate("cl", RegenOptions{}); row.Added < 55_000 || row.Kept+row.Added != db.info("cl").Edges || !db.info("cl").Counted || db.info("cl").Stale {
		t.Errorf("got %+v for %+v", row, db.info("cl"))
	}
}

func TestFitFollowsOnePerCentOfCondMat(t *testing.T) {
	skipIfShort(t)
	sources := history(storetest.Public(t, "condmat"), 1)
	f, source := newFollower(sources[19], Options{Model: Fit, Seed: 1}), summarize(sources[20])
	churn, got := f.follow(sources[20]), summarize(f.graph)
	if churn > 0.1 || got.CurveError(source) > 0.01 || !maps.Equal(degreesByLabel(f.graph), degreesByLabel(sources[20])) {
		t.Errorf("%.3f of the edges changed, for a curve error of %.3f and a degree error of %v", churn, got.CurveError(source), got.DegreeError(source))
	}
	wantNear(t, "the number of butterflies", float64(got.Butterflies), float64(source.Butterflies), 0.02)
}

func TestACurrentGraphIsNotWritten(t *testing.T) {
	db, profile := newTestCatalog(t, sample(1)), profileOfTable(plainTable)
	edges := db.generate("source", "twin", Options{}).NumEdges()
	storetest.Must(GenerateFrom(db.ctx, db.engine, profile, "typed", Options{}))
	before := db.file()
	for _, options := range []RegenOptions{{}, {Full: true}, {Replace: true}} {
		if got := storetest.Must(RegenerateAll(db.ctx, db.engine, options)); len(got) != 2 || !slices.Contains(got, Regeneration{Name: "twin", Kept: edges}) {
			t.Errorf("%+v gives %+v", options, got)
		}
	}
	db.regenerate("typed", RegenOptions{Profile: profile})
	if !bytes.Equal(db.file(), before) {
		t.Error("the file has changed")
	}
}

func TestAGraphOutlivesItsSource(t *testing.T) {
	db := newTestCatalog(t, sample(1))
	options := map[string]Options{"twin": {Seed: 1}, "half": {Seed: 1, Scale: 0.5}}
	for name := range options {
		db.generate("source", name, options[name])
	}
	storetest.Check(t, db.engine.Catalog().Rename(db.ctx, "source", "renamed", false))
	db.update("renamed", nil, randomEdges(1, [2]int{320, 520}, 60))
	for name := range options {
		if row := db.regenerateChecked(t, name, RegenOptions{}); row.Added == 0 || row.Kept < row.Removed {
			t.Errorf("got %+v", row)
		}
		db.generate("renamed", "fresh "+name, options[name])
	}
	storetest.Check(t, db.engine.Catalog().Remove(db.ctx, "renamed"))
	for name := range options {
		if row := db.regenerate(name, RegenOptions{}); row.Added+row.Removed > 0 || !db.Mention(`source of "`+name+`" was removed`) {
			t.Errorf("got %+v", row)
		}
		db.update(name, nil, storetest.GraphOf([][2]string{{"an", "edit"}}))
		db.regenerateChecked(t, name, RegenOptions{Full: true, Replace: true})
		wantSame(t, name, db.load(name), db.load("fresh "+name))
	}
}

func TestEditsAreNotLostUnasked(t *testing.T) {
	db := newTestCatalog(t, sample(1))
	db.generate("source", "edited", Options{})
	db.generate("source", "plain", Options{})
	db.update("edited", nil, storetest.GraphOf([][2]string{{"an", "edit"}}))
	if _, err := RegenerateAll(db.ctx, db.engine, RegenOptions{}); err != nil || !db.Mention(`passed over "edited"`) {
		t.Errorf("while it is current: %v, with %v", err, &db.Notices)
	}
	db.update("source", nil, randomEdges(1, [2]int{300, 500}, 5))
	if done, err := Regenerate(db.ctx, db.engine, []string{"plain", "edited"}, RegenOptions{Full: true}); !errors.Is(err, ErrEdited) || len(done) > 0 {
		t.Errorf("by name: got %v and %v", done, err)
	}
	if done, err := RegenerateAll(db.ctx, db.engine, RegenOptions{}); !errors.Is(err, ErrEdited) || len(done) != 1 || !db.info("edited").Edited {
		t.Errorf("all: got %v and %v", done, err)
	}
	db.regenerateChecked(t, "edited", RegenOptions{Replace: true})
	wantSame(t, "replaced", db.load("edited"), drawLike(db.load("source"), Options{}))
	_, err := Regenerate(db.ctx, db.engine, []string{"source"}, RegenOptions{})
	wantError(t, err, "was not generated")
}

func TestAChainIsTakenInOrder(t *testing.T) {
	db := newTestCatalog(t, sample(1))
	db.generate("source", "c", Options{})
	db.generate("c", "b", Options{Model: ChungLu, Scale: 2})
	db.generate("b", "a", Options{})
	db.update("source", nil, randomEdges(1, [2]int{320, 520}, 60))
	if row := db.regenerate("b", RegenOptions{}); row.Added > 0 || !db.Mention(`until its source "c"`) {
		t.Errorf("got %+v, with %v", row, &db.Notices)
	}
	dryRun := storetest.Must(Regenerate(db.ctx, db.engine, []string{"a", "b", "c", "a"}, RegenOptions{DryRun: true}))
	done := storetest.Must(RegenerateAll(db.ctx, db.engine, RegenOptions{}))
	if !slices.Equal(done, dryRun) || done[0].Name != "c" || done[2].Name != "a" || done[2].Added == 0 || db.info("a").Stale {
		t.Errorf("got %+v, and %+v from a dry run", done, dryRun)
	}
}

// An empty patch still raises the revision of a, which b must then follow. Fit with
// too little effort goes on polishing whenever it is asked, so that shows in b's row.
func TestAChainFollowsAnEmptyPatch(t *testing.T) {
	db := newTestCatalog(t, sample(1))
	db.generate("source", "a", Options{Model: ChungLu})
	db.generate("a", "b", Options{Model: Fit, Tolerance: 1e-9, Effort: 0.002})
	db.put("source", sample(1))
	dryRun := storetest.Must(RegenerateAll(db.ctx, db.engine, RegenOptions{DryRun: true}))
	done := storetest.Must(RegenerateAll(db.ctx, db.engine, RegenOptions{}))
	if !slices.Equal(done, dryRun) || done[0].Added+done[0].Removed > 0 || done[1].Added == 0 {
		t.Errorf("got %+v, and %+v from a dry run", done, dryRun)
	}
	for _, name := range []string{"a", "b"} {
		if info := db.info(name); info.Stale || info.Revision != 2 {
			t.Errorf("got %+v", info)
		}
	}
	before := db.file()
	storetest.Must(RegenerateAll(db.ctx, db.engine, RegenOptions{}))
	if !bytes.Equal(db.file(), before) {
		t.Error("a second regeneration changed the file")
	}
}

func TestRegenerationAimsAtANewProfile(t *testing.T) {
	db := newTestCatalog(t, sample(1))
	for _, model := range Models() {
		name := string(model)
		db.generate("source", name, quick(model, 1))
		for _, size := range [][3]int{{300, 500, 2520}, {305, 510, 2600}, {290, 500, 2500}, {310, 500, 2500}} {
			p := fullProfile(storetest.Random(1, size[0], size[1], size[2]))
			row := db.regenerateChecked(t, name, RegenOptions{Profile: p})
			got, source := db.summary(name), p.Summary()
			if got.LeftNodes != size[0] || got.RightNodes != size[1] || model != Shuffle && row.Kept < row.Removed || model == Fit && got.DegreeError(source) > 0 {
				t.Errorf("%s: got %+v and %+v, for %+v", model, row, got.Stats, source.Stats)
			}
		}
		if db.info(name).Source != "" || !db.Mention("no longer") {
			t.Errorf("%s still follows its source", model)
		}
	}
}

func TestANewProfileIsNotScaled(t *testing.T) {
	db := newTestCatalog(t, storetest.Random(1, 60, 80, 400))
	for _, model := range Models() {
		for _, full := range []bool{false, true} {
			options := quick(model, 1)
			options.Scale, options.Replace = 3, true
			big := db.generate("source", "big", options)
			row := db.regenerateChecked(t, "big", RegenOptions{Profile: fullProfile(big), Full: full})
			if info := db.info("big"); info.Nodes != [2]int{180, 240} || info.Recipe.Scale != 1 || !full && model != Shuffle && row.Kept < row.Removed {
				t.Errorf("%s: got %+v for %+v", model, row, info)
			}
		}
	}
	if !db.Mention("scale is 1, and no longer 3") {
		t.Errorf("got %v", &db.Notices)
	}
	profile := profileOfTable(plainTable)
	storetest.Must(GenerateFrom(db.ctx, db.engine, profile, "typed", Options{Scale: 2}))
	db.regenerateChecked(t, "typed", RegenOptions{Profile: profile})
	if db.info("typed").Nodes != [2]int{1500, 600} {
		t.Errorf("with its own profile, a graph at scale 2 becomes %+v", db.info("typed"))
	}
}

func TestLabelsOutliveANewProfile(t *testing.T) {
	pairs := storetest.Pairs(storetest.Random(1, 60, 80, 400))
	for i, pair := range pairs {
		pairs[i] = [2]string{"a" + pair[store.Left], "p" + pair[store.Right]}
	}
	source := storetest.GraphOf(pairs)
	db, same := newTestCatalog(t, source), fullProfile(source)
	for _, model := range Models() {
		name := string(model)
		fresh := db.generate("source", name, quick(model, 1))
		for _, options := range []RegenOptions{{Profile: same}, {Full: true}, {Profile: same, Full: true}} {
			db.regenerateChecked(t, name, options)
			if options.Full || model == Shuffle {
				wantSame(t, name, db.load(name), fresh)
			}
		}
		// The left side grows and the right shrinks.
		other := fullProfile(storetest.Random(2, 70, 70, 420))
		db.regenerateChecked(t, name, RegenOptions{Profile: other, Full: true})
		got := db.load(name)
		if !nodeset.StartsWith(got.Labels(store.Left), source.Labels(store.Left)) || db.info(name).Nodes != [2]int{70, 70} ||
			slices.Contains(nodeset.NumbersIn(source.Labels(store.Right), got.Labels(store.Right)), degrees.Gone) ||
			keepsDegrees(model) && summarize(got).DegreeError(other.Summary()) > 0 {
			t.Errorf("%s has the nodes %v", model, degreesByLabel(got))
		}
		db.update(name, nil, storetest.GraphOf([][2]string{{"an", "edit"}}))
		db.regenerateChecked(t, name, RegenOptions{Replace: true})
		wantSame(t, name+" after an edit", db.load(name), got)
	}
	storetest.Must(GenerateFrom(db.ctx, db.engine, profileOfTable(plainTable), "numbered", Options{}))
	db.regenerateChecked(t, "numbered", RegenOptions{Profile: same, Full: true})
	wantSame(t, "numbered", db.load("numbered"), storetest.Must(Draw(db.ctx, same, Options{})))
}

// damageState gives a generated graph a state that cannot be read.
func (db *testCatalog) damageState(name string) {
	storetest.Must(db.engine.Catalog().Put(db.ctx, name, db.load(name), store.PutOptions{Replace: true, Recipe: db.info(name).Recipe, State: []byte{127}}))
}

func TestAFailureStopsOnlyWhatDependsOnIt(t *testing.T) {
	db := newTestCatalog(t, sample(1))
	for _, link := range [][2]string{{"source", "bad"}, {"source", "bad too"}, {"source", "good"}, {"bad", "child"}, {"child", "grandchild"}, {"good", "other child"}} {
		db.generate(link[0], link[1], Options{})
	}
	db.damageState("bad")
	db.damageState("bad too")
	db.update("source", nil, randomEdges(1, [2]int{300, 500}, 5))
	done, err := RegenerateAll(db.ctx, db.engine, RegenOptions{})
	wantError(t, err, `regenerating "bad"`, "4 of the 6 graphs")
	if len(done) != 2 || db.info("good").Stale || db.info("other child").Stale || db.info("child").Revision != 1 {
		t.Errorf("got %+v", done)
	}
	for _, want := range []string{`regenerating "bad too"`, `skipped "child"`, `skipped "grandchild"`} {
		if !db.Mention(want) {
			t.Errorf("no notice has %q: %v", want, &db.Notices)
		}
	}
}

func TestStateThatCannotBeReadIsReportedAndRedrawn(t *testing.T) {
	db := newTestCatalog(t, sample(1))
	db.generate("source", "twin", Options{})
	db.damageState("twin")
	db.update("source", nil, randomEdges(1, [2]int{300, 500}, 5))
	_, err := Regenerate(db.ctx, db.engine, []string{"twin"}, RegenOptions{})
	wantError(t, err, `"twin"`, "RegenOptions.Full")
	db.regenerateChecked(t, "twin", RegenOptions{Full: true})
	db.damageState("twin")
	db.regenerateChecked(t, "twin", RegenOptions{Full: true, Profile: profileOfGraph(sample(2))})
}
