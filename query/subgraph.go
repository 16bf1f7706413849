package query

import (
	"context"

	"github.com/bgq/bgq/store"
)

// Subgraph stores, under a name, the Counts.Subgraph of a stored source as it is
// at the moment of writing. Of the options it heeds Replace and Origin. keep may be
// called while the catalog is locked, so it must not call the catalog.
func (e *Engine) Subgraph(ctx context.Context, source, name string, keep func(Edge) (bool, error), options store.PutOptions) (info store.Info, err error) {
	if err := e.catalog.CanPut(ctx, name, options.Replace); err != nil {
		return store.Info{}, err
	}
	err = e.catalog.Retry(ctx, func(ctx context.Context) error {
		counts, from, err := e.Counts(ctx, source)
		if err != nil {
			return err
		}
		g, err := counts.Subgraph(ctx, keep)
		if err != nil {
			return err
		}
		put := store.PutOptions{Replace: options.Replace, Origin: options.Origin, Expect: []store.Version{from.Version}}
		if name == source {
			put.Replaces = from.Version
		}
		info, err = e.catalog.Put(ctx, name, g, put)
		return err
	})
	return info, err
}

// Subgraph returns the graph of the edges that keep accepts and the nodes that
// they join. keep sees each edge with its measures in the whole graph.
func (c *Counts) Subgraph(ctx context.Context, keep func(Edge) (bool, error)) (*store.Graph, error) {
	var edges []store.Edge
	var labels [2][]string
	// numbers holds a node's new number plus one, or 0 until it has one.
	numbers := [2][]uint32{make([]uint32, len(c.degrees[store.Left])), make([]uint32, len(c.degrees[store.Right]))}
	renumber := func(side store.Side, node uint32) uint32 {
		if numbers[side][node] == 0 {
			labels[side] = append(labels[side], c.labels[side].Label(node))
			numbers[side][node] = uint32(len(labels[side]))
		}
		return numbers[side][node] - 1
	}
	observer := store.ObserverFrom(ctx)
	var left, at uint32
	for edge := range c.Edges() {
		if at%(1<<16) == 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			observer.Progress("filtering", int64(at), int64(len(c.neighbors)))
		}
		for c.offsets[left+1] <= at {
			left++
		}
		if ok, err := keep(edge); err != nil {
			return nil, err
		} else if ok {
			edges = append(edges, store.Edge{Left: renumber(store.Left, left), Right: renumber(store.Right, c.neighbors[at])})
		}
		at++
	}
	var nodes [2]*store.Labels
	for _, side := range store.Sides() {
		var err error
		nodes[side], err = store.NewLabels(c.labels[side].Name(), labels[side])
		if err != nil {
			return nil, err
		}
	}
	return store.NewGraph(nodes[store.Left], nodes[store.Right], edges)
}
