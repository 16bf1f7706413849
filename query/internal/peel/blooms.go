package peel

import (
	"context"
	"slices"
)

// A bloom is the wedges between one start and one end. Any two of them are a
// butterfly. So when a bloom of k loses a wedge, the other edge of that wedge
// loses k-1 butterflies, and every other edge loses one.
//
// Its words are a header and then its chosen edges, those being peeled: first
// in pairs, for the wedges that have two, and then singly.
type bloom []uint32

// The words of a bloom's header. A wedge counts as often as its mid's weight.
const (
	bloomWedges  = iota // the wedges that the counts of its edges still include
	bloomLost           // those of them that have lost an edge
	bloomPaired         // the edges listed in pairs
	bloomSingles        // the edges listed singly
	headerWords
)

// noBloom is the link of a wedge that is in no butterfly.
const noBloom = 0

// A bloomIndex leads from the chosen edges to their blooms, and back. It is the
// BE-index of Wang, Lin, Qin, Zhang and Zhang (ICDE 2020).
//
// Its time goes on cache misses. So a bloom's edges follow its header, and it
// works on many edges or blooms at once, to prefetch what they will need.
type bloomIndex struct {
	*rankedGraph
	chosen []bool
	words  []uint32 // all links, and then all blooms
	// From words[firstLink[edge]] on, a chosen edge has a link for each of its
	// partners: the position in words of their wedge's bloom.
	firstLink []uint32
	shrunk    []uint32 // the blooms that have lost wedges

	lost   []lostWedge // by the present call of remove
	wanted []uint32    // positions to prefetch
	prefetcher
}

type lostWedge struct{ bloom, partner, weight uint32 }

// remove takes edges out of the queue, and their wedges out of their blooms. The
// other wedges of those blooms keep their counts until settle is called.
func (x *bloomIndex) remove(edges []uint32, q *queue[uint32]) {
	x.prefetchLinks(edges)
	x.lost = x.lost[:0]
	for _, edge := range edges {
		q.remove(edge)
		atLower, atHigher := x.partners(edge)
		links := x.words[x.firstLink[edge]:]
		x.listLost(links, atLower, x.weights[x.edges[edge].lower], q)
		x.listLost(links[len(atLower):], atHigher, 1, q) // twins are never the higher node
	}
	x.prefetchBlooms()
	for _, wedge := range x.lost {
		b := bloom(x.words[wedge.bloom:])
		if b[bloomLost] == 0 {
			x.shrunk = append(x.shrunk, wedge.bloom)
		}
		b[bloomLost] += wedge.weight
		if !q.removed(wedge.partner) {
			q.lower(b[bloomWedges]-1, wedge.partner)
		}
	}
}

// listLost lists the wedges that are in a bloom and were whole until now.
func (x *bloomIndex) listLost(links, partners []uint32, weight uint32, q *queue[uint32]) {
	for i, partner := range partners {
		if links[i] != noBloom && !q.removed(partner) {
			x.lost = append(x.lost, lostWedge{links[i], partner, weight})
		}
	}
}

func (x *bloomIndex) prefetchLinks(edges []uint32) {
	x.wanted = x.wanted[:0]
	for _, edge := range edges {
		x.wanted = append(x.wanted, x.edges[edge].slot)
	}
	x.load(x.edgeAt, x.wanted)
	x.load(x.words, x.load(x.firstLink, edges))
}

func (x *bloomIndex) prefetchBlooms() {
	x.wanted = x.wanted[:0]
	for _, wedge := range x.lost {
		x.wanted = append(x.wanted, wedge.bloom)
	}
	x.load(x.words, x.wanted)
}

// settle lowers the counts in the shrunk blooms. It walks each bloom once,
// however many wedges that has lost.
func (x *bloomIndex) settle(ctx context.Context, q *queue[uint32]) {
	const bloomsAtOnce = 32
	for blooms := range slices.Chunk(x.shrunk, bloomsAtOnce) {
		if ctx.Err() != nil {
			return
		}
		x.load(x.words, blooms)
		for _, at := range blooms {
			bloom(x.words[at:]).settle(q)
		}
	}
	x.shrunk = x.shrunk[:0]
}

// settle drops the lost wedges, and lowers the counts of the others.
func (b bloom) settle(q *queue[uint32]) {
	lost := b[bloomLost]
	b[bloomLost] = 0
	b[bloomWedges] -= lost
	if b[bloomWedges] == 0 {
		return
	}
	paired := int(b[bloomPaired])
	edges := b[headerWords:][:paired+int(b[bloomSingles])]
	kept := 0
	for i := 0; i < paired; i += 2 {
		first, second := edges[i], edges[i+1]
		if !q.removed(first) && !q.removed(second) {
			edges[kept], edges[kept+1] = first, second
			kept += 2
		}
	}
	edges = q.appendRemaining(edges[:kept], edges[paired:])
	b[bloomPaired] = uint32(kept)
	b[bloomSingles] = uint32(len(edges) - kept)
	q.lower(lost, edges...)
}
