package chunglu

import (
	"math/bits"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/rng"
)

// An urn draws nodes in proportion to whole weights, in integers. It numbers
// the units of weight, those of equally heavy nodes together. Finding a unit's
// tier takes tables that stay in the cache, so a draw misses it at most once.
type urn struct {
	total uint64
	nodes []uint32 // by ascending weight
	tiers []tier   // closed by one that starts at total
	guide []uint32 // the tier of every 2^shift-th unit
	shift uint
}

// A tier holds the nodes of one weight.
type tier struct{ firstUnit, firstNode, weight uint32 }

// newUrn takes weights whose sum is below 2^32. Weight i is that of names[i], or
// of node i if names is nil.
func newUrn(weights, names []uint32) *urn {
	groups := degrees.Group(weights)
	u := &urn{nodes: groups.Items}
	if names != nil {
		for i, item := range u.nodes {
			u.nodes[i] = names[item]
		}
	}
	for weight := 1; weight < groups.Keys(); weight++ {
		if nodes := len(groups.Of(weight)); nodes > 0 {
			u.tiers = append(u.tiers, tier{uint32(u.total), groups.Starts[weight], uint32(weight)})
			u.total += uint64(nodes) * uint64(weight)
		}
	}
	u.tiers = append(u.tiers, tier{firstUnit: uint32(u.total)})
	u.shift = uint(bits.Len64(u.total / uint64(32*len(u.tiers))))
	for unit, t := uint64(0), uint32(0); unit < u.total; unit += 1 << u.shift {
		t = u.tierFrom(t, uint32(unit))
		u.guide = append(u.guide, t)
	}
	return u
}

func (u *urn) tierFrom(t, unit uint32) uint32 {
	for u.tiers[t+1].firstUnit <= unit {
		t++
	}
	return t
}

// fill draws a node for each place in out. The look-ups in nodes have a loop of
// their own, where their cache misses overlap.
func (u *urn) fill(random *rng.Stream, out []uint32) {
	for i := range out {
		unit := uint32(random.Below(u.total))
		t := &u.tiers[u.tierFrom(u.guide[unit>>(u.shift&63)], unit)]
		out[i] = t.firstNode + (unit-t.firstUnit)/t.weight
	}
	for i, at := range out {
		out[i] = u.nodes[at]
	}
}
