package gen

import (
	"cmp"
	"context"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/wire"
	"github.com/bgq/bgq/store"
)

// A change is small if it moves at most one edge end for so many edges. Reading
// the neighbourhoods that its patch needs is then quicker, and holds the file
// no longer, than loading the graph.
const edgesPerSmallChange = 30

// advance moves the graph to its basis, keeping as many edges as the model can.
func (j *job) advance(ctx context.Context) (*outcome, error) {
	profile, err := j.scale(ctx, j.from.profile)
	if err != nil {
		return nil, err
	}
	var (
		out        outcome
		old        *state
		oldMemory  []byte
		nodes      *lineup
		remembered memory
	)
	follow := func(g edgeset.Graph) (err error) {
		out.patch, remembered, err = j.patch(ctx, g, old, oldMemory, j.info.Recipe.Scale, profile, nodes)
		return err
	}
	err = viewAt(ctx, j.engine, j.info, func(v *store.View) (err error) {
		if old, oldMemory, err = readState(v); err != nil {
			return err
		}
		if nodes, err = j.lineUp(v, old, profile); err != nil {
			return err
		}
		j.from.nodes = nil // the source's labels are the largest thing held
		if j.local && nodes.patchable() && degrees.Moved(old.degrees, nodes.degrees()) <= j.info.Edges/edgesPerSmallChange {
			g := &viewedGraph{view: v, nodes: j.info.Nodes}
			err = follow(g)
			return cmp.Or(g.err, err)
		}
		out.before, err = v.Graph()
		return err
	})
	if err == nil && out.before != nil {
		err = follow(out.before)
	}
	if err != nil {
		return nil, err
	}
	removed := len(out.patch.Remove)
	out.Regeneration = Regeneration{j.info.Name, j.info.Edges - removed, len(out.patch.Add), removed}

	next := &state{j.from.profile, nodes.degrees(), old.digests, old.rounds + 1}
	if nodes.patchable() {
		for side, s := range nodes {
			for _, label := range s.newcomers {
				next.digests[side] = extendDigest(next.digests[side], label)
			}
		}
	} else {
		g, numbers, targets, err := nodes.settle(out.before, out.patch)
		if err != nil {
			return nil, err
		}
		out.graph, next = g, newState(next.profile, g, targets, next.rounds)
		if remembered != nil {
			remembered.Renumber(numbers)
		}
	}
	out.state, err = next.encode(remembered)
	return &out, err
}

func (j *job) lineUp(v *store.View, old *state, profile *Profile) (*lineup, error) {
	nodes, want := new(lineup), j.from.nodes
	for _, side := range store.Sides() {
		n, sideName := j.info.Nodes[side], j.from.sideNames[side]
		if n != len(old.degrees[side]) {
			return nil, wire.ErrDamaged
		}
		// A source that has only been updated has its new nodes at the end.
		if want != nil && sideName == j.info.SideNames[side] && want.labels[side].Len() >= n && digestOf(want.labels[side], n) == old.digests[side] {
			nodes[side] = succession{newcomers: labelsFrom(want.labels[side], n), degrees: want.degrees[side]}
			continue
		}
		have, err := v.Labels(side)
		if err != nil {
			return nil, err
		}
		if want != nil {
			nodes[side] = succeedByLabel(have, want.labels[side], want.degrees[side])
		} else if nodes[side], err = succeedByDegree(have, old.degrees[side], profile.classes[side], sideName); err != nil {
			return nil, err
		}
	}
	return nodes, nil
}

// A viewedGraph reads a stored graph node by node. After an error, which it
// keeps, it answers as if there were no edges.
type viewedGraph struct {
	view  *store.View
	nodes [2]int
	err   error
}

func (g *viewedGraph) NumNodes(s store.Side) int { return g.nodes[s] }

func (g *viewedGraph) Degrees(s store.Side) []uint32 { return g.keep(g.view.Degrees(s)) }

func (g *viewedGraph) Neighbors(s store.Side, node uint32) []uint32 {
	return g.keep(g.view.Neighbors(s, node))
}

func (g *viewedGraph) keep(list []uint32, err error) []uint32 {
	if g.err == nil {
		g.err = err
	}
	if g.err != nil {
		return nil
	}
	return list
}
