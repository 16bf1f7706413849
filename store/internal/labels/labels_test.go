package labels

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAppendNumbers(t *testing.T) {
	numbers := []uint32{math.MaxUint32}
	for low := range uint32(10_000) {
		numbers = append(numbers, low, 10_000*low, 10_001*low, 100_000_000-low, 100_000_000+low)
	}
	table := New("")
	for some := range slices.Chunk(numbers, 999) {
		table.AppendNumbers(some)
	}
	for node, number := range numbers {
		if got := table.Label(uint32(node)); got != fmt.Sprint(number) {
			t.Fatalf("got %q for %d", got, number)
		}
	}
}

// So many labels are looked up that some share all that the index keeps of their hashes.
func TestFindGroupAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	table, want := New(""), map[string]uint32{}
	for range 4000 {
		group := make([]string, 1+random.IntN(Group))
		for i := range group {
			group[i] = fmt.Sprintf("a%07dz", random.IntN(2_000_000))
		}
		var found [Group]uint32
		table.FindGroup(group, &found)
		for i, label := range group {
			if found[i] != want[label] {
				t.Fatalf("got %d for %s, want %d", found[i], label, want[label])
			}
		}
		for _, label := range group {
			if want[label] == 0 {
				want[label] = table.Append(label) + 1
			}
		}
	}
}
