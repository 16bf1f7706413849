package planted

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/internal/disjoint"
	"github.com/bgq/bgq/store"
)

// A Structure is what can drift while a graph follows its source.
type Structure struct {
	largestShare float64 // the largest component's share of the nodes with an edge
	modularity   float64 // of the blocks
}

// StructureOf returns that of a table at the scale of the options.
func StructureOf(table *profile.Communities, o Options) Structure {
	communities, links := copies(table, o.Scale, rand.New(rand.NewPCG(o.Seed, 1)))
	region, lefts, rights := regions(len(communities)+1, links), shares(communities, store.Left), shares(communities, store.Right)
	sizes := make([]float64, len(region))
	var nodes, expected float64
	for i, c := range communities {
		size := float64(c.Total(store.Left).Nodes + c.Total(store.Right).Nodes)
		sizes[region[i+1]] += size
		nodes, expected = nodes+size, expected+lefts[i]*rights[i]
	}
	return Structure{slices.Max(sizes) / max(1, nodes), 1 - mixingOf(table) - expected}
}

// StillFits reports whether a graph that has followed its source still has the wanted structure:
// the blocks must allow the modularity, and the largest component must be near its size.
func StillFits(want Structure, target fit.Target, edges []store.Edge, o Options) bool {
	const modularitySlack, componentSlack = 0.01, 0.03
	if o.Mixing != nil {
		return true // that overrides both
	}
	lefts := uint32(len(target.Degrees[store.Left]))
	blocks := slices.Concat(target.Blocks.Of[:]...)
	sets := disjoint.NewSets(len(blocks))
	for _, e := range edges {
		sets.Join(e.Left, lefts+e.Right)
	}
	componentOf, components := sets.Number()
	sizes, nodes := make([]float64, components+1), 0.0
	for node, block := range blocks {
		if block > 0 {
			sizes[componentOf[node]]++
			nodes++
		}
	}
	largest := slices.Max(sizes) / max(1, nodes)
	highestModularity := 1 - expectedInside(target.Blocks.Of, target.Degrees)
	return want.modularity <= highestModularity+modularitySlack && math.Abs(largest-want.largestShare) <= componentSlack
}

// expectedInside is the share of the edges that chance would put inside blocks.
func expectedInside(blocks, degrees [2][]uint32) float64 {
	var ends [2][]int
	var edges, sum float64
	for side := range blocks {
		ends[side] = make([]int, slices.Max(slices.Concat(blocks[store.Left], blocks[store.Right], []uint32{0}))+1)
		for node, block := range blocks[side] {
			ends[side][block] += int(degrees[side][node])
		}
	}
	for block, left := range ends[store.Left] {
		edges, sum = edges+float64(left), sum+float64(left)*float64(ends[store.Right][block])
	}
	return sum / max(1, edges*edges)
}
