package sweep

// The two inner loops of the core, in plain Go. Masks are added eight or
// sixteen lanes to a machine word, and a row is credited only in the lanes that
// its mask has set.

import (
	"encoding/binary"
	"math/bits"
)

const (
	lanes    = 128
	maxMasks = 255 // so many masks can be added without overflowing a byte
)

type laneBytes = [lanes]byte

// A mask has lane l in bit l/16 of byte l%16, so that one shift lines up
// sixteen neighbouring lanes as bytes.
type mask [2]uint64

func (m *mask) set(lane uint32) { m[lane/8%2] |= 1 << (lane%8*8 + lane/16%8) }

func (m *mask) size() int { return bits.OnesCount64(m[0]) + bits.OnesCount64(m[1]) }

// A kernel is one implementation of the core's inner loops. All give the same
// results.
type kernel struct {
	// addMasks sets each lane of sums to the number of mids whose mask has it,
	// minus less but not below zero. less is 0 or 1, and there are at most
	// maxMasks mids.
	addMasks func(sums *laneBytes, masks []mask, mids []uint32, less byte)
	// creditRow adds plane[ends[e]][hubs[h]-first]<<shift to both counts[e] and
	// counts[h], for every e and h. m is the mask of the hubs.
	creditRow func(plane []laneBytes, m *mask, first uint32, hubs, ends, counts []uint32, shift uint)
	// copyRows copies the row that begins at ids[begins[i]] to
	// ends[marks[i]:marks[i+1]], for every i. It may write up to overrun ids more.
	copyRows func(ends, ids, begins, marks []uint32)
	// What a tile costs for each live edge and for each wedge, in the unit of cost.go.
	edgeCost, wedgeCost float64
}

var portable = kernel{copyRows: copyRowsPortable, addMasks: addMasksPortable, creditRow: creditRowPortable, edgeCost: 5, wedgeCost: 0.3}

func addMasksPortable(sums *laneBytes, masks []mask, mids []uint32, less byte) {
	const nibbles, lowNibbles, ones = 0x1111111111111111, 0x0f0f0f0f0f0f0f0f, 0x0101010101010101
	for half := range 2 {
		var words [8]uint64
		var seen uint64
		for rest := mids; len(rest) > 0; rest = rest[min(15, len(rest)):] {
			var a, b, c, d uint64
			for _, mid := range rest[:min(15, len(rest))] {
				m := masks[mid][half]
				seen |= m
				a, b, c, d = a+m&nibbles, b+m>>1&nibbles, c+m>>2&nibbles, d+m>>3&nibbles
			}
			for bit, sum := range [...]uint64{a, b, c, d} {
				words[bit] += sum & lowNibbles
				words[bit+4] += sum >> 4 & lowNibbles
			}
		}
		for bit, word := range words {
			binary.LittleEndian.PutUint64(sums[16*bit+8*half:], word-seen>>bit&ones*uint64(less))
		}
	}
}

func creditRowPortable(plane []laneBytes, _ *mask, first uint32, hubs, ends, counts []uint32, shift uint) {
	counts, shift = counts[:len(ends):len(counts)], shift%32
	for h, hub := range hubs {
		lane := (hub - first) % lanes
		var sum uint32
		for e, end := range ends {
			n := uint32(plane[end][lane]) << shift
			counts[e] += n
			sum += n
		}
		counts[:len(hubs)][h] += sum
	}
}

const overrun = 16

func copyRowsPortable(ends, ids, begins, marks []uint32) {
	for i, begin := range begins {
		copy(ends[marks[i]:marks[i+1]], ids[begin:])
	}
}
