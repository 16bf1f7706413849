// Remixing sets the share of edges between blocks, by swaps that keep every degree.

package fit

import (
	"context"
	"math"
	"slices"

	"github.com/bgq/bgq/store"
)

// remixTries is how often an edge is tried, on average, before remixing gives up.
const remixTries = 24

func (f *fitter) remix(ctx context.Context) error {
	if f.blocks.Mixing == nil {
		return nil
	}
	wanted := int(math.Round(*f.blocks.Mixing * float64(f.size())))
	inner, outer := f.splitSlots()
	if len(outer) > wanted {
		return f.lowerMixing(ctx, outer, len(outer)-wanted)
	}
	// It stays within the largest region for as long as it can, which leaves the other components alone.
	byRegion := make([][]uint32, len(f.blocks.Regions))
	for _, slot := range inner {
		region := f.blocks.Regions[f.blocksAt(slot)[store.Left]]
		byRegion[region] = append(byRegion[region], slot)
	}
	if err := f.raiseMixing(ctx, slices.MaxFunc(byRegion, func(a, b []uint32) int { return len(a) - len(b) }), wanted-len(outer)); err != nil {
		return err
	}
	inner, outer = f.splitSlots()
	return f.raiseMixing(ctx, inner, wanted-len(outer))
}

// blocksAt returns the blocks at the ends of the edge in a left slot.
func (f *fitter) blocksAt(slot uint32) [2]uint32 {
	return [2]uint32{f.blocks.Of[store.Left][f.owner(store.Left, slot)], f.blocks.Of[store.Right][f.to[store.Left][slot]]}
}

func (f *fitter) isOuter(slot uint32) bool {
	blocks := f.blocksAt(slot)
	return blocks[store.Left] != blocks[store.Right]
}

func (f *fitter) splitSlots() (inner, outer []uint32) {
	for slot := range uint32(f.size()) {
		if f.isOuter(slot) {
			outer = append(outer, slot)
		} else {
			inner = append(inner, slot)
		}
	}
	return inner, outer
}

// raiseMixing swaps inner edges of different blocks. In the end most of those left may
// be of one block, so for two of one block it tries an outer edge that is clear of it.
func (f *fitter) raiseMixing(ctx context.Context, inner []uint32, lacking int) error {
	for tries := remixTries * len(inner); tries > 0 && lacking > 0 && len(inner) > 0; tries-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		i := f.random.IntN(len(inner))
		a, b := inner[i], inner[f.random.IntN(len(inner))]
		if f.isOuter(a) {
			inner = without(inner, i)
			continue
		}
		block := f.blocksAt(a)[store.Left]
		if f.blocksAt(b)[store.Left] == block {
			b = f.random.Uint32N(uint32(f.size()))
			if !f.isOuter(b) || f.blocks.Regions[f.blocksAt(b)[store.Left]] != f.blocks.Regions[block] {
				continue
			}
		}
		if at := f.blocksAt(b); at[store.Left] != block && at[store.Right] != block && f.canSwap(store.Left, a, b) {
			if !f.isOuter(b) {
				lacking--
			}
			f.swap(store.Left, a, b)
			lacking--
		}
	}
	return nil
}

// lowerMixing swaps an edge that leaves a block with one that enters it.
func (f *fitter) lowerMixing(ctx context.Context, outer []uint32, surplus int) error {
	entering := make([][]uint32, f.blocks.count) // right slots, which keep their block through swaps
	for _, slot := range outer {
		block := f.blocksAt(slot)[store.Right]
		entering[block] = append(entering[block], f.twin[store.Left][slot])
	}
	for tries := remixTries * len(outer); tries > 0 && surplus > 0 && len(outer) > 0; tries-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		i := f.random.IntN(len(outer))
		a, partners := outer[i], &entering[f.blocksAt(outer[i])[store.Left]]
		if !f.isOuter(a) || len(*partners) == 0 {
			outer = without(outer, i)
			continue
		}
		j := f.random.IntN(len(*partners))
		b := f.twin[store.Right][(*partners)[j]]
		if !f.isOuter(b) {
			*partners = without(*partners, j)
		} else if f.canSwap(store.Left, a, b) {
			f.swap(store.Left, a, b)
			surplus--
			if !f.isOuter(b) {
				surplus--
			}
		}
	}
	return nil
}
