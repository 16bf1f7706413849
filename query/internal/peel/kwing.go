package peel

import (
	"context"

	"github.com/bgq/bgq/internal/large"
)

// wing returns the k-wing of s: the most edges that are each in at least k
// butterflies among themselves. It needs no index. It drops all edges that are
// in fewer and counts again, until so few drop that it is cheaper to follow them.
func (s *subgraph) wing(ctx context.Context, k uint32) (*subgraph, error) {
	few := s.numEdges()/4096 + 4
	for {
		below := s.numEdges() - s.countAtLeast(k)
		if below == 0 {
			return s, nil
		}
		var err error
		if below <= few {
			collectGarbage(s)
			s, err = s.cascade(ctx, k, 2*few)
			if err != nil {
				return nil, err
			}
		}
		collectGarbage(s)
		s, err = s.atLeast(ctx, k)
		if err != nil {
			return nil, err
		}
		collectGarbage(s)
		if err := s.count(ctx, func(_, _ int64) {}); err != nil {
			return nil, err
		}
	}
}

// cascade removes the edges that are in fewer than k butterflies one by one,
// until none or more than limit are waiting. It returns s with the counts that remain.
func (s *subgraph) cascade(ctx context.Context, k uint32, limit int) (*subgraph, error) {
	r, err := newRankedGraph(ctx, s)
	if err != nil {
		return nil, err
	}
	collectGarbage(s)
	c := &cascade{rankedGraph: r, k: k, counts: r.countsIn(ctx, s), marks: large.Make[uint32](r.len())}
	for edge := range upTo(ctx, len(c.counts)) {
		if c.counts[edge] < k {
			c.waiting = append(c.waiting, edge)
		}
	}
	for len(c.waiting) > 0 && len(c.waiting) <= limit && ctx.Err() == nil {
		edge := c.waiting[0]
		c.waiting = c.waiting[1:]
		c.remove(edge)
	}
	after := *s
	after.butterflies = large.Make[uint32](len(c.counts))
	for edge := range upTo(ctx, len(c.counts)) {
		after.butterflies[r.sources[edge]] = c.counts[edge]
	}
	return &after, ctx.Err()
}

// A cascade removes edges by visiting each of their butterflies.
type cascade struct {
	*rankedGraph
	k       uint32
	counts  []uint32 // by edge; 0 if it is removed or in no butterfly
	waiting []uint32 // the edges that have fallen below k
	marks   []uint32 // by node, one more than its edge to the marked node, or 0
}

// remove finds the butterflies a–b–c–d of the edge a–b. It marks the neighbours
// of a, and looks for them two steps from b.
func (x *cascade) remove(ab uint32) {
	x.counts[ab] = 0
	a, b := x.edges[ab].higher, x.edges[ab].lower
	if x.twoSteps(a) < x.twoSteps(b) {
		a, b = b, a
	}
	for i, ad := range x.edgesOf(a) {
		if x.counts[ad] > 0 {
			x.marks[x.row(a)[i]] = ad + 1
		}
	}
	for i, bc := range x.edgesOf(b) {
		if x.counts[bc] > 0 {
			x.closeButterflies(bc, x.row(b)[i])
		}
	}
	for _, d := range x.row(a) {
		x.marks[d] = 0
	}
}

// closeButterflies lowers the other three edges of each butterfly that goes on
// from the edge b–c to a marked node d.
func (x *cascade) closeButterflies(bc, c uint32) {
	edges := x.edgesOf(c)
	for i, d := range x.row(c) {
		if cd := edges[i]; x.marks[d] > 0 && x.counts[cd] > 0 {
			x.lower(bc)
			x.lower(cd)
			x.lower(x.marks[d] - 1)
		}
	}
}

func (x *cascade) lower(edge uint32) {
	if x.counts[edge] == x.k {
		x.waiting = append(x.waiting, edge)
	}
	x.counts[edge]--
}

// twoSteps returns how many walks of two edges begin at a node.
func (x *cascade) twoSteps(u uint32) (walks int64) {
	for _, v := range x.row(u) {
		walks += int64(x.degree(v))
	}
	return walks
}
