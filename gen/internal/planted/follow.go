package planted

import (
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/internal/disjoint"
	"github.com/bgq/bgq/store"
)

// A Change takes a graph with blocks to new degrees.
type Change struct {
	Edges    []store.Edge
	Blocks   [2][]uint32 // 0 for a node that had no edge
	From, To [2][]uint32 // the degrees
}

// Follow returns the blocks for the new degrees, in which every node that keeps an edge stays
// where it was. A search finds other communities after any change, so it does not follow those
// one by one, but only their modularity and the size of the largest component.
func (c Change) Follow(want Structure, o Options) *fit.Blocks {
	random := rand.New(rand.NewPCG(o.Seed, 1))
	c.Blocks = [2][]uint32{slices.Clone(c.Blocks[store.Left]), slices.Clone(c.Blocks[store.Right])}
	blocks := &fit.Blocks{Of: c.Blocks, Mixing: o.Mixing}
	count := int(slices.Max(slices.Concat(c.Blocks[store.Left], c.Blocks[store.Right], []uint32{1}))) + 2 // with a new one
	blocks.Regions, blocks.MayBreakOff = c.regions(count, want.largestShare)
	c.gatherNewNodes(uint32(count - 1))
	c.placeNewNodes(count, random)
	if blocks.Mixing == nil {
		blocks.Mixing = new(max(0, 1-want.modularity-expectedInside(c.Blocks, c.To)))
	}
	return blocks
}

// gatherNewNodes makes a new block of the highest new nodes, as far as the old nodes have
// not gained the ends to meet them: such nodes must be joined to one another.
func (c Change) gatherNewNodes(block uint32) {
	var candidates [2][]int
	var newEnds, candidateEnds, gained [2]int
	for side, degrees := range c.To {
		for node, degree := range degrees {
			if c.Blocks[side][node] != 0 {
				gained[side] += max(0, int(degree)-int(c.From[side][node]))
				continue
			}
			newEnds[side] += int(degree)
			if degree > 1 {
				candidates[side] = append(candidates[side], node)
				candidateEnds[side] += int(degree)
			}
		}
	}
	edges := min(newEnds[store.Left]-gained[store.Right], newEnds[store.Right]-gained[store.Left], candidateEnds[store.Left], candidateEnds[store.Right])
	for side, nodes := range candidates {
		slices.SortStableFunc(nodes, func(a, b int) int { return int(c.To[side][b]) - int(c.To[side][a]) })
		room := edges
		for _, node := range nodes {
			if degree := int(c.To[side][node]); degree <= room {
				c.Blocks[side][node] = block
				room -= degree
			}
		}
	}
}

// placeNewNodes puts each node without a block where the other side has gained most ends.
func (c Change) placeNewNodes(count int, random *rand.Rand) {
	gained := [2][]int{make([]int, count), make([]int, count)}
	var byEnd []uint32 // a block for each edge
	for _, e := range c.Edges {
		byEnd = append(byEnd, c.Blocks[store.Left][e.Left])
	}
	if byEnd == nil {
		byEnd = []uint32{1}
	}
	for side, blocks := range c.Blocks {
		for node, block := range blocks {
			gained[side][block] += int(c.To[side][node]) - int(c.From[side][node])
		}
	}
	for _, side := range store.Sides() {
		lacks := func(block uint32) int { return gained[side.Other()][block] - gained[side][block] }
		var lacking []uint32 // a block for each end that it lacks
		for block := uint32(1); int(block) < count; block++ {
			lacking = append(lacking, slices.Repeat([]uint32{block}, max(0, lacks(block)))...)
		}
		random.Shuffle(len(lacking), func(i, j int) { lacking[i], lacking[j] = lacking[j], lacking[i] })
		for node, degree := range c.To[side] {
			block := &c.Blocks[side][node]
			if degree == 0 {
				*block = 0
			}
			if degree == 0 || *block != 0 {
				continue
			}
			for len(lacking) > 0 && lacks(lacking[0]) <= 0 {
				lacking = lacking[1:]
			}
			*block = byEnd[random.IntN(len(byEnd))]
			if len(lacking) > 0 {
				*block, lacking = lacking[0], lacking[1:]
			}
			gained[side][*block] += int(degree)
		}
	}
}

// regions keep each large component to itself. The small ones share a region, so that their
// open ends do not melt them all into the largest: only enough to bring that to a share of the nodes.
// It also returns by how many nodes the largest is too large.
func (c Change) regions(count int, largestShare float64) (regions []uint32, surplus int) {
	sets := disjoint.NewSets(count)
	for _, e := range c.Edges {
		sets.Join(c.Blocks[store.Left][e.Left], c.Blocks[store.Right][e.Right])
	}
	componentOf, components := sets.Number()
	sizes, changed := make([]int, components), make([]bool, components)
	var nodes int
	for side, blocks := range c.Blocks {
		for node, block := range blocks {
			if block > 0 {
				nodes++
				sizes[componentOf[block]]++
				changed[componentOf[block]] = changed[componentOf[block]] || c.From[side][node] != c.To[side][node]
			}
		}
	}
	largest := slices.Index(sizes, slices.Max(sizes))
	missing, regionOf := int(largestShare*float64(nodes))-sizes[largest], make([]uint32, components)
	for component, size := range sizes {
		switch {
		case component != largest && changed[component] && size <= missing:
			regionOf[component] = uint32(largest)
			missing -= size
		case component == largest || size > nodes/100:
			regionOf[component] = uint32(component)
		}
	}
	for block, component := range componentOf {
		componentOf[block] = regionOf[component]
	}
	return componentOf, max(0, -missing)
}
