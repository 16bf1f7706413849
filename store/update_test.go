package store_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// bothWays runs a test with patches written in place, and into copies of their series.
func bothWays(t *testing.T, test func(*testing.T)) {
	t.Run("in place", test)
	t.Run("copied", func(t *testing.T) {
		store.NeverEditInPlace(t)
		test(t)
	})
}

func TestStoredUpdatesEqualThoseInMemory(t *testing.T) { bothWays(t, testUpdates) }

func testUpdates(t *testing.T) {
	g, random := storetest.Numbered(0, 0, nil), rand.New(rand.NewPCG(2, 2))
	catalog := storetest.Catalog(t, graphs{"g": g})
	for round, growth := range []int{1, 3, 0, 300, 1, 2500, 0, 40} {
		var patch store.Patch
		for side := range patch.NewNodes {
			for i := range growth {
				patch.NewNodes[side] = append(patch.NewNodes[side], fmt.Sprint(round, "/", i))
			}
		}
		model := map[store.Edge]bool{}
		for e := range g.Edges() {
			model[e] = random.IntN(4) > 0
			if !model[e] {
				patch.Remove = append(patch.Remove, e)
			}
		}
		nodes := uint32(g.NumNodes(store.Left) + growth)
		for range nodes {
			e := store.Edge{Left: random.Uint32N(nodes), Right: random.Uint32N(nodes)}
			if _, seen := model[e]; !seen {
				model[e], patch.Add = true, append(patch.Add, e)
			}
		}
		var err error
		g, err = g.Apply(patch)
		check(t, err)
		for e := range g.Edges() {
			model[e] = !model[e]
		}
		for e, left := range model {
			if left {
				t.Fatalf("round %d: the patch is wrong about %v", round, e)
			}
		}
		_, err = apply(t.Context(), catalog, "g", store.Change{Patch: patch})
		check(t, err)
		wantStored(t, catalog, "g", g)
		storetest.Sound(t, catalog)
	}
}

func TestAPatchThatDoesNotFitChangesNothing(t *testing.T) { bothWays(t, testPatchesThatDoNotFit) }

func testPatchesThatDoNotFit(t *testing.T) {
	g := storetest.Numbered(2, 2, []store.Edge{{}})
	catalog := storetest.Catalog(t, graphs{"g": g})
	before, other := contents(t, catalog.Path()), store.Edge{Left: 1, Right: 1}
	for _, patch := range []store.Patch{
		{Add: []store.Edge{{}}}, {Remove: []store.Edge{other}}, {Add: []store.Edge{other, other}}, {Add: []store.Edge{{Left: 2}}},
		{Add: []store.Edge{{}}, Remove: []store.Edge{{}}}, {NewNodes: [2][]string{{"1"}}}, {NewNodes: [2][]string{{"x", "x"}}},
	} {
		_, inMemory := g.Apply(patch)
		if _, inPlace := apply(t.Context(), catalog, "g", store.Change{Patch: patch}); inMemory == nil || inPlace == nil {
			t.Errorf("%+v: got %v and %v", patch, inMemory, inPlace)
		}
	}
	_, err := apply(t.Context(), catalog, "g", store.Change{})
	if err != nil || !bytes.Equal(contents(t, catalog.Path()), before) {
		t.Errorf("the file changed (%v)", err)
	}
}

func TestResultsAndStateFollowTheirGraph(t *testing.T) { bothWays(t, testResultsAndState) }

func testResultsAndState(t *testing.T) {
	ctx, catalog := t.Context(), storetest.Catalog(t, nil)
	state, recipe := bytes.Repeat([]byte("state"), 500_000), &store.Recipe{Model: "m"}
	_, err := catalog.Put(ctx, "g", storetest.Complete(2, 2), store.PutOptions{Recipe: recipe, State: state, Results: [][]byte{{0}, {1}}})
	check(t, err)
	for i, step := range []struct {
		change  store.Change
		results string
		edited  bool
	}{
		{store.Change{Recipe: recipe, State: state, Results: map[int][]byte{1: {7}, 2: {8}}}, "[[0] [7] [8]]", false},
		{store.Change{Results: map[int][]byte{0: {9}}, ReplaceResults: true}, "[[9]]", true},
		{store.Change{}, "[]", true},
	} {
		step.change.NewNodes[store.Left] = []string{fmt.Sprint("new", i)}
		step.change.Add = []store.Edge{{Left: uint32(2 + i)}}
		_, err := apply(ctx, catalog, "g", step.change)
		check(t, errors.Join(err, catalog.Copy(ctx, "g", "copy", true)))
		check(t, catalog.View(ctx, "copy", func(v *store.View) error {
			results, err1 := v.Results()
			kept, err2 := v.State()
			if fmt.Sprint(results) != step.results || !bytes.Equal(kept, state) || v.Info().Edited != step.edited {
				t.Errorf("step %d: results %v, %d bytes of state, %+v", i, results, len(kept), v.Info())
			}
			return errors.Join(err1, err2)
		}))
	}
}
