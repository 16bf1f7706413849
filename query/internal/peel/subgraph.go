package peel

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/query/internal/sweep"
	"github.com/bgq/bgq/store"
)

// A subgraph has all the nodes of a graph and some of its edges, in the rows of
// its left nodes.
type subgraph struct {
	rows
	rightDegrees []uint32
	butterflies  []uint32 // by slot
	origins      []uint32 // by slot, the edge's number in the graph; nil if they are equal
	// If twins are merged, each left node stands for so many. Degrees and
	// butterflies are still those of the nodes and edges that they stand for.
	weights []uint32
}

// inButterflies returns the edges that are in a butterfly. The others have no
// bearing on any tip or wing number.
func inButterflies(ctx context.Context, g *store.Graph) (*subgraph, error) {
	whole := &subgraph{rightDegrees: g.Degrees(store.Right)}
	whole.offsets, whole.neighbors = g.Adjacency(store.Left)
	observer := store.ObserverFrom(ctx)
	err := whole.count(ctx, func(done, total int64) { observer.Progress("counting", done, total) })
	if err != nil {
		return nil, err
	}
	return whole.atLeast(ctx, 1)
}

func (s *subgraph) numEdges() int { return len(s.neighbors) }

func (s *subgraph) origin(slot uint32) uint32 {
	if s.origins == nil {
		return slot
	}
	return s.origins[slot]
}

// count sets the butterflies that each edge has within s.
func (s *subgraph) count(ctx context.Context, progress func(done, total int64)) (err error) {
	g := sweep.Graph{Offsets: s.offsets, Neighbors: s.neighbors, RightDegrees: s.rightDegrees}
	s.butterflies, err = sweep.Count(ctx, g, progress)
	return err
}

func (s *subgraph) countAtLeast(k uint32) (edges int) {
	for _, butterflies := range s.butterflies {
		edges += oneIf(butterflies >= k)
	}
	return edges
}

// atLeast returns the edges that are in at least k butterflies, with the counts
// that they have in s.
func (s *subgraph) atLeast(ctx context.Context, k uint32) (*subgraph, error) {
	edges := s.countAtLeast(k)
	kept := &subgraph{
		rows:         rows{large.Make[uint32](len(s.offsets)), large.Make[uint32](edges)},
		rightDegrees: large.Make[uint32](len(s.rightDegrees)),
		butterflies:  large.Make[uint32](edges),
		origins:      large.Make[uint32](edges),
	}
	var next uint32
	for left := range s.nodes(ctx) {
		for slot := s.offsets[left]; slot < s.offsets[left+1]; slot++ {
			if s.butterflies[slot] < k {
				continue
			}
			kept.neighbors[next] = s.neighbors[slot]
			kept.butterflies[next] = s.butterflies[slot]
			kept.origins[next] = s.origin(slot)
			kept.rightDegrees[s.neighbors[slot]]++
			next++
		}
		kept.offsets[left+1] = next
	}
	return kept, ctx.Err()
}

// withLeft returns s, with its sides exchanged if that puts a side on the left.
func (s *subgraph) withLeft(ctx context.Context, side store.Side) (*subgraph, error) {
	if side == store.Left {
		return s, nil
	}
	mirror := &subgraph{
		rows:         rows{offsetsOf(s.rightDegrees), large.Make[uint32](s.numEdges())},
		rightDegrees: s.degrees(),
		butterflies:  large.Make[uint32](s.numEdges()),
		origins:      large.Make[uint32](s.numEdges()),
	}
	next := slices.Clone(mirror.offsets)
	for left := range s.nodes(ctx) {
		for slot := s.offsets[left]; slot < s.offsets[left+1]; slot++ {
			to := next[s.neighbors[slot]]
			next[s.neighbors[slot]]++
			mirror.neighbors[to] = left
			mirror.butterflies[to] = s.butterflies[slot]
			mirror.origins[to] = s.origin(slot)
		}
	}
	return mirror, ctx.Err()
}
