package query

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func pagesOf(t *testing.T, g *store.Graph) [][]byte {
	counts, err := Count(t.Context(), g)
	check(t, err)
	return counts.encode(summarySumsOf(counts))
}

func TestResultsThatDoNotFitAreCountedAgain(t *testing.T) {
	g := storetest.Complete(3, 3)
	sound, other := pagesOf(t, g), pagesOf(t, storetest.Complete(3, 2))
	for name, pages := range map[string][][]byte{
		"another version":    {slices.Concat([]byte{resultsVersion + 1}, other[0][1:]), sound[1]},
		"no rows":            {sound[0]},
		"other degrees":      {sound[0], other[1]},
		"a row that is cut":  {sound[0], sound[1][:len(sound[1])-1]},
		"a sum that is cut":  {sound[0][:len(sound[0])-1], sound[1]},
		"nothing but a byte": {{99}},
	} {
		t.Run(name, func(t *testing.T) {
			engine, info := countedEngine(t, g)
			spoil := func() { check(t, engine.Catalog().SaveResults(t.Context(), info.Version, pages, 0)) }
			spoil()
			if findings, err := engine.Check(t.Context()); err != nil || findings[0].Err == nil || !findings[0].OnlyResults {
				t.Fatalf("check gave %v, %v", findings, err)
			}
			checkAll(t, engine, truthOf(g))
			spoil()
			notices := new(storetest.Notices)
			counts, _, err := engine.Counts(store.WithObserver(t.Context(), notices), "g")
			if err != nil || !notices.Mention("counting again") || !slices.Equal(counts.Butterflies(), storetest.Butterflies(g)) {
				t.Fatalf("got %v and %v", err, notices)
			}
			countsAreCurrent(t, engine)
		})
	}
}

// withDamagedResults returns an engine whose saved counts of "g" fail their checksum.
func withDamagedResults(t *testing.T, g *store.Graph) *Engine {
	engine, _ := countedEngine(t, g)
	path, sums := engine.Catalog().Path(), pagesOf(t, g)[0]
	data, err := os.ReadFile(path)
	check(t, err)
	check(t, os.WriteFile(path, bytes.ReplaceAll(data, sums, make([]byte, len(sums))), 0o600))
	return engine
}

func TestAnUpdateOutlivesDamagedResults(t *testing.T) {
	engine := withDamagedResults(t, storetest.Complete(3, 3))
	_, _, err := engine.Update(t.Context(), "g", storetest.GraphOf([][2]string{{"1", "1"}}), nil)
	check(t, err)
	countsAreCurrent(t, engine)
}

// Patched pages of results would be all that is left of them.
func TestAChangeIsRefusedIfTheResultsThatItPatchedAreGone(t *testing.T) {
	engine, info := countedEngine(t, storetest.Complete(3, 3))
	_, err := engine.changeUnlocked(t.Context(), "g", nil, func(storedGraph, store.Info) (store.Change, error) {
		return store.Change{Patch: store.Patch{Remove: []store.Edge{{}}}}, engine.Catalog().SaveResults(t.Context(), info.Version, nil, 0)
	})
	if !errors.Is(err, store.ErrConflict) {
		t.Errorf("got %v", err)
	}
}

func TestApplyIgnoresTheResultsThatItIsGiven(t *testing.T) {
	engine := engineWith(t, storetest.Complete(3, 3))
	info, err := engine.Catalog().Info(t.Context(), "g")
	check(t, err)
	info, err = engine.Apply(t.Context(), "g", info.Version, nil,
		store.Change{Patch: store.Patch{Remove: []store.Edge{{}}}, Results: map[int][]byte{0: {1}}, ReplaceResults: true})
	if err != nil || info.Counted {
		t.Errorf("got %+v, %v", info, err)
	}
}

// An outdated page can bring back an edge on one side alone.
func TestASavedCountIsNotServedForAnEdgeThatTheLeftSideLacks(t *testing.T) {
	engine, _ := countedEngine(t, storetest.Numbered(1, 3, []store.Edge{{Right: 0}, {Right: 2}}))
	check(t, engine.Catalog().View(t.Context(), "g", func(v *store.View) error {
		local := newLocalCounter(t.Context(), v, engine.cache.forRevision(v.Info()), true, new(Explanation))
		if count, err := local.edge(store.Edge{Right: 1}); !errors.Is(err, store.ErrDamaged) {
			t.Errorf("got %d, %v", count, err)
		}
		return nil
	}))
}
