package sweep

import (
	"encoding/binary"
	"slices"
)

// A kernel is one implementation of the inner loops. All give the same results.
// A kernel need not check bounds, so its callers must stay within them.
type kernel struct {
	// copyRows copies the row that begins at ids[begins[i]] to
	// ends[marks[i]:marks[i+1]], for every i. It may write overrun ids further.
	copyRows func(ends, ids, begins, marks []uint32)
	// tally adds one to the tally of each end, after raising it to floor.
	tally func(tallies, ends []uint32, floor uint32)
	// accumulate sums by how much the tally of each end exceeds one. It replaces
	// each end with the sum before it, and returns the whole.
	accumulate func(tallies, ends []uint32, one uint32) uint32

	// addMasks sets each lane of sums to the number of mids whose mask has it,
	// minus less but not below zero. less is 0 or 1, and there are at most
	// maxMasks mids.
	addMasks func(sums *laneBytes, masks []hubMask, mids []uint32, less byte)
	// creditRow adds plane[ends[e]][hubs[h]-first]<<shift to both counts[e] and
	// counts[h], for every e and h. m is the mask of the hubs.
	creditRow func(plane []laneBytes, m *hubMask, first uint32, hubs, ends, counts []uint32, shift uint)

	// What a tile costs for each live edge and for each wedge that it stands in
	// for, in the unit of cost.go.
	edgeCost, wedgeCost float64
}

const (
	overrun    = 16  // the ids in a block that a kernel may copy whole
	lookAhead  = 96  // spare capacity after ends, which lets a kernel fetch their tallies early
	fetchAhead = 4   // by how many rows a prefetch leads its use
	maxMasks   = 255 // so many masks can be added without overflowing a byte
)

// portable is the kernel in plain Go, for any processor.
var portable = kernel{
	copyRows: copyRows, tally: tally, accumulate: accumulate, addMasks: addMasks, creditRow: creditRow,
	edgeCost: 6, wedgeCost: 0.6,
}

func copyRows(ends, ids, begins, marks []uint32) {
	for i, begin := range begins {
		copy(ends[marks[i]:marks[i+1]], ids[begin:])
	}
}

func tally(tallies, ends []uint32, floor uint32) {
	for _, end := range ends {
		tallies[end] = max(tallies[end], floor) + 1
	}
}

func accumulate(tallies, ends []uint32, one uint32) (sum uint32) {
	for i, end := range ends {
		ends[i] = sum
		sum += tallies[end] - one
	}
	return sum
}

// addMasks adds sixteen lanes at once as the nibbles of a word, and moves them
// to bytes before they can overflow.
func addMasks(sums *laneBytes, masks []hubMask, mids []uint32, less byte) {
	const nibbleOnes, byteOnes, lowNibbles = 0x1111111111111111, 0x0101010101010101, 0x0f0f0f0f0f0f0f0f
	for half := range len(hubMask{}) {
		var words [8]uint64
		var seen uint64
		for some := range slices.Chunk(mids, 15) {
			var a, b, c, d uint64
			for _, mid := range some {
				m := masks[mid][half]
				seen |= m
				a, b, c, d = a+m&nibbleOnes, b+m>>1&nibbleOnes, c+m>>2&nibbleOnes, d+m>>3&nibbleOnes
			}
			for bit, sum := range [...]uint64{a, b, c, d} {
				words[bit] += sum & lowNibbles
				words[bit+4] += sum >> 4 & lowNibbles
			}
		}
		for bit, word := range words {
			binary.LittleEndian.PutUint64(sums[16*bit+8*half:], word-(seen>>bit&byteOnes)*uint64(less))
		}
	}
}

func creditRow(plane []laneBytes, _ *hubMask, first uint32, hubs, ends, counts []uint32, shift uint) {
	endCounts := counts[:len(ends)]
	for h, hub := range hubs {
		lane := (hub - first) % lanes
		var sum uint32
		for e, end := range ends {
			n := uint32(plane[end][lane]) << (shift % 32)
			endCounts[e] += n
			sum += n
		}
		counts[h] += sum
	}
}
