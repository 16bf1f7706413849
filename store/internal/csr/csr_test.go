package csr

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func TestFromPairsSortsRowsOfEveryLength(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, values := range []int{1, 2, 100, 5000, 1 << 22, 1 << 30} {
		var want [][]uint32
		var pairs []Pair
		for row, length := range []int{0, 1, shortRow, shortRow + 1, 100, 0, 3000, 40_000} {
			want = append(want, nil)
			for range length {
				value := uint32(random.IntN(values))
				want[row], pairs = append(want[row], value), append(pairs, Pair{uint32(row), value})
			}
		}
		random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		got := FromPairs(len(want), values, [][]Pair{pairs[:7], nil, pairs[7:]})
		for row := range want {
			slices.Sort(want[row])
			if !slices.Equal(got.Row(uint32(row)), slices.Compact(want[row])) {
				t.Errorf("row %d of values below %d is wrong", row, values)
			}
		}
	}
}

func TestFromPairsClosesTheGapsOfRepeatsOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const rows, values = 3000, 400
	random := rand.New(rand.NewPCG(2, 0))
	want, pairs := make([][]uint32, rows), make([]Pair, 100_000)
	for i := range pairs {
		p := Pair{random.Uint32N(1 + random.Uint32N(rows)*uint32(i%2)), random.Uint32N(values)} // half are in row 0
		want[p.Left], pairs[i] = append(want[p.Left], p.Right), p
	}
	for _, threads := range []int{1, 2, 5} {
		runtime.GOMAXPROCS(threads)
		got := FromPairs(rows, values, [][]Pair{pairs})
		for row := range want {
			if !slices.Equal(got.Row(uint32(row)), slices.Compact(slices.Sorted(slices.Values(want[row])))) {
				t.Fatalf("row %d is wrong on %d threads", row, threads)
			}
		}
	}
}
