package bter

import (
	"math"
	"slices"

	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

const (
	// A node suits a slot if the larger of their degrees is at most 1 + 1/slack
	// times the smaller.
	slack = 3
	// A block keeps its density while that is within this share of the plan's.
	densitySlack = 0.003
	// lookAhead is how many unmatched old blocks a planned one chooses from.
	lookAhead = 8
)

func tooLow(degree, than uint32) bool { return uint64(degree)*(slack+1) < uint64(than)*slack }

func (s *degreeRange) suits(side int, degree uint32) bool {
	return !tooLow(degree, s.low[side]) && !tooLow(s.high[side], degree)
}

// replan returns a layout of the fresh blocks, without inner degrees, in
// which as many nodes as it can keep their block and their place in it.
func (l *Layout) replan(seed rng.Seed, fresh []block, to Target) *Layout {
	next := &Layout{blocks: fresh}
	predecessors := l.predecessors(fresh, to.Degrees)
	taken := make([]bool, l.nextID)
	for i := range l.blocks {
		taken[l.blocks[i].id] = true
	}
	var spare uint64 // the lowest id that may be free
	for i, old := range predecessors {
		b := &fresh[i]
		if old == nil {
			for spare < l.nextID && taken[spare] {
				spare++
			}
			b.id = spare
			spare++
			continue
		}
		b.id = old.id
		if math.Abs(old.density-b.density) <= densitySlack*b.density {
			b.density = old.density
		}
	}
	next.nextID = max(l.nextID, spare)

	parallel.All(len(next.members), func(s int) {
		side := store.Side(s)
		wanted := to.Classes[side].Expand()
		members := slices.Repeat([]uint32{vacant}, len(wanted))
		for i, old := range predecessors {
			if old == nil {
				continue
			}
			places := fresh[i].slots(side, members)
			for place, node := range old.slots(side, l.members[side])[:min(int(old.size[side]), len(places))] {
				if node != vacant && fresh[i].suits(int(side), to.Degrees[side][node]) {
					places[place] = node
				}
			}
		}
		fillSlots(seed.Sub(uint64(side)).Stream(), members, wanted, to.Degrees[side])
		next.members[side] = members
	})
	return next
}

// predecessors returns the old block, if any, that each fresh block carries on.
func (l *Layout) predecessors(fresh []block, target [2][]uint32) []*block {
	predecessors := make([]*block, len(fresh))
	// Both lists ascend on both sides, so one merge pairs the equal ranges.
	var unmatched []*block
	old := 0
	for i := range fresh {
		for ; old < len(l.blocks) && l.blocks[old].compare(&fresh[i].degreeRange) < 0; old++ {
			unmatched = append(unmatched, &l.blocks[old])
		}
		if old < len(l.blocks) && l.blocks[old].degreeRange == fresh[i].degreeRange {
			predecessors[i] = &l.blocks[old]
			old++
		}
	}
	for ; old < len(l.blocks); old++ {
		unmatched = append(unmatched, &l.blocks[old])
	}

	for i := range fresh {
		if predecessors[i] != nil {
			continue
		}
		b := &fresh[i]
		for len(unmatched) > 0 && (tooLow(unmatched[0].high[0], b.low[0]) || tooLow(unmatched[0].high[1], b.low[1])) {
			unmatched = unmatched[1:]
		}
		best, most := 0, 0
		for j, old := range unmatched[:min(lookAhead, len(unmatched))] {
			cells := l.keptCells(old, b, target)
			if cells > most {
				best, most = j, cells
			}
		}
		if most > 0 {
			predecessors[i] = unmatched[best]
			copy(unmatched[1:best+1], unmatched)
			unmatched = unmatched[1:]
		}
	}
	return predecessors
}

func (s *degreeRange) compare(other *degreeRange) int {
	return slices.Compare([]uint32{s.low[0], s.low[1], s.high[0], s.high[1]}, []uint32{other.low[0], other.low[1], other.high[0], other.high[1]})
}

// keptCells counts the pairs of an old block's members that could stay on in a fresh one.
func (l *Layout) keptCells(old, fresh *block, target [2][]uint32) int {
	cells := 1
	for _, side := range store.Sides() {
		staying := 0
		for _, node := range old.slots(side, l.members[side])[:min(old.size[side], fresh.size[side])] {
			if node != vacant && fresh.suits(int(side), target[side][node]) {
				staying++
			}
		}
		cells *= staying
	}
	return cells
}
