package regen

import (
	"context"

	"github.com/bgq/bgq/store"
)

// A graphVersion is one version of a graph in a catalog.
type graphVersion struct {
	store.Info
	catalog *store.Catalog
}

// view views the graph, or returns an ErrConflict if it has changed.
func (g graphVersion) view(ctx context.Context, do func(*store.View) error) error {
	return g.catalog.View(ctx, g.Name, func(v *store.View) error {
		if v.Info().Version != g.Version {
			return store.ErrConflict
		}
		return do(v)
	})
}

// readFromView reads one thing from a view of a graph.
func readFromView[T any](ctx context.Context, g graphVersion, from func(*store.View) (T, error)) (value T, err error) {
	err = g.view(ctx, func(v *store.View) (err error) {
		value, err = from(v)
		return err
	})
	return value, err
}

// A lazyGraph reads a stored graph node by node. After an error, which it keeps,
// it answers as if there were no edges.
type lazyGraph struct {
	view  *store.View
	nodes [2]int
	err   error
}

func (g *lazyGraph) NumNodes(s store.Side) int { return g.nodes[s] }

func (g *lazyGraph) Degrees(s store.Side) []uint32 { return g.keepError(g.view.Degrees(s)) }

func (g *lazyGraph) Neighbors(s store.Side, node uint32) []uint32 {
	return g.keepError(g.view.Neighbors(s, node))
}

func (g *lazyGraph) keepError(list []uint32, err error) []uint32 {
	if g.err == nil {
		g.err = err
	}
	if g.err != nil {
		return nil
	}
	return list
}
