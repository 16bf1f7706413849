package query

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func pairSet(g *store.Graph) map[[2]string]bool {
	set := map[[2]string]bool{}
	for _, pair := range storetest.Pairs(g) {
		set[pair] = true
	}
	return set
}

// countsAreCurrent compares the saved counts with a fresh sweep, byte for byte.
func countsAreCurrent(t storetest.Failer, engine *Engine) {
	t.Helper()
	info, err := engine.Catalog().Info(context.Background(), "g")
	if err != nil || !info.Counted {
		t.Fatal("the saved counts are gone: ", err)
	}
	check(t, engine.checkCounts(context.Background(), "g"))
}

func TestUpdatesMatchAModel(t *testing.T) {
	engine := engineWith(t, storetest.Complete(1, 1))
	rapid.Check(t, func(t *rapid.T) {
		ctx, g := context.Background(), drawGraph(t)
		_, err := engine.Catalog().Put(ctx, "g", g, store.PutOptions{Replace: true})
		check(t, err)
		_, before, err := engine.Summary(ctx, "g")
		check(t, err)
		model := pairSet(g)
		some := rapid.SliceOfNDistinct(rapid.Custom(func(t *rapid.T) [2]string {
			return [2]string{fmt.Sprint(rapid.IntRange(1, 22).Draw(t, "left")), fmt.Sprint(rapid.IntRange(1, 22).Draw(t, "right"))}
		}), 0, 25, rapid.ID)
		for range 4 {
			remove, add, old := some.Draw(t, "remove"), some.Draw(t, "add"), maps.Clone(model)
			var want UpdateReport
			for _, pair := range remove {
				if model[pair] {
					want.Removed++
				} else {
					want.NotFound++
				}
				delete(model, pair)
			}
			for _, pair := range add {
				if model[pair] {
					want.AlreadyThere++
				} else {
					want.Added++
				}
				model[pair] = true
			}
			report, after, err := engine.Update(ctx, "g", storetest.GraphOf(remove), storetest.GraphOf(add))
			check(t, err)
			want.NewNodes = [2]int{after.Nodes[0] - before.Nodes[0], after.Nodes[1] - before.Nodes[1]}
			if report != want || (after.Revision == before.Revision) != maps.Equal(old, model) {
				t.Fatalf("got %+v at revision %d after %d, want %+v", report, after.Revision, before.Revision, want)
			}
			countsAreCurrent(t, engine)
			before = after
		}
		g, _, err = engine.Catalog().Load(ctx, "g")
		check(t, err)
		if !maps.Equal(pairSet(g), model) {
			t.Fatal("the edges differ from the model's")
		}
		checkAll(t, engine, truthOf(g))
	})
}

// Sizes from one edge to a third of the graph take every route: patched under the
// lock, patched on a copy, and swept.
func TestUpdatesOfEverySize(t *testing.T) {
	engine := engineWith(t, storetest.Random(5, 30_000, 20_000, 120_000))
	_, _, err := engine.Summary(t.Context(), "g")
	check(t, err)
	random := rand.New(rand.NewPCG(1, 2))
	var last *store.Graph
	for _, size := range []int{1, 30, 400, 3000, 70_000, 0} {
		pairs := make([][2]string, size)
		for i := range pairs {
			pairs[i] = [2]string{fmt.Sprint(random.IntN(31_000)), fmt.Sprint(random.IntN(90_000))}
		}
		add := storetest.GraphOf(pairs)
		_, _, err := engine.Update(t.Context(), "g", last, add)
		check(t, err)
		countsAreCurrent(t, engine)
		last = add
	}
}

func TestPatchingACopyEqualsASweep(t *testing.T) {
	g := storetest.Random(8, 300, 40, 1500)
	pages := pagesOf(t, g)
	patch := store.Patch{NewNodes: [2][]string{{"new"}, {"new", "alone"}}, Remove: slices.Collect(g.Edges())[100:400],
		Add: []store.Edge{{Left: 300, Right: 0}, {Left: 300, Right: 1}, {Left: 300, Right: 40}, {Left: 0, Right: 40}}}
	if _, err := patchCounts(t.Context(), &graphCopy{g, pages}, [2]int{300, 40}, patch, 1, 100_000); !errors.Is(err, errOverBudget) {
		t.Fatalf("a small budget gave %v", err)
	}
	changed, err := patchCounts(t.Context(), &graphCopy{g, pages}, [2]int{300, 40}, patch, 1, math.MaxInt)
	check(t, err)
	for number, page := range changed {
		pages[number] = page
	}
	g, err = g.Apply(patch)
	check(t, err)
	expect(t, "pages", pages, pagesOf(t, g), slices.Equal)
}

func TestApplyRefusesAPatchThatDoesNotFit(t *testing.T) {
	engine, info := countedEngine(t, storetest.Numbered(2, 2, []store.Edge{{}}))
	for _, patch := range []store.Patch{{Add: []store.Edge{{}}}, {Remove: []store.Edge{{Left: 1, Right: 1}}}, {Add: []store.Edge{{Left: 9, Right: 9}}}} {
		if _, err := engine.Apply(t.Context(), "g", info.Version, nil, store.Change{Patch: patch}); err == nil || errors.Is(err, store.ErrDamaged) {
			t.Errorf("%+v gave %v", patch, err)
		}
	}
	countsAreCurrent(t, engine)
}

func TestUpdateOutlivesUnusableResults(t *testing.T) {
	engine := engineWith(t, storetest.Complete(3, 3))
	info, err := engine.Catalog().Info(t.Context(), "g")
	check(t, err)
	check(t, engine.Catalog().SaveResults(t.Context(), info.Version, [][]byte{{99}}, 0))
	_, _, err = engine.Update(t.Context(), "g", storetest.GraphOf([][2]string{{"1", "1"}}), nil)
	check(t, err)
	countsAreCurrent(t, engine)
}

func TestApplyRefusesAnOldVersion(t *testing.T) {
	engine := engineWith(t, storetest.Complete(3, 3))
	info, err := engine.Catalog().Info(t.Context(), "g")
	check(t, err)
	for i, want := range []error{nil, store.ErrConflict} {
		change := store.Change{Patch: store.Patch{Remove: []store.Edge{{Left: uint32(i)}}}}
		if _, err := engine.Apply(t.Context(), "g", info.Version, nil, change); !errors.Is(err, want) {
			t.Errorf("change %d: got %v, want %v", i, err, want)
		}
	}
}
