package bter

import (
	"context"
	"math"
	"slices"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/chunk"
	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/store"
)

// A plan is touchy: one more node of a low degree shifts every block above it,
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
// target, into a graph for another over the same nodes, and the new layout. The
// seed is the graph's own, and round must differ from call to call.
//
// The blocks are always held against those that a fresh run would plan, so errors
// do not add up however many rounds there are. When they are planned again, a node
// stays in its block if its degree is near that of the slots.
func (l *Layout) Follow(ctx context.Context, seed, round chunk.Seed, g edgeset.Graph, from, to Target, edgeBytes int64) (edgeset.Change, *Layout, error) {
	fresh := plan(to.Classes, nil)
	if err := checkSize(fresh, to.Classes, edgeBytes); err != nil {
		return edgeset.Change{}, nil, err
	}
	var next *Layout
	drift := l.drift + distance(from, to)
	standing := drift < maxDrift && butterflyGap(l.blocks, fresh) <= maxStandingGap
	if standing {
		next = l.withoutShrunken(from.Degrees, to.Degrees)
		next.drift, next.overshoot = drift, l.overshoot
	} else {
		next = l.reseat(round.Sub(seatBranch), l.steadyPlan(to.Classes, fresh), to)
	}
	blocks, err := l.compare(ctx, seed.Sub(blockBranch), next)
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	if !standing {
		next.overshoot = overshoot(next.inner[store.Left], to.Classes[store.Left])
	}

	before, after := l.filler(from), next.filler(to)
	change, err := chunglu.Follow(ctx, round.Sub(fillerBranch), g, before, after)
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	// An edge that its block gives up may have been a filler edge as well.
	random := round.Sub(hiddenBranch).Stream()
	for _, e := range blocks.Remove {
		if random.Float() >= before.Chance(e) {
			change.Remove = append(change.Remove, e)
		}
	}
	change.Remove = next.outsideBlocks(seed.Sub(blockBranch), change.Remove, len(to.Degrees[store.Left]))
	change.Add = append(change.Add, blocks.Add...)
	return change, next, nil
}

func butterflyGap(blocks, fresh []block) float64 {
	_, have := expected(blocks)
	_, want := expected(fresh)
	return math.Abs(have-want) / max(want, 1)
}

// steadyPlan returns a plan that keeps the sizes of as many of the present
// blocks as it can, lowest first, while its butterflies match a fresh plan's.
func (l *Layout) steadyPlan(classes [2]degrees.Classes, fresh []block) []block {
	for free := 0; free < len(l.blocks); free = 2*free + 1 + len(l.blocks)/256 {
		if steady := plan(classes, l.blocks[:len(l.blocks)-free]); butterflyGap(steady, fresh) <= maxPlannedGap {
			return steady
		}
	}
	return fresh
}

// distance is the share of the edge ends that have moved, or the share by which
// the sum of their coefficients has changed degree by degree, if that is more.
func distance(from, to Target) float64 {
	var moved, ends int
	var gap, whole float64
	for side, classes := range to.Classes {
		for node, degree := range to.Degrees[side] {
			change := int(degree) - int(from.Degrees[side][node])
			moved, ends = moved+max(change, -change), ends+int(degree)
		}
		for _, class := range classes {
			if i, found := from.Classes[side].Search(class.Degree); found && class.Metamorphosis >= 0 {
				weight := float64(class.Nodes) * float64(class.Degree)
				gap += weight * math.Abs(class.Metamorphosis-from.Classes[side][i].Metamorphosis)
				whole += weight * class.Metamorphosis
			}
		}
	}
	if ends == 0 || whole == 0 {
		return math.Inf(1)
	}
	return max(float64(moved)/float64(ends), gap/whole)
}

// withoutShrunken returns the same blocks without the members whose degree has
// fallen too low for them. Their slots stay vacant until the next plan.
func (l *Layout) withoutShrunken(from, to [2][]uint32) *Layout {
	next := &Layout{blocks: l.blocks, nextID: l.nextID}
	for _, side := range degrees.Sides {
		next.members[side] = slices.Clone(l.members[side])
		shrunken := map[uint32]bool{}
		for node, degree := range to[side] {
			if degree < from[side][node] {
				shrunken[uint32(node)] = true
			}
		}
		for i := 0; i < len(l.blocks) && len(shrunken) > 0; i++ {
			members := l.blocks[i].slots(side, next.members[side])
			for slot, node := range members {
				if node != vacant && tooLow(to[side][node], l.blocks[i].low[side]) && shrunken[node] {
					members[slot] = vacant
				}
			}
		}
	}
	return next
}

// filler returns the field of the degrees that the blocks leave over.
func (l *Layout) filler(target Target) chunglu.Field {
	draws := target.Classes[store.Left].Edges() + l.overshoot
	for _, inner := range l.inner[store.Left] {
		draws -= int(inner)
	}
	var excess [2][]uint32
	for _, side := range degrees.Sides {
		excess[side] = slices.Clone(target.Degrees[side])
		for i := range l.blocks {
			inner := l.blocks[i].slots(side, l.inner[side])
			for slot, node := range l.blocks[i].slots(side, l.members[side]) {
				if node != vacant {
					excess[side][node] -= min(inner[slot], excess[side][node])
				}
			}
		}
	}
	return chunglu.NewField(excess, draws)
}

// A view is a block with its members.
type view struct {
	*block
	members [2][]uint32
}

func (l *Layout) view(i int) view {
	b := &l.blocks[i]
	return view{b, [2][]uint32{b.slots(store.Left, l.members[store.Left]), b.slots(store.Right, l.members[store.Right])}}
}

func (v view) sameEdges(other view) bool {
	return v.density == other.density &&
		slices.Equal(v.members[store.Left], other.members[store.Left]) &&
		slices.Equal(v.members[store.Right], other.members[store.Right])
}

// joined is row for a block that may have vacant slots, or lack the row.
func (v view) joined(seed chunk.Seed, row int, columns []uint32) []uint32 {
	if row >= len(v.members[store.Left]) || v.members[store.Left][row] == vacant {
		return columns
	}
	return slices.DeleteFunc(v.row(seed, row, columns), func(column uint32) bool { return v.members[store.Right][column] == vacant })
}

func (v view) edge(row int, column uint32) store.Edge {
	return store.Edge{Left: v.members[store.Left][row], Right: v.members[store.Right][column]}
}

// compare returns the change from the block edges of l to those of next, whose
// inner degrees it fills in. Blocks with the same id are compared cell by cell.
func (l *Layout) compare(ctx context.Context, seed chunk.Seed, next *Layout) (edgeset.Change, error) {
	for side := range next.inner {
		next.inner[side] = make([]uint32, len(next.members[side]))
	}
	olds := make([]int32, next.nextID) // by id: the index in l, plus one
	for i := range l.blocks {
		olds[l.blocks[i].id] = int32(i + 1)
	}
	runs := runsOf(next.blocks)
	changes := make([]edgeset.Change, len(runs)+1)
	err := chunk.Each(ctx, len(runs), func(_, r int) {
		d := differ{seed: seed}
		for i := runs[r].from; i < runs[r].to; i++ {
			was, is := view{}, next.view(i)
			if old := olds[is.id]; old > 0 {
				was, olds[is.id] = l.view(int(old-1)), 0
			}
			inner := [2][]uint32{is.slots(store.Left, next.inner[store.Left]), is.slots(store.Right, next.inner[store.Right])}
			if was.block == nil || !is.sameEdges(was) {
				d.compare(ctx, was, is, inner)
				continue
			}
			for _, side := range degrees.Sides {
				copy(inner[side], was.slots(side, l.inner[side]))
			}
		}
		changes[r] = d.Change
	})
	dissolved := differ{seed: seed}
	for _, old := range olds {
		if old > 0 {
			dissolved.compare(ctx, l.view(int(old-1)), view{}, [2][]uint32{})
		}
	}
	for _, change := range changes {
		dissolved.Remove, dissolved.Add = append(dissolved.Remove, change.Remove...), append(dissolved.Add, change.Add...)
	}
	if err == nil {
		err = ctx.Err()
	}
	return dissolved.Change, err
}

// A differ collects the change between pairs of blocks, either of which may be absent.
type differ struct {
	edgeset.Change
	seed          chunk.Seed
	before, after []uint32
}

func (d *differ) compare(ctx context.Context, was, is view, inner [2][]uint32) {
	for row := 0; row < max(len(was.members[store.Left]), len(is.members[store.Left])) && ctx.Err() == nil; row++ {
		d.before, d.after = was.joined(d.seed, row, d.before[:0]), is.joined(d.seed, row, d.after[:0])
		before := d.before
		for _, column := range d.after {
			inner[store.Left][row]++
			inner[store.Right][column]++
			for ; len(before) > 0 && before[0] < column; before = before[1:] {
				d.Remove = append(d.Remove, was.edge(row, before[0]))
			}
			if e := is.edge(row, column); len(before) > 0 && was.edge(row, before[0]) == e {
				before = before[1:]
			} else {
				d.Add = append(d.Add, e)
			}
		}
		for _, column := range before {
			d.Remove = append(d.Remove, was.edge(row, column))
		}
	}
}

// outsideBlocks returns those of the edges that no block holds.
func (l *Layout) outsideBlocks(seed chunk.Seed, edges []store.Edge, lefts int) []store.Edge {
	edges = edgeset.Sorted(edges)
	touched := make([]bool, lefts)
	for _, e := range edges {
		touched[e.Left] = true
	}
	var held []store.Edge
	var columns []uint32
	for i := range l.blocks {
		v := l.view(i)
		for row, left := range v.members[store.Left] {
			if left != vacant && touched[left] {
				columns = v.joined(seed, row, columns[:0])
				for _, column := range columns {
					held = append(held, v.edge(row, column))
				}
			}
		}
	}
	return edgeset.Without(edges, edgeset.Sorted(held))
}
