package bter

import (
	"slices"
	"sync"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/rng"
)

// A slotFiller holds one side's slots while they are being filled.
type slotFiller struct {
	members, wanted []uint32 // by slot: its node or vacant, and its degree
	target          []uint32 // by node
	random          rng.Stream
	free            [][]uint32 // by degree: the nodes without a slot
	taken           [][]uint32 // by the member's degree: the slots that it may be moved from, ascending
}

// fillSlots puts the nodes that have no slot in the vacant ones, those outside the
// blocks included, and moves few others so that each suits its slot.
func fillSlots(random rng.Stream, members, wanted, target []uint32) {
	s := slotFiller{members: members, wanted: wanted, target: target, random: random}
	free, memberDegrees := slices.Clone(target), make([]uint32, len(members))
	var vacancies []uint32
	for slot, node := range members {
		if node != vacant {
			memberDegrees[slot], free[node] = target[node], 0
		} else if wanted[slot] > 1 {
			vacancies = append(vacancies, uint32(slot))
		}
	}
	var group sync.WaitGroup
	group.Go(func() { s.free = byDegree(free) })
	s.taken = byDegree(memberDegrees)
	group.Wait()

	vacancies = slices.DeleteFunc(vacancies, func(slot uint32) bool { return s.take(slot, wanted[slot]) })
	slices.Reverse(vacancies)
	vacancies = slices.DeleteFunc(vacancies, s.takeNear)
	// What is left is paired in order of degree. A slot that its node does not
	// suit is passed along a chain of members until one does.
	degree := uint32(len(s.free))
	for _, slot := range vacancies {
		degree--
		for len(s.free[degree]) == 0 {
			degree--
		}
		for passed := true; passed && !near(degree, wanted[slot]); {
			slot, passed = s.pass(slot, degree < wanted[slot])
		}
		s.take(slot, degree)
		degree++
	}
}

// byDegree groups the indices of the degrees above 1, the others being of no use to a block.
func byDegree(of []uint32) [][]uint32 {
	groups := degrees.Group(of)
	lists := make([][]uint32, groups.Keys())
	for degree := 2; degree < len(lists); degree++ {
		lists[degree] = groups.Of(degree)
	}
	return lists
}

func near(a, b uint32) bool { return !tooLow(a, b) && !tooLow(b, a) }

// take gives a slot a random free node of a degree, if there is one. Taking them in
// order would bring back the communities that show in a source's numbering.
func (s *slotFiller) take(slot, degree uint32) bool {
	if int(degree) >= len(s.free) || len(s.free[degree]) == 0 {
		return false
	}
	free := s.free[degree]
	i := s.random.Below(uint64(len(free)))
	s.members[slot] = free[i]
	free[i] = free[0]
	s.free[degree] = free[1:]
	return true
}

func (s *slotFiller) takeNear(slot uint32) bool {
	degree := s.wanted[slot]
	for gap := uint32(1); gap <= degree/slack; gap++ {
		if near(degree-gap, degree) && s.take(slot, degree-gap) || s.take(slot, degree+gap) {
			return true
		}
	}
	return false
}

// pass fills a slot from another as far down or up as it can, which becomes the
// vacant one. It prefers members whose degree is close to the slot's.
func (s *slotFiller) pass(slot uint32, down bool) (vacated uint32, ok bool) {
	want := s.wanted[slot]
	best, bestGain := -1, 0.0
	end := func(slots []uint32) uint32 {
		if down {
			return slots[0]
		}
		return slots[len(slots)-1]
	}
	for degree := int(want - want/(slack+1)); degree <= int(want+want/slack) && degree < len(s.taken); degree++ {
		if len(s.taken[degree]) == 0 {
			continue
		}
		step := float64(s.wanted[end(s.taken[degree])]) - float64(want)
		degreeGap := float64(max(degree-int(want), int(want)-degree))
		if down {
			step = -step
		}
		gain := step - degreeGap/3
		if gain > bestGain {
			best, bestGain = degree, gain
		}
	}
	if best < 0 {
		return slot, false
	}
	from := end(s.taken[best])
	if down {
		s.taken[best] = s.taken[best][1:]
	} else {
		s.taken[best] = s.taken[best][:len(s.taken[best])-1]
	}
	s.members[slot] = s.members[from]
	return from, true
}
