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
	db, pairs := newTestCatalog(t, nil), storetest.Pairs(storetest.Random(1, 30, 40, 150))
	want := []string{"g", "g-cl", "g-bter", "g-fit"}
	if got := storetest.Must(Study(db.ctx, db.engine, "g", storetest.GraphOf(pairs), StudyOptions{Seed: 1, Origin: "g.csv"})); !slices.Equal(got, want) || db.info("g").Origin != "g.csv" {
		t.Fatalf("got %q, want %q", got, want)
	}
	wantSame(t, "g-bter", db.load("g-bter"), drawLike(storetest.GraphOf(pairs), Options{Seed: 1}))
	before := db.file()
	for _, replace := range []bool{false, true} {
		if got := storetest.Must(Study(db.ctx, db.engine, "g", storetest.GraphOf(shuffled(1, pairs)), StudyOptions{Seed: 1, Replace: replace})); !slices.Equal(got, want) || !bytes.Equal(db.file(), before) {
			t.Errorf("a second study gave %q or wrote to the file", got)
		}
	}
	if got := storetest.Must(Study(db.ctx, db.engine, "g", storetest.GraphOf(pairs), StudyOptions{Seed: 1, Models: []Model{Shuffle, BTER, Shuffle}})); !slices.Equal(got, []string{"g", "g-shuffle", "g-bter"}) {
		t.Errorf("got %q", got)
	}
}

func TestAStudyOverwritesNothingUnasked(t *testing.T) {
	pairs := storetest.Pairs(sample(1))
	moved := append([][2]string{{pairs[0][store.Left], pairs[len(pairs)-1][store.Right]}}, pairs[1:]...)
	for what, prepare := range map[string]func(*testCatalog){
		"another source":   func(db *testCatalog) { db.put("g", storetest.GraphOf(moved)) },
		"an imported twin": func(db *testCatalog) { db.put("g-bter", sample(2)) },
		"another seed": func(db *testCatalog) {
			db.put("g", storetest.GraphOf(pairs))
			db.generate("g", "g-bter", Options{Seed: 2})
		},
		"an edited twin": func(db *testCatalog) {
			db.put("g", storetest.GraphOf(pairs))
			db.generate("g", "g-bter", Options{})
			db.update("g-bter", nil, storetest.GraphOf([][2]string{{"an", "edit"}}))
		},
	} {
		db, options := newTestCatalog(t, nil), StudyOptions{Models: []Model{ChungLu, BTER}}
		prepare(db)
		before := db.file()
		if _, err := Study(db.ctx, db.engine, "g", storetest.GraphOf(pairs), options); !errors.Is(err, store.ErrExists) || !bytes.Equal(db.file(), before) {
			t.Errorf("%s: got %v, or the file has changed", what, err)
		}
		options.Replace = true
		storetest.Must(Study(db.ctx, db.engine, "g", storetest.GraphOf(pairs), options))
		wantSame(t, what, db.load("g-bter"), drawLike(storetest.GraphOf(pairs), Options{}))
	}
}

func TestAStudyTellsOfATwinWithAHistory(t *testing.T) {
	db, options := newTestCatalog(t, nil), StudyOptions{Models: []Model{BTER, Shuffle}}
	storetest.Must(Study(db.ctx, db.engine, "g", sample(1), options))
	db.update("g", nil, randomEdges(1, [2]int{300, 500}, 30))
	storetest.Must(RegenerateAll(db.ctx, db.engine, RegenOptions{}))
	g, before := db.load("g"), db.file()
	storetest.Must(Study(db.ctx, db.engine, "g", g, options))
	if !db.Mention(`"g-bter" was regenerated`) || !db.Mention("the option Replace") || db.Mention("g-shuffle") || !bytes.Equal(db.file(), before) {
		t.Errorf("got %v, or the file has changed", &db.Notices)
	}
	options.Replace = true
	storetest.Must(Study(db.ctx, db.engine, "g", g, options))
	wantSame(t, "replaced", db.load("g-bter"), drawLike(g, Options{}))
	ctx, heard := listen(t)
	storetest.Must(Study(ctx, db.engine, "g", g, StudyOptions{Models: options.Models}))
	if heard.String() != "" {
		t.Errorf("fresh twins give %v", heard)
	}
}

func TestFitIsADefaultOnlyWhereItIsQuick(t *testing.T) {
	if slices.Contains(defaultModels(denseWithHubs()), Fit) || !slices.Contains(defaultModels(storetest.Public(t, "condmat")), Fit) {
		t.Error("fit should be a default for CondMat and not for a dense graph")
	}
}
