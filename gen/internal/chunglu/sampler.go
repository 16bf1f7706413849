package chunglu

import (
	"math/bits"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/rng"
)

// A sampler draws nodes in proportion to whole weights, in integers. It numbers
// the units of weight, those of equally heavy nodes together. Finding a unit's
// weight class takes tables that stay in the cache, so a draw misses it at most once.
type sampler struct {
	total   uint64
	nodes   []uint32      // by ascending weight
	classes []weightClass // closed by one that starts at total
	classAt []uint32      // the class of every 2^shift-th unit
	shift   uint
}

// A weightClass holds the nodes of one weight.
type weightClass struct{ firstUnit, firstNode, weight uint32 }

// newSampler takes weights whose sum is below 2^32. Weight i is that of names[i], or
// of node i if names is nil.
func newSampler(weights, names []uint32) *sampler {
	groups := degrees.Group(weights)
	s := &sampler{nodes: groups.Items}
	if names != nil {
		for i, item := range s.nodes {
			s.nodes[i] = names[item]
		}
	}
	for weight := 1; weight < groups.Keys(); weight++ {
		nodes := len(groups.Of(weight))
		if nodes > 0 {
			s.classes = append(s.classes, weightClass{uint32(s.total), groups.Starts[weight], uint32(weight)})
			s.total += uint64(nodes) * uint64(weight)
		}
	}
	s.classes = append(s.classes, weightClass{firstUnit: uint32(s.total)})
	s.shift = uint(bits.Len64(s.total / uint64(32*len(s.classes))))
	for unit, class := uint64(0), uint32(0); unit < s.total; unit += 1 << s.shift {
		class = s.classFrom(class, uint32(unit))
		s.classAt = append(s.classAt, class)
	}
	return s
}

func (s *sampler) classFrom(class, unit uint32) uint32 {
	for s.classes[class+1].firstUnit <= unit {
		class++
	}
	return class
}

// fill draws a node for each place in out. The look-ups in nodes have a loop of
// their own, where their cache misses overlap.
func (s *sampler) fill(random *rng.Stream, out []uint32) {
	for i := range out {
		unit := uint32(random.Below(s.total))
		class := &s.classes[s.classFrom(s.classAt[unit>>(s.shift&63)], unit)]
		out[i] = class.firstNode + (unit-class.firstUnit)/class.weight
	}
	for i, at := range out {
		out[i] = s.nodes[at]
	}
}
