//go:build !purego

package sweep

import "golang.org/x/sys/cpu"

// kernels lists those that this processor can run, the fastest first.
func kernels() []kernel {
	if !cpu.X86.HasAVX2 {
		return []kernel{portable}
	}
	return []kernel{avx2, portable}
}

var avx2 = kernel{
	copyRows: copyRowsAVX2, tally: tallyAMD64, accumulate: accumulateAMD64, addMasks: addMasksAVX2, creditRow: creditRowAVX2,
	edgeCost: 4,
}

func creditRowAVX2(plane []laneBytes, m *hubMask, first uint32, hubs, ends, counts []uint32, shift uint) {
	const maxEnds = 256 // so many bytes can be added without overflowing 16 bits
	var sums [2][lanes / 2]uint16
	for at := 0; at < len(ends); at += maxEnds {
		stop := min(at+maxEnds, len(ends))
		sumRowsAVX2(&sums, plane, m, ends[at:stop], counts[at:stop], shift)
		for h, hub := range hubs {
			lane := (hub - first) % lanes
			counts[h] += uint32(sums[lane%2][lane/2]) << (shift % 32)
		}
	}
}

//go:noescape
func copyRowsAVX2(ends, ids, begins, marks []uint32)

//go:noescape
func tallyAMD64(tallies, ends []uint32, floor uint32)

//go:noescape
func accumulateAMD64(tallies, ends []uint32, one uint32) uint32

//go:noescape
func addMasksAVX2(sums *laneBytes, masks []hubMask, mids []uint32, less byte)

// sumRowsAVX2 adds the lanes of plane[ends[e]] that m has set, shifted, to
// counts[e]. It sets sums to the totals of the even lanes and of the odd lanes.
//
//go:noescape
func sumRowsAVX2(sums *[2][lanes / 2]uint16, plane []laneBytes, m *hubMask, ends, counts []uint32, shift uint)

// prefetch asks for the first cache lines from two addresses on.
//
//go:noescape
func prefetch(a, b *uint32)
