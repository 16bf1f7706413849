package planted

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/store"
)

// A group is the nodes that a block should have in one bin, at least one. Blocks count from 0 here.
type group struct {
	profile.Group
	block int
}

// A dealer shares out the nodes of one side.
type dealer struct {
	degrees []uint32 // by node, rising
	random  *rand.Rand
	free    map[int][]uint32 // by degree: the nodes in no closed block
	blockOf []uint32         // by node, from 1

	groups []group  // of the open blocks
	rest   []uint32 // their nodes, by rising degree
	dealt  []int    // the group of each of those
}

func newDealer(byNode []uint32, random *rand.Rand) *dealer {
	d := &dealer{degrees: byNode, random: random, free: map[int][]uint32{}, blockOf: make([]uint32, len(byNode))}
	byDegree := degrees.Group(byNode)
	for degree := range byDegree.Keys() {
		if nodes := byDegree.Of(degree); len(nodes) > 0 {
			d.free[degree] = nodes
		}
	}
	return d
}

// has reports whether the groups of a closed block are to be had. At a whole scale they are.
func (d *dealer) has(groups []profile.Group) bool {
	return !slices.ContainsFunc(groups, func(g profile.Group) bool { return len(d.free[g.Ends/g.Nodes]) < g.Nodes })
}

func (d *dealer) dealExactly(block int, groups []profile.Group) {
	for _, g := range groups {
		free := d.free[g.Ends/g.Nodes]
		taken := min(g.Nodes, len(free))
		for _, node := range free[:taken] {
			d.blockOf[node] = uint32(block + 1)
		}
		d.free[g.Ends/g.Nodes] = free[taken:]
	}
}

// dealTheRest fills the groups at random, and then exchanges nodes until the groups, and
// above all the blocks, have their sums of degrees. A spare block takes what no group does.
func (d *dealer) dealTheRest(ctx context.Context, spareBlock int, blockEnds []int) {
	var inBin [32]int
	for node, degree := range d.degrees {
		if degree > 0 && d.blockOf[node] == 0 {
			d.rest = append(d.rest, uint32(node))
			inBin[degrees.Bin(degree)]++
		}
	}
	for bin, nodes := range inBin {
		d.dealBin(bin, nodes, spareBlock)
	}
	groupEnds := make([]int, len(d.groups))
	for i, g := range d.groups {
		groupEnds[i] = g.Ends
	}
	d.matchSums(ctx, groupEnds, func(group int) int { return group })
	d.matchSums(ctx, blockEnds, func(group int) int { return d.groups[group].block })
}

// dealBin scales the bin's groups to its nodes, which only a fractional scale needs.
func (d *dealer) dealBin(bin, nodes, spareBlock int) {
	var wanted int
	for _, g := range d.groups {
		if g.Bin() == bin {
			wanted += g.Nodes
		}
	}
	if nodes > 0 && wanted == 0 {
		d.groups, wanted = append(d.groups, group{profile.Group{Nodes: nodes, Ends: nodes << bin}, spareBlock}), nodes
	}
	start, seen := len(d.dealt), 0
	for i, g := range d.groups {
		if g.Bin() == bin {
			seen += g.Nodes
			d.dealt = append(d.dealt, slices.Repeat([]int{i}, start+nodes*seen/wanted-len(d.dealt))...)
		}
	}
	dealt := d.dealt[start:]
	d.random.Shuffle(nodes, func(i, j int) { dealt[i], dealt[j] = dealt[j], dealt[i] })
}

// matchSums exchanges nodes within bins until each set of groups has its wanted sum of degrees,
// or until it gives up. A gap weighs less in a larger set, so gaps gather there and cancel.
func (d *dealer) matchSums(ctx context.Context, wanted []int, setOf func(group int) int) {
	excess, sizes, sorted := make([]int, len(wanted)), make([]float64, len(wanted)), make([]uint32, len(d.rest))
	for i, node := range d.rest {
		sorted[i] = d.degrees[node]
		excess[setOf(d.dealt[i])] += int(sorted[i])
		sizes[setOf(d.dealt[i])]++
	}
	for set := range excess {
		excess[set] -= wanted[set]
	}
	cost := func(set, gained int) float64 { return math.Pow(float64(excess[set]+gained), 2) / sizes[set] }
	first := func(degree int) int {
		i, _ := slices.BinarySearchFunc(sorted, degree, func(a uint32, b int) int { return int(a) - b })
		return i
	}
	for tries, round := 0, 0; tries < 8*len(sorted)+100_000 && round < 200 && ctx.Err() == nil; round++ {
		for i, degree := range sorted {
			a := setOf(d.dealt[i])
			if excess[a] == 0 || degree == 1 {
				continue
			}
			tries++
			// The partner lies between this degree and the one that would close the gap.
			low := 1 << degrees.Bin(degree)
			from, to := first(max(low, int(degree)-excess[a])), first(int(degree))
			if excess[a] < 0 {
				from, to = first(int(degree)+1), first(min(2*low, int(degree)-excess[a]+1))
			}
			if from == to {
				continue
			}
			j := from + d.random.IntN(to-from)
			b, gained := setOf(d.dealt[j]), int(sorted[j])-int(degree)
			if a != b && cost(a, gained)+cost(b, -gained) <= cost(a, 0)+cost(b, 0) {
				d.dealt[i], d.dealt[j] = d.dealt[j], d.dealt[i]
				excess[a] += gained
				excess[b] -= gained
			}
		}
		if !slices.ContainsFunc(excess, func(gap int) bool { return gap != 0 }) {
			return
		}
	}
}

// blocks returns the block of each node from 1, and 0 if it is isolated.
func (d *dealer) blocks() []uint32 {
	for i, node := range d.rest {
		d.blockOf[node] = uint32(d.groups[d.dealt[i]].block + 1)
	}
	return d.blockOf
}

// dealEnds chooses this side's nodes in each link. It writes them to the link's pair, and
// returns what is left of each node's degree. shares are the blocks', of the other side's ends.
func (d *dealer) dealEnds(ctx context.Context, side store.Side, shares []float64, links []profile.Link, pairs []fit.BlockPair) (inner []uint32) {
	nodes, groups := make([]endNode, len(d.rest)), make([]endGroup, len(d.groups))
	for i, node := range d.rest {
		nodes[i] = endNode{number: node, degree: d.degrees[node], inner: d.degrees[node]}
		groups[d.dealt[i]].unused = append(groups[d.dealt[i]].unused, &nodes[i])
	}
	byBlock := map[int][]*endGroup{}
	for i, g := range d.groups {
		groups[i].quota = g.OuterEnds
		byBlock[g.block] = append(byBlock[g.block], &groups[i])
	}
	for i := 0; i < len(links) && ctx.Err() == nil; i++ {
		l := links[i]
		own, other := l.Communities[side], l.Communities[side.Other()]
		ends := endDealer{random: d.random, groups: byBlock[own], limit: l.Nodes[side.Other()], sizeGap: float32(shares[own] - shares[other])}
		pairs[i].Nodes[side], pairs[i].Degrees[side] = ends.deal(l.Edges, l.Nodes[side])
	}
	inner = slices.Clone(d.degrees)
	for _, n := range nodes {
		inner[n.number] = n.inner
	}
	return inner
}
