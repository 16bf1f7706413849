package bter

import (
	"context"
	"slices"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/chunk"
	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/store"
)

// The branches of a graph's seed.
const (
	blockBranch = iota
	fillerBranch
	seatBranch
	hiddenBranch
)

// A Layout says which nodes are in which blocks, and so, with the seed, which
// edges are the blocks'.
type Layout struct {
	blocks  []block
	members [2][]uint32 // by slot: its node, or vacant; meaningless outside the blocks
	inner   [2][]uint32 // by slot: its edges in the block
	nextID  uint64
	drift   float64 // how far the target has moved since the blocks were planned
	// overshoot is the number of block edges beyond the degrees of the left slots,
	// as planned. A fresh graph has that many more draws than its target has edges.
	overshoot int
}

const vacant = degrees.Gone

// Draw returns batches of edges, which may repeat, and their layout. The node
// of each rank is given by order, which the layout keeps.
func Draw(ctx context.Context, seed chunk.Seed, classes [2]degrees.Classes, order [2][]uint32) ([][]store.Edge, *Layout, error) {
	l := &Layout{blocks: plan{classes: classes}.blocks(), members: order}
	l.nextID = uint64(len(l.blocks))
	if err := expect(slices.Values(l.blocks)).checkSize(classes); err != nil {
		return nil, nil, err
	}
	for side := range l.inner {
		l.inner[side] = make([]uint32, len(order[side]))
	}
	runs := runsOf(l.blocks)
	batches := make([][]store.Edge, len(runs), len(runs)+1)
	err := chunk.Each(ctx, len(runs), func(i int) {
		batches[i] = l.drawBlocks(ctx, seed.Sub(blockBranch), l.blocks[runs[i].from:runs[i].to], runs[i].edges)
	})
	if err != nil {
		return nil, nil, err
	}
	var excess [2][]uint32
	for side := range excess {
		excess[side] = classes[side].Expand()
		for rank, inner := range l.inner[side] {
			excess[side][rank] -= min(inner, excess[side][rank])
		}
	}
	l.overshoot = overshoot(l.inner[store.Left], classes[store.Left])
	filler, err := chunglu.Draw(ctx, seed.Sub(fillerBranch), excess, order)
	return append(batches, filler), l, err
}

func overshoot(inner []uint32, classes degrees.Classes) (edges int) {
	for _, class := range classes {
		for _, degree := range inner[:class.Nodes] {
			edges += max(0, int(degree)-class.Degree)
		}
		inner = inner[class.Nodes:]
	}
	return edges
}

// checkSize matters because blocks can hold far more edges than the degrees ask for.
func (f forecast) checkSize(classes [2]degrees.Classes) error {
	edges := int64(min(f.edges, 1<<50))
	return store.CheckSize(int64(classes[store.Left].Nodes()), int64(classes[store.Right].Nodes()), edges, edges*chunglu.EdgeBytes)
}

// A run is a chunk of work: whole blocks, so that no two runs share a slot.
type run struct {
	from, to int
	edges    float64 // expected
}

func runsOf(blocks []block) []run {
	var runs []run
	for i := range blocks {
		if len(runs) == 0 || runs[len(runs)-1].edges > 1<<16 {
			runs = append(runs, run{from: i})
		}
		last := &runs[len(runs)-1]
		last.to, last.edges = i+1, last.edges+blocks[i].expectedEdges()
	}
	return runs
}

func (l *Layout) drawBlocks(ctx context.Context, seed chunk.Seed, blocks []block, expected float64) []store.Edge {
	edges := make([]store.Edge, 0, int(1.02*expected)+64)
	var columns []uint32
	for i := range blocks {
		b := &blocks[i]
		rights, rightInner := b.slots(store.Right, l.members[store.Right]), b.slots(store.Right, l.inner[store.Right])
		for row, left := range b.slots(store.Left, l.members[store.Left]) {
			if ctx.Err() != nil {
				return nil
			}
			columns = b.row(seed, row, columns[:0])
			b.slots(store.Left, l.inner[store.Left])[row] = uint32(len(columns))
			for _, column := range columns {
				edges = append(edges, store.Edge{Left: left, Right: rights[column]})
				rightInner[column]++
			}
		}
	}
	return edges
}
