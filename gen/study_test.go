package gen

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func TestAStudyReusesWhatIsStored(t *testing.T) {
	l, pairs := newLab(t, nil), pairsOf(storetest.Random(1, 30, 40, 150))
	want := []string{"g", "g-cl", "g-bter", "g-fit"}
	if got := must(Study(l.ctx, l.engine, "g", graphOf(pairs), StudyOptions{Seed: 1, Origin: "g.csv"})); !slices.Equal(got, want) || l.info("g").Origin != "g.csv" {
		t.Fatalf("got %q, want %q", got, want)
	}
	wantSame(t, "g-bter", l.load("g-bter"), drawLike(graphOf(pairs), Options{Seed: 1}))
	before := l.file()
	for _, replace := range []bool{false, true} {
		if got := must(Study(l.ctx, l.engine, "g", graphOf(shuffled(1, pairs)), StudyOptions{Seed: 1, Replace: replace})); !slices.Equal(got, want) || !bytes.Equal(l.file(), before) {
			t.Errorf("a second study gave %q or wrote to the file", got)
		}
	}
	if got := must(Study(l.ctx, l.engine, "g", graphOf(pairs), StudyOptions{Seed: 1, Models: []Model{Shuffle, BTER, Shuffle}})); !slices.Equal(got, []string{"g", "g-shuffle", "g-bter"}) {
		t.Errorf("got %q", got)
	}
}

func TestAStudyOverwritesNothingUnasked(t *testing.T) {
	pairs := pairsOf(sample(1))
	moved := append([][2]string{{pairs[0][store.Left], pairs[len(pairs)-1][store.Right]}}, pairs[1:]...)
	for what, prepare := range map[string]func(*lab){
		"another source":   func(l *lab) { l.put("g", graphOf(moved)) },
		"an imported twin": func(l *lab) { l.put("g-bter", sample(2)) },
		"another seed":     func(l *lab) { l.put("g", graphOf(pairs)); l.generate("g", "g-bter", Options{Seed: 2}) },
		"an edited twin": func(l *lab) {
			l.put("g", graphOf(pairs))
			l.generate("g", "g-bter", Options{})
			l.update("g-bter", nil, graphOf([][2]string{{"an", "edit"}}))
		},
	} {
		l, options := newLab(t, nil), StudyOptions{Models: []Model{ChungLu, BTER}}
		prepare(l)
		before := l.file()
		if _, err := Study(l.ctx, l.engine, "g", graphOf(pairs), options); !errors.Is(err, store.ErrExists) || !bytes.Equal(l.file(), before) {
			t.Errorf("%s: got %v, or the file has changed", what, err)
		}
		options.Replace = true
		must(Study(l.ctx, l.engine, "g", graphOf(pairs), options))
		wantSame(t, what, l.load("g-bter"), drawLike(graphOf(pairs), Options{}))
	}
}

func TestAStudyTellsOfATwinWithAHistory(t *testing.T) {
	l, options := newLab(t, nil), StudyOptions{Models: []Model{BTER, Shuffle}}
	must(Study(l.ctx, l.engine, "g", sample(1), options))
	l.update("g", nil, randomEdges(1, [2]int{300, 500}, 30))
	must(RegenerateAll(l.ctx, l.engine, RegenOptions{}))
	g, before := l.load("g"), l.file()
	must(Study(l.ctx, l.engine, "g", g, options))
	if !l.Mention(`"g-bter" was regenerated`) || !l.Mention("--replace") || l.Mention("g-shuffle") || !bytes.Equal(l.file(), before) {
		t.Errorf("got %v, or the file has changed", &l.Notices)
	}
	options.Replace = true
	must(Study(l.ctx, l.engine, "g", g, options))
	wantSame(t, "replaced", l.load("g-bter"), drawLike(g, Options{}))
	ctx, ear := listen(t)
	if must(Study(ctx, l.engine, "g", g, StudyOptions{Models: options.Models})); ear.Mention("") {
		t.Errorf("fresh twins give %v", &ear.Notices)
	}
}

func TestFitIsADefaultOnlyWhereItIsQuick(t *testing.T) {
	if slices.Contains(defaultModels(denseWithHubs()), Fit) || !slices.Contains(defaultModels(storetest.Public(t, "condmat")), Fit) {
		t.Error("fit should be a default for CondMat and not for a dense graph")
	}
}
