package radix

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortAgreesWithTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		left, right := random.Uint32()>>random.IntN(33), random.Uint32()<<random.IntN(33)
		pairs := make([]Pair, random.IntN(300))
		for i := range pairs {
			pairs[i] = Pair{random.Uint32() & left, random.Uint32() & right}
		}
		want := slices.SortedFunc(slices.Values(pairs), func(a, b Pair) int {
			return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right))
		})
		if got := Sort(pairs); !slices.Equal(got, want) {
			t.Fatalf("got %v", got)
		}
	}
}
