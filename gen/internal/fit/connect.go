// A community is connected, but drawing and polishing break small pieces off a block. Each is
// joined again by a swap with an edge that lies on a cycle, and so holds nothing together.

package fit

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/disjoint"
	"github.com/bgq/bgq/store"
)

// A piece is a component of the inside of a block.
type piece struct {
	side  store.Side
	slot  uint32   // of an edge of its spanning tree, or of any edge if it is a single node
	spare []uint32 // the left slots of its other edges
	nodes int
	open  bool // an edge leaves the block from it
}

func (f *fitter) connectBlocks(ctx context.Context) error {
	if f.blocks == nil {
		return nil
	}
	lefts := uint32(len(f.rows[store.Left]))
	sets := disjoint.NewSets(len(f.rows[store.Left]) + len(f.rows[store.Right]))
	loose := f.blocks.MayBreakOff
	for block := 1; block < f.blocks.count; block++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		pieces := f.piecesOf(block, sets, lefts)
		if slices.ContainsFunc(pieces, func(p *piece) bool { return p.open }) {
			pieces = slices.DeleteFunc(pieces, func(p *piece) bool {
				if p.open || p.nodes > loose {
					return false
				}
				loose -= p.nodes
				return true
			})
		}
		f.joinPieces(pieces)
	}
	return nil
}

// piecesOf returns the pieces of a block, those with spare edges first.
func (f *fitter) piecesOf(block int, sets disjoint.Sets, lefts uint32) []*piece {
	var tree, spare []uint32
	for _, slot := range f.blocks.slots[store.Left].Of(block) {
		switch v := f.to[store.Left][slot]; {
		case int(f.blocks.Of[store.Right][v]) != block:
		case sets.Join(f.owner(store.Left, slot), lefts+v):
			tree = append(tree, slot)
		default:
			spare = append(spare, slot)
		}
	}
	if len(spare) == 0 || len(tree) == len(f.blocks.nodes[store.Left].Of(block))+len(f.blocks.nodes[store.Right].Of(block))-1 {
		return nil
	}
	var pieces []*piece
	byRoot := map[uint32]*piece{}
	pieceOf := func(s store.Side, node uint32) *piece {
		root := sets.Lowest(uint32(s)*lefts + node)
		if byRoot[root] == nil {
			byRoot[root] = &piece{side: s, slot: f.anySlot(s, node, f.random)}
			pieces = append(pieces, byRoot[root])
		}
		return byRoot[root]
	}
	for _, slot := range spare {
		p := pieceOf(store.Left, f.owner(store.Left, slot))
		p.spare = append(p.spare, slot)
	}
	shuffle(tree, f.random)
	for _, slot := range tree {
		pieceOf(store.Left, f.owner(store.Left, slot)).slot = slot
	}
	for _, s := range store.Sides() {
		for _, node := range f.blocks.nodes[s].Of(block) {
			p := pieceOf(s, node)
			p.nodes++
			p.open = p.open || slices.ContainsFunc(f.neighbors(s, node), func(v uint32) bool { return int(f.blocks.Of[s.Other()][v]) != block })
		}
	}
	return pieces
}

func (f *fitter) joinPieces(pieces []*piece) {
	var spare []uint32
	for _, p := range pieces {
		for try := 0; try < directTries && len(spare) > 0; try++ {
			i := f.random.IntN(len(spare))
			slot := spare[i]
			if p.side == store.Right {
				slot = f.twin[store.Left][slot]
			}
			if f.canSwap(p.side, p.slot, slot) {
				f.swap(p.side, p.slot, slot)
				spare = without(spare, i)
				break
			}
		}
		spare = append(spare, p.spare...)
	}
}

// cutsOffPiece reports whether the swap of two slots, just made, has cut a few nodes off their block.
func (f *fitter) cutsOffPiece(s store.Side, a, b uint32) bool {
	if f.blocks == nil {
		return false
	}
	for _, slot := range []uint32{a, b} {
		if f.isInSmallPiece(s, f.owner(s, slot)) || f.isInSmallPiece(s.Other(), f.to[s][slot]) {
			return true
		}
	}
	return false
}

func (f *fitter) isInSmallPiece(s store.Side, start uint32) bool {
	const small = 32
	type node struct {
		side   store.Side
		number uint32
	}
	block, piece := f.blocks.Of[s][start], append(make([]node, 0, small), node{s, start})
	for i := 0; i < len(piece); i++ {
		other := piece[i].side.Other()
		f.work += visitCost
		for _, neighbor := range f.neighbors(piece[i].side, piece[i].number) {
			if f.blocks.Of[other][neighbor] == block && !slices.Contains(piece, node{other, neighbor}) {
				if len(piece) == small {
					return false
				}
				piece = append(piece, node{other, neighbor})
			}
		}
	}
	return len(piece) < len(f.blocks.nodes[store.Left].Of(int(block)))+len(f.blocks.nodes[store.Right].Of(int(block)))
}
