package sweep

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomBelow(random *rand.Rand, n, limit int) []uint32 {
	values := make([]uint32, n)
	for i := range values {
		values[i] = uint32(random.IntN(limit))
	}
	return values
}

func maskOf(set []uint32) (m hubMask) {
	for _, lane := range set {
		word, bit := laneBit(int(lane))
		m[word] |= bit
	}
	return m
}

func someLanes(random *rand.Rand, n int) []uint32 {
	set := make([]uint32, n)
	for i, lane := range random.Perm(lanes)[:n] {
		set[i] = uint32(lane)
	}
	return set
}

func TestCopyRowsStaysWithinItsOverrun(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for size := range 80 {
		ids := randomBelow(random, size, 1000)
		begins, marks := randomBelow(random, size, size+1), []uint32{0}
		var want []uint32
		for _, begin := range begins {
			want = append(want, ids[begin:][:random.IntN(size-int(begin)+1)]...)
			marks = append(marks, uint32(len(want)))
		}
		for k, kernel := range kernels() {
			const guard = 1 << 30
			ends := slices.Repeat([]uint32{guard}, len(want)+overrun+1)
			kernel.copyRows(ends, ids, begins, marks)
			if !slices.Equal(ends[:len(want)], want) || ends[len(ends)-1] != guard {
				t.Fatalf("kernel %d, %d ids: got %v, want %v", k, size, ends, want)
			}
		}
	}
}

// The floor passes 2^31 on a graph of that many edges.
func TestTalliesAreUnsigned(t *testing.T) {
	const floor = 1<<31 + 5
	for k, kernel := range kernels() {
		tallies, ends := []uint32{0, 7, floor, floor - 1}, []uint32{1, 2, 1, 3, 1, 2}
		kernel.tally(tallies, ends, floor)
		sum := kernel.accumulate(tallies, ends, floor+1)
		if want := []uint32{0, 2, 3, 5, 5, 7}; sum != 8 || !slices.Equal(ends, want) {
			t.Errorf("kernel %d: sums %v and %d, want %v and 8", k, ends, sum, want)
		}
	}
}

func TestAddMasksCountsEachLane(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	sets := [][]uint32{someLanes(random, lanes), nil, someLanes(random, 3), someLanes(random, 60)}
	var masks []hubMask
	for _, set := range sets {
		masks = append(masks, maskOf(set))
	}
	for n := range maxMasks + 1 {
		for _, mids := range [][]uint32{make([]uint32, n), randomBelow(random, n, len(masks))} {
			for less := range byte(2) {
				var want laneBytes
				for _, mid := range mids {
					for _, lane := range sets[mid] {
						want[lane]++
					}
				}
				for lane := range want {
					want[lane] -= min(want[lane], less)
				}
				for k, kernel := range kernels() {
					var got laneBytes
					kernel.addMasks(&got, masks, mids, less)
					if got != want {
						t.Fatalf("kernel %d, %d mids less %d: got %v, want %v", k, n, less, got, want)
					}
				}
			}
		}
	}
}

func TestCreditRowInEveryPlane(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	plane := make([]laneBytes, 4)
	for lane := range lanes {
		plane[0][lane], plane[1][lane], plane[2][lane] = 255, byte(lane), byte(random.Uint32())
	}
	for round := range 400 {
		const first = 1000
		n, shift := []int{1, 17, 255, 256, 257, 600}[round%6], uint(8*random.IntN(planes))
		ends, hubs := randomBelow(random, n, 1+random.IntN(len(plane))), someLanes(random, 1+round%lanes)
		m, want := maskOf(hubs), make([]uint32, max(n, len(hubs)))
		for h, lane := range hubs {
			for e, end := range ends {
				want[e] += uint32(plane[end][lane]) << shift
				want[h] += uint32(plane[end][lane]) << shift
			}
			hubs[h] += first
		}
		for k, kernel := range kernels() {
			got := make([]uint32, len(want))
			kernel.creditRow(plane, &m, first, hubs, ends, got, shift)
			if !slices.Equal(got, want) {
				t.Fatalf("kernel %d, %d hubs by %d ends, shift %d: got %v, want %v", k, len(hubs), n, shift, got, want)
			}
		}
	}
}
