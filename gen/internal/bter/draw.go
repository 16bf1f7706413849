package bter

import (
	"context"
	"slices"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// The branches of a graph's seed.
const (
	blockBranch = iota
	fillerBranch
	slotBranch
	overlapBranch
)

// A Layout says which nodes are in which blocks, and so, with the seed, which
// edges are the blocks'.
type Layout struct {
	blocks       []block
	members      [2][]uint32 // by slot: its node, or vacant; meaningless outside the blocks
	innerDegrees [2][]uint32 // by node: its edges in its block
	nextID       uint64
	drift        float64 // how far the target has moved since the blocks were planned
	// extraDraws is the number of block edges beyond the degrees of the left slots,
	// as planned. A fresh graph has that many more draws than its target has edges.
	extraDraws int
}

const vacant = degrees.Gone

// Blocks returns the block of each node, numbered from 1, and 0 for none.
func (l *Layout) Blocks() (blocks [2][]uint32) {
	for _, side := range store.Sides() {
		blocks[side] = make([]uint32, len(l.innerDegrees[side]))
		for _, b := range l.blocks {
			for _, node := range b.slots(side, l.members[side]) {
				if node != vacant {
					blocks[side][node] = uint32(b.id + 1)
				}
			}
		}
	}
	return blocks
}

// Draw returns batches of edges, which may repeat, and their layout. The node
// of each rank is given by order, which the layout keeps.
//
// A share has some rows of the blocks, but must draw them all to know what degree is left.
func Draw(ctx context.Context, seed rng.Seed, classes [2]degrees.Classes, order [2][]uint32, share chunglu.Share) ([][]store.Edge, *Layout, error) {
	l := &Layout{blocks: plan{classes: classes}.blocks(), members: order}
	l.nextID = uint64(len(l.blocks))
	if err := expect(slices.Values(l.blocks)).checkSize(classes, share.Of); err != nil {
		return nil, nil, err
	}
	var excess [2][]uint32 // by rank
	for side := range excess {
		excess[side], l.innerDegrees[side] = classes[side].Expand(), large.Make[uint32](len(order[side]))
	}
	chunks := chunksOf(l.blocks)
	batches := batchesFor(chunks, share.Of)
	err := parallel.Each(ctx, len(chunks), func(i int) {
		batches[i] = l.drawBlocks(ctx, seed.Sub(blockBranch), chunks[i], excess, share, batches[i])
	})
	if err != nil {
		return nil, nil, err
	}
	l.countExtraDraws(classes[store.Left])
	filler, err := chunglu.Draw(ctx, seed.Sub(fillerBranch), excess, order, share)
	return append(batches, filler), l, err
}

// countExtraDraws takes the classes that the blocks were just planned for.
func (l *Layout) countExtraDraws(left degrees.Classes) {
	l.extraDraws = 0
	for rank, degree := range left.Expand() {
		node := l.members[store.Left][rank]
		if node != vacant {
			l.extraDraws += max(0, int(l.innerDegrees[store.Left][node])-int(degree))
		}
	}
}

// checkSize matters because blocks can hold far more edges than the degrees ask for.
func (e expectation) checkSize(classes [2]degrees.Classes, shares int) error {
	edges := int64(min(e.edges, 1<<50))
	lefts, rights := int64(classes[store.Left].Nodes()), int64(classes[store.Right].Nodes())
	if err := store.CheckSize(lefts, rights, edges, 0); err != nil {
		return err
	}
	return chunglu.Cost.Reserve(lefts+rights, edges/int64(shares))
}

// A chunk is a piece of work: whole blocks, so that no two chunks share a slot.
type chunk struct {
	from, to int
	edges    float64 // expected
}

func chunksOf(blocks []block) []chunk {
	var chunks []chunk
	for i := range blocks {
		if len(chunks) == 0 || chunks[len(chunks)-1].edges > 1<<16 {
			chunks = append(chunks, chunk{from: i})
		}
		last := &chunks[len(chunks)-1]
		last.to, last.edges = i+1, last.edges+blocks[i].expectedEdges()
	}
	return chunks
}

// batchesFor returns an empty batch for each chunk, with all the room that it is likely to need.
func batchesFor(chunks []chunk, shares int) [][]store.Edge {
	room := func(c chunk) int { return int(1.02*c.edges)/shares + 64 }
	total := 0
	for _, c := range chunks {
		total += room(c)
	}
	all, batches := large.Spillable[store.Edge](total), make([][]store.Edge, len(chunks))
	for i, c := range chunks {
		batches[i], all = all[:0:room(c)], all[room(c):]
	}
	return batches
}

// drawBlocks appends the edges of a chunk, and takes them off its slots' excess degrees.
func (l *Layout) drawBlocks(ctx context.Context, seed rng.Seed, c chunk, excess [2][]uint32, share chunglu.Share, edges []store.Edge) []store.Edge {
	var columns []uint32
	var inner [2][]uint32 // by place in the block
	for i := c.from; i < c.to; i++ {
		v := l.filled(i)
		for side, size := range v.size {
			inner[side] = append(inner[side][:0], make([]uint32, size)...)
		}
		for row := range v.members[store.Left] {
			if ctx.Err() != nil {
				return nil
			}
			columns = v.row(seed, row, columns[:0])
			inner[store.Left][row] = uint32(len(columns))
			inShare := (int(v.first[store.Left])+row)%share.Of == share.Index
			for _, column := range columns {
				if inShare {
					edges = append(edges, v.edge(row, column))
				}
				inner[store.Right][column]++
			}
		}
		for _, side := range store.Sides() {
			unmet := v.slots(side, excess[side])
			for place, node := range v.members[side] {
				l.innerDegrees[side][node] = inner[side][place]
				unmet[place] -= min(unmet[place], inner[side][place])
			}
		}
	}
	return edges
}
