package peel

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
)

// A wedge belongs in the index: it has a chosen edge, and is in a butterfly.
type wedge struct {
	end uint32
	// The chosen edges, and the positions of their links. If only one is chosen,
	// it stands for its partner too.
	edge, partner     uint32
	link, partnerLink uint32
}

func (w wedge) isPair() bool { return w.edge != w.partner }

// A wedgeLister finds the wedges of one start after another.
type wedgeLister struct {
	index       *bloomIndex
	chosenSlots rows
	// Tallies count up from base, as those of a wedgeWalker do.
	tallies        []uint32
	base, nextBase uint32
	wedges         []wedge
	slots          []uint32
	prefetcher
}

// chosenSlots returns, for each node, the slots of its chosen edges. Only wedges
// that begin with another edge need them, so it returns none if all are chosen.
func chosenSlots(ctx context.Context, r *rankedGraph, chosen []bool) rows {
	if !slices.Contains(chosen, false) {
		return rows{}
	}
	offsets := large.Make[uint32](r.len() + 1)
	var slots []uint32
	for u := range r.nodes(ctx) {
		for slot := r.offsets[u]; slot < r.offsets[u+1]; slot++ {
			if chosen[r.edgeAt[slot]] {
				slots = append(slots, slot)
			}
		}
		offsets[u+1] = uint32(len(slots))
	}
	return rows{offsets, slots}
}

// list returns the wedges of a start. The slice is valid until the next call.
func (l *wedgeLister) list(start uint32) []wedge {
	x := l.index
	from, to := x.firstEdge[start], x.firstEdge[start+1]
	l.tally(x.edges[from:to])
	l.load(x.edgeAt, l.slots)
	l.wedges = l.wedges[:0]
	for first := from; first < to; first++ {
		e := x.edges[first]
		if x.chosen[first] {
			for slot := e.slot + 1; slot < x.offsets[e.lower+1]; slot++ {
				l.add(first, slot)
			}
			continue
		}
		for _, slot := range l.chosenSlots.row(e.lower) {
			if slot > e.slot {
				l.add(first, slot)
			}
		}
	}
	return l.wedges
}

// tally counts, by their ends, all the wedges that begin with these edges.
func (l *wedgeLister) tally(firsts []rankedEdge) {
	x := l.index
	l.slots = l.slots[:0]
	for _, e := range firsts {
		l.slots = append(l.slots, e.slot)
	}
	l.load(x.neighbors, l.slots)
	l.base = l.nextBase
	tallies, base := l.tallies, l.base
	for _, e := range firsts {
		weight := x.weights[e.lower]
		l.nextBase += weight
		for _, end := range x.neighbors[e.slot+1 : x.offsets[e.lower+1]] {
			tallies[end] = max(tallies[end], base) + weight
		}
	}
}

// wedgesTo returns how many wedges lead from the last start to one of its ends.
func (l *wedgeLister) wedgesTo(end uint32) uint32 { return l.tallies[end] - l.base }

// add lists the wedge of a first edge and a slot of its mid, if it is in a butterfly.
func (l *wedgeLister) add(first, slot uint32) {
	x := l.index
	end := x.neighbors[slot]
	if l.wedgesTo(end) < 2 {
		return
	}
	e, second := x.edges[first], x.edgeAt[slot]
	firstLink := x.firstLink[first] + slot - x.offsets[e.lower]
	if !x.chosen[second] {
		l.wedges = append(l.wedges, wedge{end, first, first, firstLink, firstLink})
		return
	}
	secondLink := x.firstLink[second] + e.slot - x.offsets[e.lower]
	if e.lower < end {
		secondLink += x.degree(end) // past the partners at its lower node
	}
	if !x.chosen[first] {
		first, firstLink = second, secondLink
	}
	l.wedges = append(l.wedges, wedge{end, first, second, firstLink, secondLink})
}
