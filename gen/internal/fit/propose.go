// Which swap to try next. Measuring one is expensive, so proposals go where the gaps
// are, push the right way, and give up edges that lie in few butterflies.

package fit

import (
	"math"

	"github.com/bgq/bgq/store"
)

// propose returns two slots of one side to swap.
func (r *polishRound) propose() (s store.Side, a, b uint32) {
	term := r.pickTerm()
	s, u := r.pickNode(term)
	// A small block may leave a node no swap of its own, but its neighbours have some.
	if r.blocks != nil && r.random.IntN(4) == 0 {
		s, u = s.Other(), r.step(s, u)
	}
	switch {
	case term == caterpillarTerm:
		return s, r.leastClusteredSlot(s, u), r.leastClusteredSlot(s, r.partner(s, u))
	case r.objective.gap(r.now, term) > 0:
		return s, r.anySlot(s, u, r.random), r.leastClusteredSlot(s, r.partner(s, u))
	}
	// Too few butterflies: join u to the far end of a caterpillar.
	y := r.step(s, r.step(s.Other(), r.step(s, u)))
	return s, r.leastClusteredSlot(s, u), r.twin[s.Other()][r.leastClusteredSlot(s.Other(), y)]
}

// pickTerm picks a term in proportion to its gap.
func (r *polishRound) pickTerm() int {
	var total float64
	for term := range r.now {
		total += math.Abs(r.objective.gap(r.now, term))
	}
	total *= r.random.Float64()
	for term := range r.now {
		total -= math.Abs(r.objective.gap(r.now, term))
		if total < 0 {
			return term
		}
	}
	return butterflyTerm
}

// pickNode picks a node of a bin, or for a total an end of any edge.
func (r *polishRound) pickNode(term int) (store.Side, uint32) {
	nodes := r.members[term]
	if len(nodes) == 0 {
		s := store.Side(r.random.IntN(2))
		return s, r.anyEnd(s)
	}
	s := store.Left
	if term >= r.objective.firstTerm[store.Right] {
		s = store.Right
	}
	return s, nodes[r.random.IntN(len(nodes))]
}

// anyEnd picks a node in proportion to its degree.
func (r *polishRound) anyEnd(s store.Side) uint32 { return r.to[s.Other()][r.random.IntN(r.size())] }

// partner is anyEnd within the block of a node, if there are blocks.
func (r *polishRound) partner(s store.Side, node uint32) uint32 {
	if r.blocks == nil {
		return r.anyEnd(s)
	}
	return r.owner(s, r.blocks.slotBeside(s, node, r.random))
}

// step picks a neighbour of a node.
func (r *polishRound) step(s store.Side, node uint32) uint32 {
	return r.to[s][r.anySlot(s, node, r.random)]
}

// leastClusteredSlot picks the edge of least metamorphosis among a few of a node's.
func (r *polishRound) leastClusteredSlot(s store.Side, node uint32) uint32 {
	const candidates = 3
	least := r.anySlot(s, node, r.random)
	for range candidates {
		slot := r.anySlot(s, node, r.random)
		if *r.metamorphosisOf(s, slot) < *r.metamorphosisOf(s, least) {
			least = slot
		}
	}
	return least
}
