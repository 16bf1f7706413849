// With blocks, every swap keeps the number of edges between each pair of them, but for those of remix.go.

package fit

import (
	"context"
	"math/rand/v2"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/store"
)

// Blocks divide the nodes of both sides into communities; a plan's complete blocks lie within them.
// They count from 1, and only isolated nodes have 0.
// Where the degrees leave no choice, an edge strays from what they ask.
type Blocks struct {
	Of [2][]uint32 // by side and node
	// Pairs divide the edges, by the blocks at their ends. Only Draw reads them.
	Pairs []BlockPair
	// Regions, by block, say between which blocks edges may run that no pair asks for.
	Regions []uint32
	// MayBreakOff is how many nodes may break off their blocks as small components.
	MayBreakOff int
	// Mixing, unless nil, is the share of edges between blocks, whatever the others say.
	Mixing *float64
}

// A BlockPair is the inside of a block, or the edges from the left nodes of one to the right nodes of another.
type BlockPair struct{ Nodes, Degrees [2][]uint32 }

// A blockIndex finds the nodes and slots of each block.
type blockIndex struct {
	*Blocks
	count        int // one more than the highest
	nodes, slots [2]degrees.Groups
}

func newBlockIndex(g *graph, blocks *Blocks) *blockIndex {
	x := &blockIndex{Blocks: blocks}
	for _, s := range store.Sides() {
		bySlot := make([]uint32, 0, g.size())
		for node, degree := range g.degrees[s] {
			for range degree {
				bySlot = append(bySlot, blocks.Of[s][node])
			}
		}
		x.nodes[s], x.slots[s] = degrees.Group(blocks.Of[s]), degrees.Group(bySlot)
		x.count = max(x.count, x.nodes[s].Keys())
	}
	return x
}

// slotBeside picks a slot in the block of a node that has an edge.
func (x *blockIndex) slotBeside(s store.Side, node uint32, random *rand.Rand) uint32 {
	slots := x.slots[s].Of(int(x.Of[s][node]))
	return slots[random.IntN(len(slots))]
}

// keepsPairs reports whether a swap keeps the edges between each pair of blocks.
func (f *fitter) keepsPairs(s store.Side, a, b uint32) bool {
	if f.blocks == nil {
		return true
	}
	near, far := f.blocks.Of[s], f.blocks.Of[s.Other()]
	return near[f.owner(s, a)] == near[f.owner(s, b)] || far[f.to[s][a]] == far[f.to[s][b]]
}

// completeByRegion completes the graph, as far as it can without joining two regions, and brings it to its mixing.
func (f *fitter) completeByRegion(ctx context.Context) error {
	regions := degrees.Group(f.blocks.Regions)
	for region := range regions.Keys() {
		if err := f.completeWithin(ctx, regions.Of(region)...); err != nil {
			return err
		}
	}
	if err := f.complete(ctx, f.random); err != nil {
		return err
	}
	return f.remix(ctx)
}

// completeWithin is joinKeepingPairs for the open ends of some blocks.
func (f *fitter) completeWithin(ctx context.Context, blocks ...uint32) error {
	var ends [2][]uint32
	for _, block := range blocks {
		for _, s := range store.Sides() {
			ends[s] = append(ends[s], f.openEnds(s, f.blocks.nodes[s].Of(int(block)))...)
		}
	}
	return f.joinKeepingPairs(ctx, ends)
}

// joinKeepingPairs joins open ends, as far as that is easy, and changes no other edge's pair of blocks.
func (f *fitter) joinKeepingPairs(ctx context.Context, ends [2][]uint32) error {
	slot := func(u uint32) uint32 { return f.blocks.slotBeside(store.Left, u, f.random) }
	_, err := f.joinAtRandom(ctx, ends, slot, leastPatience+patiencePerEdge*int64(len(ends[store.Left])), f.random)
	return err
}
