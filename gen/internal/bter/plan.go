// Package bter is the bipartite BTER model: Algorithm 2 of Aksoy, Kolda and
// Pinar, "Measuring and Modeling Bipartite Graphs with Community Structure".
// Dense affinity blocks make the butterflies, and Chung-Lu filler edges use up
// the degree that is left. It takes time in proportion to the nodes and edges.
package bter

import (
	"iter"
	"math"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A block is an affinity block. On each side it has a run of slots, which are
// ranks; each pair of a left slot (a row) and a right slot (a column) is an edge
// with the same probability.
type block struct {
	shape
	first [2]uint32
	id    uint64 // picks its random streams
}

// A shape is what the many blocks of a pair of low degrees have in common.
type shape struct {
	degreeRange
	size    [2]uint32
	density float64
}

// A degreeRange gives the degrees of a block's first and last slot on each side.
type degreeRange struct{ low, high [2]uint32 }

func (b *block) slots(side store.Side, all []uint32) []uint32 {
	return all[b.first[side]:][:b.size[side]]
}

func (s *shape) expectedEdges() float64 {
	return float64(s.size[store.Left]) * float64(s.size[store.Right]) * s.density
}

func (s *shape) expectedButterflies() float64 {
	butterflies := s.density * s.density * s.density * s.density
	for _, n := range s.size {
		butterflies *= float64(n) * (float64(n) - 1) / 2
	}
	return butterflies
}

// row appends the columns that a row is joined to, ascending. They depend only
// on the seed and the block, so they need no storing, and a block that changes
// a little in size or density keeps most of its edges.
//
// Geometric skips find candidates at a rate of at most eight times the density,
// so the cost follows the edges; each candidate then faces a threshold.
func (b *block) row(seed rng.Seed, row int, columns []uint32) []uint32 {
	rate := 1.0
	for b.density < rate/8 {
		rate /= 8
	}
	random := seed.Sub(b.id).Sub(uint64(row)).Stream()
	threshold := uint64(b.density / rate * (1 << 53))
	for column := random.Skip(rate); column < uint64(b.size[store.Right]); column++ {
		columns = append(columns, uint32(column))
		// Arithmetic in place of a branch that could not be predicted.
		columns = columns[:len(columns)-1+int((random.Uint64()>>11-threshold)>>63)]
		if rate < 1 {
			column += random.Skip(rate)
		}
	}
	return columns
}

// A plan is the blocks that Algorithm 2 builds for some classes.
type plan struct {
	classes [2]degrees.Classes
	// earlier holds sizes of blocks by their low degrees. They are kept where the
	// plan's own come out near them, so that a coefficient that wavers does not
	// resize a class of blocks time and again.
	earlier map[[2]uint32][2]uint32
}

// each yields the blocks, numbered from 0.
func (p plan) each(yield func(block) bool) {
	cursors := [2]rankCursor{newRankCursor(p.classes[store.Left]), newRankCursor(p.classes[store.Right])}
	var b block
	var size [2]float64
	for ; cursors[store.Left].skipUnclustered() && cursors[store.Right].skipUnclustered(); b.id++ {
		left, right := cursors[store.Left].class(), cursors[store.Right].class()
		low := [2]uint32{uint32(left.Degree), uint32(right.Degree)}
		if low != b.low {
			size, b.density = dimensions([2]*query.Degree{left, right})
			size, b.low = rounded(size, p.earlier[low]), low
		}
		for side := range cursors {
			c := &cursors[side]
			if size[side] > float64(c.nodes-c.rank) {
				return
			}
			b.first[side], b.size[side] = uint32(c.rank), uint32(size[side])
			c.advance(int(size[side]) - 1)
			b.high[side] = uint32(c.class().Degree)
			c.advance(1)
		}
		if !yield(b) {
			return
		}
	}
}

func (p plan) blocks() []block {
	return slices.AppendSeq(large.Make[block](expect(p.each).blocks)[:0], p.each)
}

// An expectation is what some blocks are expected to hold.
type expectation struct {
	blocks             int
	edges, butterflies float64
}

func expect(blocks iter.Seq[block]) (e expectation) {
	for b := range blocks {
		e.blocks++
		e.edges += b.expectedEdges()
		e.butterflies += b.expectedButterflies()
	}
	return e
}

// dimensions returns the size and density of a block that starts at two classes.
// The size is a float because one tiny coefficient can put it past any integer.
func dimensions(classes [2]*query.Degree) (size [2]float64, density float64) {
	side := store.Left // the one with the higher coefficient
	if classes[store.Left].Metamorphosis < classes[store.Right].Metamorphosis {
		side = store.Right
	}
	degree, high, low := float64(classes[side].Degree), classes[side].Metamorphosis, classes[side.Other()].Metamorphosis
	size[side], size[side.Other()] = float64(classes[side.Other()].Degree), high/low*degree
	// The fourth root of (d-1) low² / (high d - low), in a form that cannot underflow.
	return size, min(1, math.Sqrt(math.Sqrt(low))*math.Sqrt(math.Sqrt((degree-1)/(high/low*degree-1))))
}

// rounded returns the earlier size if that is near, and else the nearest.
func rounded(size [2]float64, earlier [2]uint32) [2]float64 {
	for side, exact := range size {
		if earlier[side] == 0 || math.Abs(exact-float64(earlier[side])) > 0.75+float64(earlier[side])/10 {
			return [2]float64{math.Round(size[store.Left]), math.Round(size[store.Right])}
		}
	}
	return [2]float64{float64(earlier[store.Left]), float64(earlier[store.Right])}
}

// A rankCursor walks up the ranks of one side.
type rankCursor struct {
	rest        degrees.Classes // from the class of rank on
	used        int             // nodes of rest[0] below rank
	rank, nodes int
}

func newRankCursor(classes degrees.Classes) rankCursor {
	return rankCursor{rest: classes, nodes: classes.Nodes()}
}

func (c *rankCursor) class() *query.Degree { return &c.rest[0] }

func (c *rankCursor) advance(nodes int) {
	c.rank += nodes
	c.used += nodes
	for ; len(c.rest) > 0 && c.used >= c.rest[0].Nodes; c.rest = c.rest[1:] {
		c.used -= c.rest[0].Nodes
	}
}

// skipUnclustered steps past the nodes that cannot start a block, for their
// degree or for a metamorphosis that is 0 or not given, and reports whether any
// node is left.
func (c *rankCursor) skipUnclustered() bool {
	for len(c.rest) > 0 {
		class := c.class()
		if class.Degree > 1 && class.Metamorphosis > 0 {
			return true
		}
		c.advance(class.Nodes - c.used)
	}
	return false
}
