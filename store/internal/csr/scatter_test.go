package csr

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/tempfile"
)

func TestBandsGiveTheSameRows(t *testing.T) {
	const rows, values = 3000, 400_000
	random := rand.New(rand.NewPCG(1, 1))
	batches := make([][]Pair, 3)
	for i := range 900_000 {
		row := random.Uint32N(rows/2) * 2
		if i%2 == 0 {
			row = 1001 // longer than a window
		}
		batches[i%3] = append(batches[i%3], Pair{row, random.Uint32N(values)})
	}
	want := FromPairs(rows, values, batches)
	wantTransposed := want.Transpose(values)

	memory.Set(memory.Budget{Bytes: 25 << 20, Fail: func(err error) { panic(err) }})
	defer memory.Set(memory.Budget{})
	defer tempfile.UnmapAll()
	if err := memory.Reserve(0, 8<<20); err != nil || !memory.IsShort() {
		t.Fatalf("the memory is not short: %v", err)
	}
	got := FromPairs(rows, values, batches)
	if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(got.Transpose(values), wantTransposed) {
		t.Error("the rows differ")
	}
}
