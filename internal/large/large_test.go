package large

import (
	"slices"
	"testing"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/tempfile"
)

const numbers = 1 << 20

func setBudget(t *testing.T, bytes int64) {
	memory.Set(memory.Budget{Bytes: bytes, Fail: func(err error) { t.Fatal(err) }})
	t.Cleanup(func() {
		tempfile.UnmapAll()
		memory.Set(memory.Budget{})
	})
}

func TestAnArrayGoesToAFileOnlyIfItMust(t *testing.T) {
	setBudget(t, 64<<20)
	if Spillable[uint32](numbers); tempfile.MappedBytes() != 0 {
		t.Error("an array that fits is in a file")
	}
	if err := memory.Reserve(0, 100<<20); err != nil {
		t.Fatal(err)
	}
	if Make[uint32](numbers); tempfile.MappedBytes() != 0 {
		t.Error("an array that should stay in memory is in a file")
	}
	spilled, tooLarge := Spillable[uint32](numbers), Make[uint32](16*numbers)
	if tempfile.MappedBytes() != 4*17*numbers || len(spilled) != numbers || slices.Max(tooLarge) != 0 {
		t.Errorf("%d bytes are mapped", tempfile.MappedBytes())
	}
	if Free(tooLarge[5:], tooLarge[9:], make([]uint32, 1), nil); tempfile.MappedBytes() != 4*numbers {
		t.Errorf("%d bytes are still mapped", tempfile.MappedBytes())
	}
}

func TestPointersStayWhereTheCollectorSeesThem(t *testing.T) {
	setBudget(t, 1)
	Make[struct{ labels [2]string }](numbers)
	if tempfile.MappedBytes() != 0 {
		t.Error("strings are in a file")
	}
}

func TestAProgramThatSetsNoBudgetGetsNoFiles(t *testing.T) {
	memory.Set(memory.Budget{Bytes: 1})
	defer memory.Set(memory.Budget{})
	if Make[uint32](numbers); tempfile.MappedBytes() != 0 {
		t.Error("an array is in a file that nothing will free")
	}
}

func TestBands(t *testing.T) {
	got := slices.Collect(Bands([]uint32{10, 12, 14, 14, 15, 25, 25, 26}, 4))
	want := []Band{{0, 3, 10, 14}, {3, 4, 14, 15}, {4, 5, 15, 25}, {5, 7, 25, 26}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
