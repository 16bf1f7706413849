package peel

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
)

const (
	pairCost     = 64 // of indexing a node's pair of neighbours, in wedges walked
	wordsPerPair = 5  // at most: an entry each way, and three for a pair that is new
)

// suitsPairs reports whether the left nodes have few neighbours, which are hubs.
// Their pairs of neighbours are then far fewer than their wedges.
func suitsPairs(s *subgraph) bool {
	var indexed, wedges uint64
	for u := range uint32(s.len()) {
		indexed += pairs(s.degree(u))
	}
	for _, degree := range s.rightDegrees {
		wedges += pairs(degree)
	}
	budget := uint64(indexBudget(memory.Limit(), s.numEdges()))
	return indexed <= wedges/pairCost && indexed <= budget/wordsPerPair
}

// peelByPairs lists the left nodes under each pair of their neighbours. Two nodes
// are in one butterfly for each list that has both. A list is walked once for all
// the nodes that it loses at a time.
func peelByPairs(ctx context.Context, s *subgraph, mids rows, q *queue[uint64]) ([]uint64, error) {
	pairsOf, numPairs := numberPairs(ctx, s, mids)
	lists, err := pairsOf.transpose(ctx, numPairs)
	if err != nil {
		return nil, err
	}
	remaining := lists.degrees()
	lost := large.Make[uint32](numPairs)
	var shrunk []uint32
	var cache prefetcher
	tips := large.Make[uint64](s.len())
	progress := newProgress(ctx, s.len())
	for progress.done < progress.total && ctx.Err() == nil {
		nodes := q.take(s.len())
		shrunk = shrunk[:0]
		for i := range upTo(ctx, len(nodes)) {
			u := nodes[i]
			q.remove(u)
			tips[u] = q.level
			for _, pair := range pairsOf.row(u) {
				if lost[pair] == 0 {
					shrunk = append(shrunk, pair)
				}
				lost[pair] += s.weights[u]
			}
		}
		cache.load(lists.neighbors, cache.load(lists.offsets, shrunk))
		for i := range upTo(ctx, len(shrunk)) {
			pair := shrunk[i]
			list := lists.row(pair)[:remaining[pair]]
			list = q.appendRemaining(list[:0], list)
			q.lower(uint64(lost[pair]), list...)
			remaining[pair] = uint32(len(list))
			lost[pair] = 0
		}
		progress.add(len(nodes))
	}
	return tips, ctx.Err()
}

// numberPairs returns the pairs of neighbours of each left node, by numbers below n.
func numberPairs(ctx context.Context, s *subgraph, mids rows) (pairsOf rows, n int) {
	next := large.Make[uint32](s.len())
	for u := range next {
		next[u] = uint32(pairs(s.degree(uint32(u))))
	}
	pairsOf.offsets = offsetsOf(next)
	pairsOf.neighbors = large.Make[uint32](int(pairsOf.offsets[s.len()]))
	copy(next, pairsOf.offsets)

	pairWith := large.Make[uint32](mids.len()) // the number of each node's last pair
	var last uint32
	for v := range mids.nodes(ctx) {
		earlier := last // no pair of v has a number up to this
		for _, u := range mids.row(v) {
			row := s.row(u)
			for _, w := range row[:slices.Index(row, v)] {
				if pairWith[w] <= earlier {
					last++
					pairWith[w] = last
				}
				pairsOf.neighbors[next[u]] = pairWith[w]
				next[u]++
			}
		}
	}
	return pairsOf, int(last) + 1
}
