package gen

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func (l *lab) file() []byte { return must(os.ReadFile(l.engine.Catalog().Path())) }

// regenerateChecked regenerates a graph, and checks its row against the graphs
// before and after and against a dry run.
func (l *lab) regenerateChecked(t *testing.T, name string, options RegenOptions) Regeneration {
	t.Helper()
	before, dry := l.load(name), options
	dry.DryRun = true
	revision, foreseen := l.info(name).Revision, l.regenerate(name, dry)
	if l.info(name).Revision != revision {
		t.Error("a dry run made a revision")
	}
	got, after := l.regenerate(name, options), l.load(name)
	kept := len(slices.DeleteFunc(pairsOf(before), func(pair [2]string) bool { return !hasEdge(after, pair) }))
	if want := (Regeneration{name, kept, after.NumEdges() - kept, before.NumEdges() - kept}); got != want || foreseen != want {
		t.Errorf("got %+v, and %+v from a dry run, want %+v", got, foreseen, want)
	}
	if info := l.info(name); info.Stale || info.Edited {
		t.Errorf("after regenerating: %+v", info)
	}
	if got, want := l.summary(name), summarize(after); !reflect.DeepEqual(got, want) {
		t.Errorf("the saved counts give %+v, want %+v", got.Stats, want.Stats)
	}
	return got
}

func hasEdge(g *store.Graph, pair [2]string) bool {
	left, foundLeft := g.Labels(store.Left).Find(pair[store.Left])
	right, foundRight := g.Labels(store.Right).Find(pair[store.Right])
	return foundLeft && foundRight && slices.Contains(g.Neighbors(store.Left, left), right)
}

func named(g *store.Graph, left, right string) *store.Graph {
	return must(store.NewGraph(must(store.NewLabels(left, labelsFrom(g.Labels(store.Left), 0))),
		must(store.NewLabels(right, labelsFrom(g.Labels(store.Right), 0))), slices.Collect(g.Edges())))
}

func TestGenerateStoresTheGraphAndItsRecipe(t *testing.T) {
	source := named(sample(1), "authors", "papers")
	l := newLab(t, source)
	wantSame(t, "at scale 1", l.generate("source", "twin", Options{Seed: 3}), drawLike(source, Options{Seed: 3}))
	scaled := Options{Model: ChungLu, Seed: 3, Scale: 2}
	wantSame(t, "at scale 2", l.generate("source", "large", scaled), must(Draw(l.ctx, profileOfGraph(source), scaled)))
	must(GenerateFrom(l.ctx, l.engine, profileOfGraph(source), "copy", scaled))
	wantSame(t, "from a profile", l.load("copy"), l.load("large"))
	if got, want := *l.info("twin").Recipe, (store.Recipe{Source: l.info("source").Version, Model: "bter", Seed: 3, Scale: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if want := l.info("source").SideNames; l.info("twin").SideNames != want || l.info("large").SideNames != want {
		t.Error("the sides have lost their names")
	}
	for want, names := range map[error][2]string{store.ErrExists: {"source", "twin"}, store.ErrNotFound: {"missing", "new"}} {
		if _, err := Generate(l.ctx, l.engine, names[0], names[1], Options{}); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", names, err, want)
		}
	}
	_, err := Generate(l.ctx, l.engine, "source", "source", Options{Replace: true})
	wantError(t, err, "from itself")
}

func TestRegenerationFollowsEveryKindOfChange(t *testing.T) {
	pairs := shuffled(1, pairsOf(storetest.Random(1, 600, 900, 5000)))
	most := pairs[:len(pairs)-150]
	for _, model := range Models() {
		t.Run(string(model), func(t *testing.T) {
			l := newLab(t, graphOf(most))
			l.generate("source", "twin", quick(model, 1))
			l.summary("twin")
			for _, c := range []struct {
				what   string
				change func()
			}{
				{"a few edges added", func() { l.update("source", nil, graphOf(append(pairs[len(most):][:9:9], [2]string{"new", "newer"}))) }},
				{"a few removed", func() { l.update("source", graphOf(append(pairs[:9:9], [2]string{"new", "newer"})), nil) }},
				{"many added", func() { l.update("source", nil, graphOf(pairs)) }},
				{"nodes gone", func() { l.put("source", graphOf(shuffled(2, most))) }},
				{"another order", func() { l.put("source", graphOf(shuffled(3, pairs))) }},
				{"an update after that", func() { l.update("source", nil, graphOf([][2]string{{"newest", "1"}})) }},
				{"sides renamed", func() { l.put("source", named(l.load("source"), "a", "b")) }},
			} {
				if c.change(); !l.info("twin").Stale {
					t.Fatalf("%s: not stale", c.what)
				}
				row := l.regenerateChecked(t, "twin", RegenOptions{})
				if model != Shuffle && row.Kept < 2*row.Removed {
					t.Errorf("%s: %+v", c.what, row)
				}
				exact := model == Fit || model == Shuffle
				if !maps.EqualFunc(degreesByLabel(l.load("twin")), degreesByLabel(l.load("source")), func(got, want uint32) bool { return got == want || !exact && want > 0 }) {
					t.Errorf("%s: the nodes or their degrees are not the source's", c.what)
				}
				if l.info("twin").SideNames != l.info("source").SideNames {
					t.Errorf("%s: the sides have other names", c.what)
				}
			}
			l.regenerateChecked(t, "twin", RegenOptions{Full: true})
			wantSame(t, "in full", l.load("twin"), l.generate("source", "fresh", quick(model, 1)))
		})
	}
}

func TestPatchesSmallAndLarge(t *testing.T) {
	skipIfShort(t)
	source := storetest.Random(1, 20_000, 30_000, 100_000)
	l := newLab(t, source)
	for _, model := range []Model{ChungLu, BTER} {
		l.generate("source", string(model), Options{Model: model, Seed: 1})
		l.summary(string(model))
	}
	l.update("source", nil, randomEdges(1, l.info("source").Nodes, 20))
	for _, row := range must(RegenerateAll(l.ctx, l.engine, RegenOptions{})) {
		if row.Added == 0 || row.Added+row.Removed > 100 || !l.info(row.Name).Counted {
			t.Errorf("got %+v for %+v", row, l.info(row.Name))
		}
	}
	l.update("source", nil, randomEdges(2, l.info("source").Nodes, 60_000))
	if row := l.regenerate("cl", RegenOptions{}); row.Added < 55_000 || row.Kept+row.Added != l.info("cl").Edges || !l.info("cl").Counted || l.info("cl").Stale {
		t.Errorf("got %+v for %+v", row, l.info("cl"))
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
	l, profile := newLab(t, sample(1)), profileOfTable(plainTable)
	edges := l.generate("source", "twin", Options{}).NumEdges()
	must(GenerateFrom(l.ctx, l.engine, profile, "typed", Options{}))
	before := l.file()
	for _, options := range []RegenOptions{{}, {Full: true}, {Replace: true}} {
		if got := must(RegenerateAll(l.ctx, l.engine, options)); len(got) != 2 || !slices.Contains(got, Regeneration{Name: "twin", Kept: edges}) {
			t.Errorf("%+v gives %+v", options, got)
		}
	}
	if l.regenerate("typed", RegenOptions{Profile: profile}); !bytes.Equal(l.file(), before) {
		t.Error("the file has changed")
	}
}

func TestAGraphOutlivesItsSource(t *testing.T) {
	l := newLab(t, sample(1))
	options := map[string]Options{"twin": {Seed: 1}, "half": {Seed: 1, Scale: 0.5}}
	for name := range options {
		l.generate("source", name, options[name])
	}
	storetest.Check(t, l.engine.Catalog().Rename(l.ctx, "source", "renamed", false))
	l.update("renamed", nil, randomEdges(1, [2]int{320, 520}, 60))
	for name := range options {
		if row := l.regenerateChecked(t, name, RegenOptions{}); row.Added == 0 || row.Kept < row.Removed {
			t.Errorf("got %+v", row)
		}
		l.generate("renamed", "fresh "+name, options[name])
	}
	storetest.Check(t, l.engine.Catalog().Remove(l.ctx, "renamed"))
	for name := range options {
		if row := l.regenerate(name, RegenOptions{}); row.Added+row.Removed > 0 || !l.Mention(`source of "`+name+`" was removed`) {
			t.Errorf("got %+v", row)
		}
		l.update(name, nil, graphOf([][2]string{{"an", "edit"}}))
		l.regenerateChecked(t, name, RegenOptions{Full: true, Replace: true})
		wantSame(t, name, l.load(name), l.load("fresh "+name))
	}
}

func TestEditsAreNotLostUnasked(t *testing.T) {
	l := newLab(t, sample(1))
	l.generate("source", "edited", Options{})
	l.generate("source", "plain", Options{})
	l.update("edited", nil, graphOf([][2]string{{"an", "edit"}}))
	if _, err := RegenerateAll(l.ctx, l.engine, RegenOptions{}); err != nil || !l.Mention(`passed over "edited"`) {
		t.Errorf("while it is current: %v, with %v", err, &l.Notices)
	}
	l.update("source", nil, randomEdges(1, [2]int{300, 500}, 5))
	if done, err := Regenerate(l.ctx, l.engine, []string{"plain", "edited"}, RegenOptions{Full: true}); !errors.Is(err, ErrEdited) || len(done) > 0 {
		t.Errorf("by name: got %v and %v", done, err)
	}
	if done, err := RegenerateAll(l.ctx, l.engine, RegenOptions{}); !errors.Is(err, ErrEdited) || len(done) != 1 || !l.info("edited").Edited {
		t.Errorf("all: got %v and %v", done, err)
	}
	l.regenerateChecked(t, "edited", RegenOptions{Replace: true})
	wantSame(t, "replaced", l.load("edited"), drawLike(l.load("source"), Options{}))
	_, err := Regenerate(l.ctx, l.engine, []string{"source"}, RegenOptions{})
	wantError(t, err, "was not generated")
}

func TestAChainIsTakenInOrder(t *testing.T) {
	l := newLab(t, sample(1))
	l.generate("source", "c", Options{})
	l.generate("c", "b", Options{Model: ChungLu, Scale: 2})
	l.generate("b", "a", Options{})
	l.update("source", nil, randomEdges(1, [2]int{320, 520}, 60))
	if row := l.regenerate("b", RegenOptions{}); row.Added > 0 || !l.Mention(`until its source "c"`) {
		t.Errorf("got %+v, with %v", row, &l.Notices)
	}
	foreseen := must(Regenerate(l.ctx, l.engine, []string{"a", "b", "c", "a"}, RegenOptions{DryRun: true}))
	done := must(RegenerateAll(l.ctx, l.engine, RegenOptions{}))
	if !slices.Equal(done, foreseen) || done[0].Name != "c" || done[2].Name != "a" || done[2].Added == 0 || l.info("a").Stale {
		t.Errorf("got %+v, and %+v from a dry run", done, foreseen)
	}
}

func TestRegenerationAimsAtANewProfile(t *testing.T) {
	l := newLab(t, sample(1))
	for _, model := range Models() {
		name := string(model)
		l.generate("source", name, quick(model, 1))
		for _, size := range [][3]int{{300, 500, 2520}, {305, 510, 2600}, {290, 500, 2500}, {310, 500, 2500}} {
			source := summarize(storetest.Random(1, size[0], size[1], size[2]))
			row := l.regenerateChecked(t, name, RegenOptions{Profile: must(ProfileOf(source))})
			got := l.summary(name)
			if got.LeftNodes != size[0] || got.RightNodes != size[1] || model != Shuffle && row.Kept < row.Removed || model == Fit && got.DegreeError(source) > 0 {
				t.Errorf("%s: got %+v and %+v, for %+v", model, row, got.Stats, source.Stats)
			}
		}
		if l.info(name).Source != "" || !l.Mention("no longer") {
			t.Errorf("%s still follows its source", model)
		}
	}
}

func TestANewProfileIsNotScaled(t *testing.T) {
	l := newLab(t, storetest.Random(1, 60, 80, 400))
	for _, model := range Models() {
		for _, full := range []bool{false, true} {
			options := quick(model, 1)
			options.Scale, options.Replace = 3, true
			big := l.generate("source", "big", options)
			row := l.regenerateChecked(t, "big", RegenOptions{Profile: profileOfGraph(big), Full: full})
			if info := l.info("big"); info.Nodes != [2]int{180, 240} || info.Recipe.Scale != 1 || !full && model != Shuffle && row.Kept < row.Removed {
				t.Errorf("%s: got %+v for %+v", model, row, info)
			}
		}
	}
	if !l.Mention("scale is 1, and no longer 3") {
		t.Errorf("got %v", &l.Notices)
	}
	profile := profileOfTable(plainTable)
	must(GenerateFrom(l.ctx, l.engine, profile, "typed", Options{Scale: 2}))
	if l.regenerateChecked(t, "typed", RegenOptions{Profile: profile}); l.info("typed").Nodes != [2]int{1500, 600} {
		t.Errorf("with its own profile, a graph at scale 2 becomes %+v", l.info("typed"))
	}
}

func TestLabelsOutliveANewProfile(t *testing.T) {
	pairs := pairsOf(storetest.Random(1, 60, 80, 400))
	for i, pair := range pairs {
		pairs[i] = [2]string{"a" + pair[store.Left], "p" + pair[store.Right]}
	}
	source := graphOf(pairs)
	l, same := newLab(t, source), profileOfGraph(source)
	for _, model := range Models() {
		name := string(model)
		fresh := l.generate("source", name, quick(model, 1))
		for _, options := range []RegenOptions{{Profile: same}, {Full: true}, {Profile: same, Full: true}} {
			if l.regenerateChecked(t, name, options); options.Full || model == Shuffle {
				wantSame(t, name, l.load(name), fresh)
			}
		}
		// The left side grows and the right shrinks.
		other := summarize(storetest.Random(2, 70, 70, 420))
		l.regenerateChecked(t, name, RegenOptions{Profile: must(ProfileOf(other)), Full: true})
		got := l.load(name)
		if !startsWith(got.Labels(store.Left), source.Labels(store.Left)) || l.info(name).Nodes != [2]int{70, 70} ||
			slices.Contains(numbersIn(source.Labels(store.Right), got.Labels(store.Right)), degrees.Gone) ||
			(model == Fit || model == Shuffle) && summarize(got).DegreeError(other) > 0 {
			t.Errorf("%s has the nodes %v", model, degreesByLabel(got))
		}
		l.update(name, nil, graphOf([][2]string{{"an", "edit"}}))
		l.regenerateChecked(t, name, RegenOptions{Replace: true})
		wantSame(t, name+" after an edit", l.load(name), got)
	}
	must(GenerateFrom(l.ctx, l.engine, profileOfTable(plainTable), "numbered", Options{}))
	l.regenerateChecked(t, "numbered", RegenOptions{Profile: same, Full: true})
	wantSame(t, "numbered", l.load("numbered"), must(Draw(l.ctx, same, Options{})))
}

// spoil gives a generated graph a state that cannot be read.
func (l *lab) spoil(name string) {
	must(l.engine.Catalog().Put(l.ctx, name, l.load(name), store.PutOptions{Replace: true, Recipe: l.info(name).Recipe, State: []byte{stateVersion + 1}}))
}

func TestAFailureStopsOnlyWhatDependsOnIt(t *testing.T) {
	l := newLab(t, sample(1))
	for _, link := range [][2]string{{"source", "bad"}, {"source", "bad too"}, {"source", "good"}, {"bad", "child"}, {"child", "grandchild"}, {"good", "heir"}} {
		l.generate(link[0], link[1], Options{})
	}
	l.spoil("bad")
	l.spoil("bad too")
	l.update("source", nil, randomEdges(1, [2]int{300, 500}, 5))
	done, err := RegenerateAll(l.ctx, l.engine, RegenOptions{})
	wantError(t, err, `regenerating "bad"`, "4 of the 6 graphs")
	if len(done) != 2 || l.info("good").Stale || l.info("heir").Stale || l.info("child").Revision != 1 {
		t.Errorf("got %+v", done)
	}
	for _, want := range []string{`regenerating "bad too"`, `skipped "child"`, `skipped "grandchild"`} {
		if !l.Mention(want) {
			t.Errorf("no notice has %q: %v", want, &l.Notices)
		}
	}
}

func TestAGraphThatTakesTheNameMeanwhileIsNotOverwritten(t *testing.T) {
	l := newLab(t, sample(1))
	l.generate("source", "twin", Options{Model: Shuffle})
	j := &job{engine: l.engine, info: l.info("twin"), method: must(Options{}.resolve()), from: must(readBasis(l.ctx, l.engine, "source", true))}
	out := must(j.redraw(l.ctx))
	storetest.Check(t, l.engine.Catalog().Rename(l.ctx, "twin", "moved", false))
	l.put("twin", sample(2))
	for what, out := range map[string]*outcome{"a whole graph": out, "a patch": {state: out.state}} {
		if err := j.commit(l.ctx, out); !errors.Is(err, store.ErrConflict) {
			t.Errorf("%s gives %v, want an ErrConflict", what, err)
		}
		wantSame(t, what, l.load("twin"), sample(2))
	}
}

func TestAWriterThatGetsInFirstIsFollowed(t *testing.T) {
	l := newLab(t, sample(1))
	interrupt := func(seed uint64) {
		var once sync.Once
		l.onProgress = func(phase string) {
			if phase == "shuffling" {
				once.Do(func() { l.update("source", nil, randomEdges(seed, [2]int{300, 500}, 5)) })
			}
		}
	}
	interrupt(1)
	wantSame(t, "generating", l.generate("source", "twin", Options{Model: Shuffle}), drawLike(l.load("source"), Options{Model: Shuffle}))
	interrupt(2)
	l.update("source", nil, randomEdges(3, [2]int{300, 500}, 5))
	l.regenerate("twin", RegenOptions{})
	wantSame(t, "regenerating", l.load("twin"), drawLike(l.load("source"), Options{Model: Shuffle}))
	if l.info("source").Revision != 4 || !l.Mention("starting again") {
		t.Errorf("the source is %+v, with %v", l.info("source"), &l.Notices)
	}
}

func TestStateThatCannotBeReadIsReportedAndRedrawn(t *testing.T) {
	l := newLab(t, sample(1))
	l.generate("source", "twin", Options{})
	l.spoil("twin")
	l.update("source", nil, randomEdges(1, [2]int{300, 500}, 5))
	_, err := Regenerate(l.ctx, l.engine, []string{"twin"}, RegenOptions{})
	wantError(t, err, `"twin"`, "--full")
	l.regenerateChecked(t, "twin", RegenOptions{Full: true})
	l.spoil("twin")
	l.regenerateChecked(t, "twin", RegenOptions{Full: true, Profile: profileOfGraph(sample(2))})
}
