// Package planted lays out the blocks of the model planted, whose edges fit then draws.
//
// A block is a copy of one of the source's communities. copies.go makes as many as the
// scale asks for, deal.go gives each its nodes, and ends.go those at which edges leave it.
// follow.go keeps them through a change, and structure.go tells whether they still fit.
package planted

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/internal/disjoint"
	"github.com/bgq/bgq/store"
)

// Options say how the blocks differ from the source's communities.
type Options struct {
	Seed   uint64
	Scale  float64
	Mixing *float64 // the share of the edges between blocks; nil for the source's
}

// NewBlocks returns the blocks for nodes that come by rising degree.
func NewBlocks(ctx context.Context, table *profile.Communities, degrees [2][]uint32, o Options) (*fit.Blocks, error) {
	random := rand.New(rand.NewPCG(o.Seed, 1))
	communities, links := copies(table, o.Scale, random)
	dealers := [2]*dealer{newDealer(degrees[store.Left], random), newDealer(degrees[store.Right], random)}
	var open []int
	for block, c := range communities {
		if !c.Closed() {
			open = append(open, block)
		} else if dealers[store.Left].has(c.Groups[store.Left]) && dealers[store.Right].has(c.Groups[store.Right]) {
			for side, d := range dealers {
				d.dealExactly(block, c.Groups[side])
			}
		}
	}
	spareBlock := len(communities)
	if len(open) > 0 {
		spareBlock = open[0]
	}
	// Sides that are unequal force edges out of a block, so less mixing needs more equal ones.
	imbalanceKept := 1.0
	if natural := mixingOf(table); o.Mixing != nil && *o.Mixing < natural {
		imbalanceKept = *o.Mixing / natural
	}
	// Links of many edges are the hardest to place, and choose first.
	slices.SortStableFunc(links, func(a, b profile.Link) int { return b.Edges - a.Edges })
	blocks := &fit.Blocks{Pairs: make([]fit.BlockPair, len(links)+len(communities)+1), Regions: regions(len(communities)+2, links), Mixing: o.Mixing}
	for _, side := range store.Sides() {
		d, ends := dealers[side], make([]int, len(communities)+1)
		for _, block := range open {
			c := communities[block]
			for _, g := range c.Groups[side] {
				d.groups = append(d.groups, group{g, block})
			}
			own, other := c.Total(side).Ends, c.Total(side.Other()).Ends
			ends[block] = own + int((1-imbalanceKept)*float64(other-own)/2)
		}
		d.dealTheRest(ctx, spareBlock, ends)
		blocks.Of[side] = d.blocks()
		for node, degree := range d.dealEnds(ctx, side, shares(communities, side.Other()), links, blocks.Pairs) {
			if degree > 0 {
				inside := &blocks.Pairs[len(links)+int(blocks.Of[side][node])-1]
				inside.Nodes[side], inside.Degrees[side] = append(inside.Nodes[side], uint32(node)), append(inside.Degrees[side], degree)
			}
		}
	}
	return blocks, ctx.Err()
}

// shares returns each community's share of the ends on a side.
func shares(communities []profile.Community, side store.Side) []float64 {
	shares := make([]float64, len(communities))
	var sum float64
	for i, c := range communities {
		shares[i] = float64(c.Total(side).Ends)
		sum += shares[i]
	}
	for i := range shares {
		shares[i] /= sum
	}
	return shares
}

// regions numbers the sets of blocks that links hold together.
func regions(blocks int, links []profile.Link) []uint32 {
	sets := disjoint.NewSets(blocks)
	for _, l := range links {
		sets.Join(uint32(l.Communities[store.Left]+1), uint32(l.Communities[store.Right]+1))
	}
	region, _ := sets.Number()
	return region
}

// mixingOf returns the share of a table's edges that join two communities.
func mixingOf(table *profile.Communities) float64 {
	var outer, all int
	for _, c := range table.List {
		total := c.Total(store.Left)
		outer, all = outer+total.OuterEnds, all+c.Copies*total.Ends
	}
	return float64(outer) / float64(max(1, all))
}
