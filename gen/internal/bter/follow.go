package bter

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/bits-and-blooms/bitset"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A plan is sensitive: one more node of a low degree shifts every block above it,
// and the few blocks at the top hold many of the butterflies. So the blocks stand
// until the target has drifted by maxDrift, or their expected butterflies differ
// from a fresh plan's by more than the share maxStandingGap. New blocks must come
// within maxPlannedGap.
const (
	maxDrift       = 0.04
	maxStandingGap = 0.06
	maxPlannedGap  = 0.03
)

// A Target is what a graph is drawn for.
type Target struct {
	Classes [2]degrees.Classes
	Degrees [2][]uint32 // by node; 0 for one that is yet to come or has left
}

// Follow returns the change that turns g, drawn with this layout for one
// target, into a graph for another over the same nodes, and brings the layout
// along. The seed is the graph's own, and round must differ from call to call.
// It overwrites from.Degrees.
//
// The blocks are always compared with those that a fresh run would plan, so errors
// do not add up however many rounds there are. When they are planned again, a node
// stays in its block if its degree is near that of the slots.
func (l *Layout) Follow(ctx context.Context, seed, round rng.Seed, g edgeset.Graph, from, to Target) (edgeset.Change, error) {
	var group sync.WaitGroup
	var fresh expectation
	group.Go(func() { fresh = expect(plan{classes: to.Classes}.each) })
	var blocks edgeset.Change
	l.drift += distance(from, to)
	if l.drift < maxDrift {
		blocks = l.evict(ctx, seed.Sub(blockBranch), from.Degrees, to.Degrees)
	}
	before := l.filler(from.Classes, from.Degrees)
	group.Wait()
	if err := fresh.checkSize(to.Classes, 1); err != nil {
		return edgeset.Change{}, err
	}
	needsPlan := l.drift >= maxDrift || !expect(l.withoutVacancies).within(maxStandingGap, fresh)
	if needsPlan {
		next := l.replan(round.Sub(slotBranch), l.planKeepingSizes(to.Classes, fresh).blocks(), to)
		blocks.Join(l.compare(ctx, seed.Sub(blockBranch), next))
		next.innerDegrees = l.innerDegrees
		*l = *next
	}
	if err := ctx.Err(); err != nil {
		return edgeset.Change{}, err
	}
	l.updateInnerDegrees(blocks)
	if needsPlan {
		l.countExtraDraws(to.Classes[store.Left])
	}

	after := l.filler(to.Classes, [2][]uint32{slices.Clone(to.Degrees[store.Left]), slices.Clone(to.Degrees[store.Right])})
	group.Go(func() {
		// An edge that its block gives up may have been a filler edge as well.
		random := round.Sub(overlapBranch).Stream()
		blocks.Remove = slices.DeleteFunc(blocks.Remove, func(e store.Edge) bool { return random.Float() < before.Chance(e) })
	})
	filler, err := chunglu.Follow(ctx, round.Sub(fillerBranch), g, before, after)
	group.Wait()
	blocks.Join(filler)
	// A thread is free now, and Change.Exact is quick with a list that is sorted.
	group.Go(func() { blocks.Add = edgeset.Sorted(blocks.Add) })
	blocks.Remove = l.outsideBlocks(seed.Sub(blockBranch), blocks.Remove)
	group.Wait()
	return blocks, err
}

func (e expectation) within(share float64, of expectation) bool {
	return math.Abs(e.butterflies-of.butterflies) <= share*of.butterflies
}

// withoutVacancies yields the blocks as if their vacant slots were not there.
func (l *Layout) withoutVacancies(yield func(block) bool) {
	for i, b := range l.blocks {
		for _, side := range store.Sides() {
			for _, node := range l.blocks[i].slots(side, l.members[side]) {
				if node == vacant {
					b.size[side]--
				}
			}
		}
		if !yield(b) {
			return
		}
	}
}

// planKeepingSizes returns a plan that keeps the sizes of as many of the present
// blocks as it can, lowest first, while its butterflies match a fresh plan's.
func (l *Layout) planKeepingSizes(classes [2]degrees.Classes, fresh expectation) plan {
	p := plan{classes, map[[2]uint32][2]uint32{}}
	for i := range l.blocks {
		p.earlier[l.blocks[i].low] = l.blocks[i].size
	}
	for kept, step := l.blocks, 1+len(l.blocks)/256; len(kept) > 0 && !expect(p.each).within(maxPlannedGap, fresh); step *= 2 {
		for range min(step, len(kept)) {
			delete(p.earlier, kept[len(kept)-1].low)
			kept = kept[:len(kept)-1]
		}
	}
	return p
}

// distance is the share of the edge ends that have moved, or the curve error of
// the old target against the new, if that is more.
func distance(from, to Target) float64 {
	var summaries [2]query.Summary
	for i, target := range []Target{from, to} {
		for _, class := range slices.Concat(target.Classes[:]...) {
			if class.Metamorphosis > 0 {
				summaries[i].Degrees = append(summaries[i].Degrees, class)
			}
		}
	}
	gap := summaries[0].CurveError(&summaries[1])
	if math.IsNaN(gap) {
		return math.Inf(1)
	}
	return max(gap, float64(degrees.Moved(from.Degrees, to.Degrees))/float64(2*to.Classes[store.Left].Edges()))
}

// evict takes out of the blocks the members whose degree has fallen too low for
// them, and returns the edges that go with them. The slots stay vacant until the
// next plan.
func (l *Layout) evict(ctx context.Context, seed rng.Seed, from, to [2][]uint32) edgeset.Change {
	d := blockDiff{seed: seed}
	for _, side := range store.Sides() {
		var shrunken bitset.BitSet
		for node, degree := range to[side] {
			if degree < from[side][node] {
				shrunken.Set(uint(node))
			}
		}
		for i := 0; i < len(l.blocks) && shrunken.Len() > 0; i++ {
			b := &l.blocks[i]
			leaves := func(node uint32) bool { return shrunken.Test(uint(node)) && tooLow(to[side][node], b.low[side]) }
			members := b.slots(side, l.members[side])
			if slices.ContainsFunc(members, leaves) {
				was := l.filled(i)
				was.members[side] = slices.Clone(members)
				for place, node := range members {
					if leaves(node) {
						members[place] = vacant
					}
				}
				d.compare(ctx, was, l.filled(i))
			}
		}
	}
	return d.Change
}

// filler returns the intensities of the degrees that the blocks leave over, to which
// it lowers the given ones.
func (l *Layout) filler(classes [2]degrees.Classes, excess [2][]uint32) chunglu.Intensities {
	draws := classes[store.Left].Edges() + l.extraDraws
	for _, inner := range l.innerDegrees[store.Left] {
		draws -= int(inner)
	}
	for side, inner := range l.innerDegrees {
		for node, degree := range excess[side] {
			excess[side][node] -= min(degree, inner[node])
		}
	}
	return chunglu.NewIntensities(excess, draws)
}
