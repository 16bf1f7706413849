package query

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// An UpdateReport counts what an update did with the edges that it was given.
type UpdateReport struct {
	Added, Removed, AlreadyThere, NotFound int
	NewNodes                               [2]int // by Side
}

// Update removes the edges of one graph from a stored graph and then adds those of
// another, atomically; either may be nil. Nodes are matched by label. Those of
// add are created as needed, and none is ever removed. A change of nothing makes
// no revision. Saved counts stay current.
func (e *Engine) Update(ctx context.Context, name string, remove, add *store.Graph) (report UpdateReport, info store.Info, err error) {
	size := 0
	for _, g := range []*store.Graph{remove, add} {
		if g != nil {
			size += g.NumEdges() + g.NumNodes(store.Left) + g.NumNodes(store.Right)
		}
	}
	const patchBytes = 80 // for each edge and node of the change
	if err := memory.Reserve(patchBytes*int64(size), 0); err != nil {
		return report, info, err
	}
	plan := func(g storedGraph, info store.Info) (change store.Change, err error) {
		change.Patch, report, err = netPatch(ctx, g, info.Nodes, remove, add)
		return change, err
	}
	if size*fetchCost < lockedBudget {
		info, err = e.changeLocked(ctx, name, plan)
		if !errors.Is(err, errOverBudget) {
			return report, info, err
		}
	}
	err = e.catalog.Retry(ctx, func(ctx context.Context) (err error) {
		info, err = e.changeUnlocked(ctx, name, nil, plan)
		return err
	})
	return report, info, err
}

// Apply writes a change to a stored graph and brings its saved counts up to date,
// by patching them or by a sweep, whichever is cheaper. The change was made for
// the given version, or else Apply returns store.ErrConflict; its Results are
// ignored. g, which may be nil, saves loading that version if it was read from it
// by Catalog.Load or View.Graph. Any other graph is not used.
func (e *Engine) Apply(ctx context.Context, name string, version store.Version, g *store.Graph, change store.Change) (store.Info, error) {
	change.Results, change.ReplaceResults = nil, false
	plan := func(_ storedGraph, info store.Info) (store.Change, error) {
		if info.Version != version {
			return store.Change{}, store.ErrConflict
		}
		return change, nil
	}
	info, err := e.changeLocked(ctx, name, plan)
	if errors.Is(err, errOverBudget) {
		return e.changeUnlocked(ctx, name, g, plan)
	}
	return info, err
}

// A storedGraph is a revision with its saved counts: a store.View, or a copy in memory.
type storedGraph interface {
	Find(side store.Side, label string) (node uint32, ok bool, err error)
	Degree(side store.Side, node uint32) (uint32, error)
	Neighbors(side store.Side, node uint32) ([]uint32, error)
	Result(page int) ([]byte, error)
}

type planFunc func(storedGraph, store.Info) (store.Change, error)

// lockedBudget is the most work, in nanoseconds, that may keep readers waiting.
const lockedBudget = 200_000_000

// changeLocked does all the work under the exclusive lock, reading only what the
// change touches, or gives up with errOverBudget.
func (e *Engine) changeLocked(ctx context.Context, name string, plan planFunc) (store.Info, error) {
	return e.catalog.Update(ctx, name, func(v *store.View) (store.Change, error) {
		info := v.Info()
		change, err := plan(v, info)
		if err != nil || !info.Counted || change.Empty() {
			return change, err
		}
		change.Results, err = patchCounts(ctx, v, info.Nodes, change.Patch, fetchCost, min(sweepCost(info), lockedBudget))
		if errors.Is(err, errBadResults) {
			err = errOverBudget
		}
		return change, err
	})
}

// changeUnlocked works on a copy while the file is free, and then writes if the
// graph is still the same.
func (e *Engine) changeUnlocked(ctx context.Context, name string, g *store.Graph, plan planFunc) (store.Info, error) {
	copied := &graphCopy{Graph: g}
	var info store.Info
	err := e.catalog.View(ctx, name, func(v *store.View) (err error) {
		info = v.Info()
		if info.Counted {
			if err := reserve(countCosts[Sweep].Plus(countCosts[Saved]), info); err != nil {
				return err
			}
		}
		copied.results, err = v.Results()
		if errors.Is(err, store.ErrDamaged) {
			copied.results, err = nil, nil
		}
		if !v.IsSourceOf(g) && err == nil {
			copied.Graph, err = v.Graph()
		}
		return err
	})
	if err != nil {
		return store.Info{}, err
	}
	change, err := plan(copied, info)
	if err == nil && info.Counted && !change.Empty() {
		err = copied.updateResults(ctx, info, &change)
	}
	if err != nil {
		return store.Info{}, err
	}
	return e.catalog.Update(ctx, name, func(v *store.View) (store.Change, error) {
		now := v.Info()
		if now.Version != info.Version || info.Counted && !now.Counted {
			return store.Change{}, store.ErrConflict
		}
		return change, nil
	})
}

type graphCopy struct {
	*store.Graph
	results [][]byte
}

// updateResults sets the results of a change.
func (g *graphCopy) updateResults(ctx context.Context, info store.Info, change *store.Change) (err error) {
	// A patch keeps all that it reads in memory. It gets half a sweep's time, which is wasted if that runs out.
	if !memory.IsShort() {
		change.Results, err = patchCounts(ctx, g, info.Nodes, change.Patch, 5*stepCost, sweepCost(info)/2)
		if !errors.Is(err, errOverBudget) && !errors.Is(err, errBadResults) {
			return err
		}
	}
	after, err := g.Apply(change.Patch)
	if err != nil {
		return err
	}
	counts, err := Count(ctx, after)
	if err != nil {
		return err
	}
	change.Results, change.ReplaceResults = maps.Collect(slices.All(counts.encode(summarySumsOf(counts)))), true
	return nil
}

func (g *graphCopy) Find(side store.Side, label string) (uint32, bool, error) {
	node, ok := g.Labels(side).Find(label)
	return node, ok, nil
}

func (g *graphCopy) Degree(side store.Side, node uint32) (uint32, error) {
	return uint32(g.Graph.Degree(side, node)), nil
}

func (g *graphCopy) Neighbors(side store.Side, node uint32) ([]uint32, error) {
	return g.Graph.Neighbors(side, node), nil
}

func (g *graphCopy) Result(page int) ([]byte, error) {
	if page >= len(g.results) {
		return nil, errBadResults
	}
	return g.results[page], nil
}
