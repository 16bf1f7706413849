package edgeset

import (
	"flag"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func edgesBelow(limit uint32) *rapid.Generator[[]store.Edge] {
	node := rapid.Uint32Max(limit - 1)
	return rapid.SliceOf(rapid.Custom(func(t *rapid.T) store.Edge {
		return store.Edge{Left: node.Draw(t, "left"), Right: node.Draw(t, "right")}
	}))
}

func sortedByComparing(edges []store.Edge) []store.Edge {
	return slices.Compact(slices.SortedFunc(slices.Values(edges), store.Edge.Compare))
}

func TestSortedAgreesWithAComparisonSort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		edges := edgesBelow(store.MaxNodes).Draw(t, "edges")
		if want := sortedByComparing(edges); !slices.Equal(Sorted(edges), want) {
			t.Fatalf("got %v, want %v", edges, want)
		}
	})
}

func TestAnExactChangeHasTheSameEffect(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		present, add := edgesBelow(5).Draw(t, "present"), edgesBelow(5).Draw(t, "add")
		remove := present[:rapid.IntRange(0, len(present)).Draw(t, "removed")]
		want := sortedByComparing(append(slices.DeleteFunc(slices.Clone(present), func(e store.Edge) bool { return slices.Contains(remove, e) }), add...))
		g := storetest.Numbered(5, 5, present)
		for _, change := range []Change{Between(g, slices.Clone(want)), Change{remove, add}.Exact(g)} {
			after, err := g.Apply(store.Patch{Remove: change.Remove, Add: change.Add})
			storetest.Check(t, err)
			if got := All(after); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}
