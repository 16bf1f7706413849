package query

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"sync"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// countedEngine is engineWith for a graph with saved counts.
func countedEngine(t *testing.T, g *store.Graph) (*Engine, store.Info) {
	engine := engineWith(t, g)
	_, info, err := engine.Summary(t.Context(), "g")
	check(t, err)
	return engine, info
}

// withRival returns a context in which another writer adds an edge to "g" whenever
// a phase reports progress and the catalog is free. It notes those edges in added.
func withRival(t *testing.T, engine *Engine, phase string, added map[[2]string]bool) context.Context {
	rival, updates := NewEngine(store.Open(engine.Catalog().Path(), 0), 0), 0
	ctx, giveUp := context.WithCancel(t.Context())
	t.Cleanup(giveUp)
	return storetest.OnProgress(ctx, func(now string, _, _ int64) {
		if now != phase {
			return
		}
		updates++
		if updates > 100 {
			giveUp() // the write would never finish
		}
		pair := [2]string{fmt.Sprint("rival ", updates), "1"}
		_, _, err := rival.Update(t.Context(), "g", nil, storetest.GraphOf([][2]string{pair}))
		if err == nil {
			added[pair] = true
		} else if !errors.Is(err, store.ErrLocked) {
			t.Error(err)
		}
	})
}

func wantPairs(t *testing.T, engine *Engine, name string, want map[[2]string]bool) {
	t.Helper()
	g, _, err := engine.Catalog().Load(t.Context(), name)
	check(t, err)
	if !maps.Equal(pairSet(g), want) {
		t.Errorf("%s has %d edges that are not the %d wanted", name, g.NumEdges(), len(want))
	}
}

func TestALargeUpdateFinishesBesideSmallOnesAndLosesNone(t *testing.T) {
	g, add := storetest.Random(1, 200, 200, 1000), storetest.Random(2, 300, 300, 3000)
	engine, before := countedEngine(t, g)
	want := pairSet(g)
	maps.Copy(want, pairSet(add))
	_, after, err := engine.Update(withRival(t, engine, "counting", want), "g", nil, add)
	check(t, err)
	if after.Revision < before.Revision+3 {
		t.Fatalf("the rival hardly got in: revision %d", after.Revision)
	}
	wantPairs(t, engine, "g", want)
	countsAreCurrent(t, engine)
}

func TestASubgraphFinishesBesideSmallUpdatesAndHasThemAll(t *testing.T) {
	for _, name := range []string{"part", "g"} {
		g := storetest.Complete(3, 3)
		engine, want := engineWith(t, g), pairSet(g)
		all := func(Edge) (bool, error) { return true, nil }
		_, err := engine.Subgraph(withRival(t, engine, "filtering", want), "g", name, all, store.PutOptions{Replace: true})
		check(t, err)
		if len(want) == g.NumEdges() {
			t.Fatal("the rival never got in")
		}
		wantPairs(t, engine, name, want)
	}
}

func TestASubgraphInPlaceReplacesOnlyTheGraphThatItRead(t *testing.T) {
	engine, newcomer := engineWith(t, storetest.Complete(3, 3)), storetest.Complete(4, 1)
	swap := sync.OnceFunc(func() {
		check(t, engine.Catalog().Rename(t.Context(), "g", "moved", false))
		storetest.Must(engine.Catalog().Put(t.Context(), "g", newcomer, store.PutOptions{}))
	})
	ctx := storetest.OnProgress(t.Context(), func(phase string, _, _ int64) {
		if phase == "filtering" {
			swap()
		}
	})
	_, err := engine.Subgraph(ctx, "g", "g", func(Edge) (bool, error) { return true, nil }, store.PutOptions{Replace: true})
	check(t, err)
	wantPairs(t, engine, "g", pairSet(newcomer))
}

func TestARecountIsSavedBesideSmallUpdates(t *testing.T) {
	engine := engineWith(t, storetest.Complete(3, 3))
	_, _, err := engine.Summary(withRival(t, engine, "counting", map[[2]string]bool{}), "g", Recount())
	check(t, err)
	countsAreCurrent(t, engine)
}

// largePatch removes so many edges that their counts are not patched under the lock.
func largePatch(g *store.Graph) (patch store.Patch) {
	for e := range g.Edges() {
		if (e.Left+e.Right)%2 == 0 {
			patch.Remove = append(patch.Remove, e)
		}
	}
	return patch
}

func TestApplyUsesAGivenGraphOnlyIfItIsThatVersion(t *testing.T) {
	ctx, g := t.Context(), storetest.Complete(60, 60)
	for name, given := range map[string]func(*Engine) *store.Graph{
		"another graph": func(*Engine) *store.Graph { return storetest.Complete(61, 60) },
		"an older version": func(engine *Engine) *store.Graph {
			old, _, err := engine.Catalog().Load(ctx, "g")
			check(t, err)
			_, _, err = engine.Update(ctx, "g", storetest.GraphOf([][2]string{{"1", "2"}}), nil)
			check(t, err)
			return old
		},
		"a restored backup's twin": func(engine *Engine) *store.Graph {
			restore := backUp(t, engine)
			_, _, err := engine.Update(ctx, "g", storetest.GraphOf([][2]string{{"1", "2"}}), nil)
			check(t, err)
			twin, _, err := engine.Catalog().Load(ctx, "g")
			check(t, err)
			restore()
			_, _, err = engine.Update(ctx, "g", storetest.GraphOf([][2]string{{"1", "4"}}), nil)
			check(t, err)
			return twin
		},
	} {
		t.Run(name, func(t *testing.T) {
			engine, _ := countedEngine(t, g)
			wrong := given(engine)
			info, err := engine.Catalog().Info(ctx, "g")
			check(t, err)
			_, err = engine.Apply(ctx, "g", info.Version, wrong, store.Change{Patch: largePatch(g)})
			check(t, err)
			countsAreCurrent(t, engine)
		})
	}
}

func TestApplyDoesNotLoadAGraphThatItIsGiven(t *testing.T) {
	engine, info := countedEngine(t, storetest.Complete(60, 60))
	g, _, err := engine.Catalog().Load(t.Context(), "g")
	check(t, err)
	phases := map[string]bool{}
	ctx := storetest.OnProgress(t.Context(), func(phase string, _, _ int64) { phases[phase] = true })
	_, err = engine.Apply(ctx, "g", info.Version, g, store.Change{Patch: largePatch(g)})
	if err != nil || phases["loading"] || !phases["counting"] {
		t.Errorf("got %v, with the phases %v", err, phases)
	}
	countsAreCurrent(t, engine)
}

// backUp returns what puts the catalog's file back as it is now.
func backUp(t *testing.T, engine *Engine) (restore func()) {
	path := engine.Catalog().Path()
	data, err := os.ReadFile(path)
	check(t, err)
	return func() { check(t, os.WriteFile(path, data, 0o600)) }
}

func TestTheCacheServesNothingFromBeforeARestoredBackup(t *testing.T) {
	engine := engineWith(t, storetest.Complete(3, 3))
	restore := backUp(t, engine)
	for _, removed := range [][2]string{{"1", "1"}, {"2", "2"}} {
		restore()
		_, _, err := engine.Update(t.Context(), "g", storetest.GraphOf([][2]string{removed}), nil)
		check(t, err)
		g, _, err := engine.Catalog().Load(t.Context(), "g")
		check(t, err)
		checkAll(t, engine, truthOf(g), Using(Bitmap))
		engine.cache.items.Wait()
	}
}
