package gen

import (
	"bytes"
	"errors"
	"maps"
	"strconv"
	"testing"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// updateSourceAt adds an edge to "source" at each report of progress that the
// function picks, unless the catalog is locked. It returns how often it could.
func (db *testCatalog) updateSourceAt(t *testing.T, picks func(phase string, done, total int64) bool) *int {
	impatient := query.NewEngine(store.Open(db.engine.Catalog().Path(), 0), 0)
	t.Cleanup(impatient.Close)
	updates := new(int)
	db.OnProgress = func(phase string, done, total int64) {
		if !picks(phase, done, total) {
			return
		}
		edge := storetest.GraphOf([][2]string{{"1", "new " + strconv.Itoa(*updates)}})
		if _, _, err := impatient.Update(t.Context(), "source", nil, edge); err == nil {
			*updates++
		} else if !errors.Is(err, store.ErrLocked) {
			t.Error(err)
		}
	}
	return updates
}

func TestWritesFinishWhileTheSourceKeepsChanging(t *testing.T) {
	// Shuffle is written whole, and Fit as a patch.
	for _, model := range []Model{Shuffle, Fit} {
		db := newTestCatalog(t, sample(1))
		updates := db.updateSourceAt(t, func(phase string, done, total int64) bool {
			return (phase == "shuffling" || phase == "fitting") && done == total
		})
		check := func(what string, write func()) {
			before := *updates
			write()
			if *updates < before+2 || !db.Mention("starting again") {
				t.Errorf("%s %s met %d updates, with %v", what, model, *updates-before, &db.Notices)
			}
			if db.info("twin").Stale || !maps.Equal(degreesByLabel(db.load("twin")), degreesByLabel(db.load("source"))) {
				t.Errorf("%s %s did not follow the last update", what, model)
			}
		}
		check("generating", func() { db.generate("source", "twin", quick(model, 1)) })
		db.update("source", nil, randomEdges(1, [2]int{300, 500}, 5))
		check("regenerating", func() { db.regenerate("twin", RegenOptions{}) })
	}
}

func TestOfTwoRegenerationsThatChangeNoEdgeNeitherIsLost(t *testing.T) {
	db := newTestCatalog(t, sample(1))
	db.generate("source", "twin", Options{Model: Fit, Tolerance: 0.5})
	// Both are within the tolerance of the graph as it is.
	var profiles [2]*Profile
	for i := range profiles {
		summary := db.summary("twin")
		summary.Caterpillars += uint64(1 + i)
		profiles[i] = storetest.Must(ProfileOf(summary))
	}
	var rows []Regeneration
	db.OnProgress = func(phase string, _, _ int64) {
		if phase == "fitting" && rows == nil {
			rows = storetest.Must(Regenerate(t.Context(), db.engine, []string{"twin"}, RegenOptions{Profile: profiles[0]}))
		}
	}
	last := db.regenerate("twin", RegenOptions{Profile: profiles[1]})
	if want := (Regeneration{Name: "twin", Kept: db.info("source").Edges}); rows[0] != want || last != want {
		t.Fatalf("got %+v and %+v, want empty patches", rows, last)
	}
	if db.info("twin").Revision != 3 || !db.Mention("starting again") {
		t.Errorf("got %+v, with %v", db.info("twin"), &db.Notices)
	}
	before := db.file()
	db.regenerate("twin", RegenOptions{Profile: profiles[1]})
	if !bytes.Equal(db.file(), before) {
		t.Error("the graph does not follow the profile that was written last")
	}
}
