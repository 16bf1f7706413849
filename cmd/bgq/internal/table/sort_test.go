package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bgq/bgq/query"
)

func TestSortWithALimitEqualsAStableSortCutShort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	rows := make([][2]int, 500)
	for i := range rows {
		rows[i] = [2]int{random.IntN(30), i}
	}
	order := func(a, b [2]int) int { return b[0] - a[0] }
	want := slices.SortedStableFunc(slices.Values(rows), order)
	for _, limit := range []int{1, 2, 7, 250, 499, 500, math.MaxInt} {
		if got := sorted(slices.Values(rows), order, limit); !slices.Equal(got, want[:min(limit, len(want))]) {
			t.Errorf("limit %d: got %v", limit, got)
		}
	}
}

func TestNoValueSortsLastEitherWay(t *testing.T) {
	for _, key := range []string{"x", "x:desc"} {
		order, err := ordering([]query.Column[float64]{{Name: "x", Real: func(x float64) float64 { return x }}}, key)
		if got := sorted(slices.Values([]float64{2, math.NaN(), 1}), order, -1); err != nil || !math.IsNaN(got[2]) {
			t.Errorf("%s: got %v, %v", key, got, err)
		}
	}
}
