package bter

import (
	"context"
	"slices"

	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// A filledBlock is a block with its members, or the zero value for no block.
type filledBlock struct {
	*block
	members [2][]uint32
}

func (l *Layout) filled(i int) filledBlock {
	b := &l.blocks[i]
	return filledBlock{b, [2][]uint32{b.slots(store.Left, l.members[store.Left]), b.slots(store.Right, l.members[store.Right])}}
}

func (v filledBlock) sameEdges(other filledBlock) bool {
	return v.density == other.density &&
		slices.Equal(v.members[store.Left], other.members[store.Left]) &&
		slices.Equal(v.members[store.Right], other.members[store.Right])
}

// joined is row for a block that may have vacant slots, or lack the row.
func (v filledBlock) joined(seed rng.Seed, row int, columns []uint32) []uint32 {
	if row >= len(v.members[store.Left]) || v.members[store.Left][row] == vacant {
		return columns
	}
	return slices.DeleteFunc(v.row(seed, row, columns), func(column uint32) bool { return v.members[store.Right][column] == vacant })
}

func (v filledBlock) edge(row int, column uint32) store.Edge {
	return store.Edge{Left: v.members[store.Left][row], Right: v.members[store.Right][column]}
}

// compare returns the change from the block edges of l to those of next. Blocks
// with the same id are compared cell by cell. It stops early if the context is
// cancelled.
func (l *Layout) compare(ctx context.Context, seed rng.Seed, next *Layout) edgeset.Change {
	oldByID := make([]int32, next.nextID) // by id: the index in l, plus one
	for i := range l.blocks {
		oldByID[l.blocks[i].id] = int32(i + 1)
	}
	chunks := chunksOf(next.blocks)
	changes := make([]edgeset.Change, len(chunks))
	_ = parallel.Each(ctx, len(chunks), func(r int) {
		d := blockDiff{seed: seed}
		for i := chunks[r].from; i < chunks[r].to; i++ {
			was, is := filledBlock{}, next.filled(i)
			old := oldByID[is.id]
			if old > 0 {
				was = l.filled(int(old - 1))
				oldByID[is.id] = 0
			}
			if was.block == nil || !is.sameEdges(was) {
				d.compare(ctx, was, is)
			}
		}
		changes[r] = d.Change
	})
	diff := blockDiff{seed: seed}
	for _, old := range oldByID {
		if old > 0 {
			diff.compare(ctx, l.filled(int(old-1)), filledBlock{})
		}
	}
	diff.Join(changes...)
	return diff.Change
}

// A blockDiff collects the change between pairs of blocks, either of which may be absent.
type blockDiff struct {
	edgeset.Change
	seed          rng.Seed
	before, after []uint32
}

func (d *blockDiff) compare(ctx context.Context, was, is filledBlock) {
	for row := 0; row < max(len(was.members[store.Left]), len(is.members[store.Left])) && ctx.Err() == nil; row++ {
		d.before, d.after = was.joined(d.seed, row, d.before[:0]), is.joined(d.seed, row, d.after[:0])
		before := d.before
		for _, column := range d.after {
			for ; len(before) > 0 && before[0] < column; before = before[1:] {
				d.Remove = append(d.Remove, was.edge(row, before[0]))
			}
			e := is.edge(row, column)
			if len(before) > 0 && was.edge(row, before[0]) == e {
				before = before[1:]
			} else {
				d.Add = append(d.Add, e)
			}
		}
		for _, column := range before {
			d.Remove = append(d.Remove, was.edge(row, column))
		}
	}
}

// updateInnerDegrees brings the inner degrees in line with a change of the block edges.
func (l *Layout) updateInnerDegrees(change edgeset.Change) {
	for _, e := range change.Add {
		l.innerDegrees[store.Left][e.Left]++
		l.innerDegrees[store.Right][e.Right]++
	}
	for _, e := range change.Remove {
		l.innerDegrees[store.Left][e.Left]--
		l.innerDegrees[store.Right][e.Right]--
	}
}

// outsideBlocks returns those of the edges that no block holds.
func (l *Layout) outsideBlocks(seed rng.Seed, edges []store.Edge) []store.Edge {
	edges = edgeset.Sorted(edges)
	touched := make([]bool, len(l.innerDegrees[store.Left]))
	for _, e := range edges {
		touched[e.Left] = true
	}
	chunks := chunksOf(l.blocks)
	inBlocks := make([][]store.Edge, len(chunks))
	parallel.All(len(chunks), func(i int) { inBlocks[i] = l.edgesOfRows(seed, chunks[i], touched) })
	return edgeset.Without(edges, edgeset.Sorted(slices.Concat(inBlocks...)))
}

// edgesOfRows returns the edges that the blocks of a chunk give some left nodes.
func (l *Layout) edgesOfRows(seed rng.Seed, c chunk, wanted []bool) (edges []store.Edge) {
	var columns []uint32
	for i := c.from; i < c.to; i++ {
		v := l.filled(i)
		for row, left := range v.members[store.Left] {
			if left != vacant && wanted[left] {
				columns = v.joined(seed, row, columns[:0])
				for _, column := range columns {
					edges = append(edges, v.edge(row, column))
				}
			}
		}
	}
	return edges
}
