package gen

import (
	"context"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/wire"
	"github.com/bgq/bgq/store"
)

// A change is small if it moves at most one edge end for so many edges. Such a
// patch is worked out from the few neighbourhoods it needs, inside the view.
const edgesPerSmallChange = 1000

// advance moves the graph to its basis, keeping as many edges as the model can.
func (j *job) advance(ctx context.Context) (*outcome, error) {
	profile, err := j.scale(ctx, j.from.profile)
	if err != nil {
		return nil, err
	}
	var (
		old        *state
		nodes      *lineup
		whole      *store.Graph
		patch      store.Patch
		remembered memory
	)
	err = viewAt(ctx, j.engine, j.info, func(v *store.View) (err error) {
		if old, err = readState(v); err != nil {
			return err
		}
		if nodes, err = j.lineUp(v, old, profile); err != nil {
			return err
		}
		if !j.local || !nodes.patchable() || nodes.moved(old.degrees) > j.info.Edges/edgesPerSmallChange {
			whole, err = v.Graph()
			return err
		}
		g := &viewedGraph{view: v, nodes: j.info.Nodes}
		if patch, remembered, err = j.patch(ctx, g, old, profile, nodes); g.err != nil {
			return g.err
		}
		return err
	})
	if err == nil && whole != nil {
		patch, remembered, err = j.patch(ctx, whole, old, profile, nodes)
	}
	if err != nil {
		return nil, err
	}

	out := &outcome{Regeneration: Regeneration{j.info.Name, j.info.Edges - len(patch.Remove), len(patch.Add), len(patch.Remove)}, patch: patch, before: whole}
	next := state{profile: j.from.profile, degrees: [2][]uint32{nodes[store.Left].degrees, nodes[store.Right].degrees}, rounds: old.rounds + 1}
	if !nodes.patchable() {
		var numbers [2][]uint32
		if out.graph, numbers, next.degrees, err = nodes.settle(whole, patch); err != nil {
			return nil, err
		}
		if remembered != nil {
			remembered.Renumber(numbers)
		}
	}
	next.memory = encodeMemory(remembered)
	out.state, err = next.encode()
	return out, err
}

func (j *job) lineUp(v *store.View, old *state, profile *Profile) (*lineup, error) {
	labels, err := readLabels(v)
	nodes := new(lineup)
	for _, side := range degrees.Sides {
		switch {
		case err != nil:
		case labels[side].Len() != len(old.degrees[side]):
			err = wire.ErrDamaged
		case j.from.nodes != nil:
			nodes[side] = succeedByLabel(labels[side], j.from.nodes.labels[side], j.from.nodes.degrees[side])
		default:
			nodes[side], err = succeedByDegree(labels[side], old.degrees[side], profile.classes[side], j.from.sideNames[side])
		}
	}
	return nodes, err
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
