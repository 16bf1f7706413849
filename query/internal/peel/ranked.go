package peel

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
)

// A rankedGraph numbers the nodes of both sides together, by falling degree. A
// node outranks those with higher numbers, so its row begins with the
// neighbours that outrank it.
//
// Only the wedges start–mid–end whose start outranks the other two are indexed
// (Wang, Lin, Qin, Zhang and Zhang, ICDE 2020). Each butterfly is exactly one
// pair of these, and few of them pass through a hub.
type rankedGraph struct {
	rows
	weights []uint32 // by node
	edgeAt  []uint32 // by slot
	// Edges are in the order of their higher nodes, and node u's begin at firstEdge[u].
	edges     []rankedEdge
	firstEdge []uint32
	sources   []uint32 // by edge, its slot in the subgraph
}

type rankedEdge struct {
	higher, lower uint32
	slot          uint32 // in the row of the lower node
}

func newRankedGraph(ctx context.Context, s *subgraph) (*rankedGraph, error) {
	leftRanks, rightRanks, nodes := rankNodes(s)
	r := &rankedGraph{weights: slices.Repeat([]uint32{1}, nodes)}
	for left, weight := range s.weights {
		if weight > 0 {
			r.weights[leftRanks[left]] = weight
		}
	}

	asHigher := large.Make[uint32](nodes)
	asLower := large.Make[uint32](nodes)
	r.edges = large.Make[rankedEdge](s.numEdges())
	for left := range s.nodes(ctx) {
		for slot := s.offsets[left]; slot < s.offsets[left+1]; slot++ {
			a, b := leftRanks[left], rightRanks[s.neighbors[slot]]
			e := rankedEdge{min(a, b), max(a, b), slot}
			r.edges[slot] = e
			asHigher[e.higher]++
			asLower[e.lower]++
		}
	}
	r.firstEdge = offsetsOf(asHigher)
	sortEdges(ctx, r.edges, r.firstEdge, offsetsOf(asLower))

	degrees := asLower
	for u := range degrees {
		degrees[u] += asHigher[u]
	}
	r.fillRows(ctx, degrees)
	return r, ctx.Err()
}

// sortEdges orders edges by their higher nodes and then by their lower, given
// where each node's edges begin in either order. It overwrites nextByLower.
func sortEdges(ctx context.Context, edges []rankedEdge, firstByHigher, nextByLower []uint32) {
	byLower := large.Make[rankedEdge](len(edges))
	for i := range upTo(ctx, len(edges)) {
		e := edges[i]
		byLower[nextByLower[e.lower]] = e
		nextByLower[e.lower]++
	}
	nextByHigher := slices.Clone(firstByHigher)
	for i := range upTo(ctx, len(edges)) {
		e := byLower[i]
		edges[nextByHigher[e.higher]] = e
		nextByHigher[e.higher]++
	}
}

// fillRows lists the sorted edges by node, and turns the slot of each from that
// in the subgraph into its own.
func (r *rankedGraph) fillRows(ctx context.Context, degrees []uint32) {
	r.rows = rows{offsetsOf(degrees), large.Make[uint32](2 * len(r.edges))}
	r.edgeAt = large.Make[uint32](2 * len(r.edges))
	r.sources = large.Make[uint32](len(r.edges))
	next := slices.Clone(r.offsets)
	add := func(u, neighbor, edge uint32) {
		r.neighbors[next[u]] = neighbor
		r.edgeAt[next[u]] = edge
		next[u]++
	}
	for edge := range upTo(ctx, len(r.edges)) {
		e := &r.edges[edge]
		r.sources[edge] = e.slot
		e.slot = next[e.lower]
		add(e.lower, e.higher, edge)
		add(e.higher, e.lower, edge)
	}
}

// rankNodes ranks the nodes that have edges, by a counting sort. Merged twins
// come last: they are then only ever mids, whose weights simply add up.
func rankNodes(s *subgraph) (leftRanks, rightRanks []uint32, nodes int) {
	keys := slices.Concat(s.degrees(), s.rightDegrees)
	for left := range s.weights {
		keys[left] = min(keys[left], 1)
	}
	next := make([]uint32, slices.Max(keys)+1)
	for _, key := range keys {
		next[key]++
	}
	for key := len(next) - 1; key > 0; key-- {
		count := int(next[key])
		next[key] = uint32(nodes)
		nodes += count
	}
	ranks := keys
	for u, key := range keys {
		ranks[u] = next[key]
		next[key]++
	}
	return ranks[:s.len()], ranks[s.len():], nodes
}

// edgesOf returns the edges of a node, in the order of its row.
func (r *rankedGraph) edgesOf(u uint32) []uint32 { return r.edgeAt[r.offsets[u]:r.offsets[u+1]] }

// countsIn returns the butterflies of each edge in the subgraph that was ranked.
func (r *rankedGraph) countsIn(ctx context.Context, s *subgraph) []uint32 {
	counts := large.Make[uint32](len(r.edges))
	for edge := range upTo(ctx, len(counts)) {
		counts[edge] = s.butterflies[r.sources[edge]]
	}
	return counts
}

// partners returns the edges that make an indexed wedge with an edge: all at its
// lower node, the edge itself among them, and those from above at its higher node.
func (r *rankedGraph) partners(edge uint32) (atLower, atHigher []uint32) {
	e := r.edges[edge]
	downward := r.firstEdge[e.higher+1] - r.firstEdge[e.higher]
	return r.edgesOf(e.lower), r.edgeAt[r.offsets[e.higher] : r.offsets[e.higher+1]-downward]
}

// countPartners returns how many partners the chosen edges have in all.
func (r *rankedGraph) countPartners(ctx context.Context, chosen []bool) int64 {
	var partners int64
	for edge := range upTo(ctx, len(chosen)) {
		if chosen[edge] {
			atLower, atHigher := r.partners(edge)
			partners += int64(len(atLower) + len(atHigher))
		}
	}
	return partners
}
