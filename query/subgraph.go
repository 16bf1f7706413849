package query

import (
	"context"
	"fmt"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/query/internal/cores"
	"github.com/bgq/bgq/store"
)

// A Selection says which edges of a graph to keep. The zero value keeps all.
type Selection struct {
	// Where is a condition on EdgeColumns, as for Filter. It sees the values in the whole graph.
	Where string
	// Core holds the least degree for each side. Of the edges that meet the condition,
	// the largest subgraph with those degrees is kept.
	Core [2]int
}

// Extract stores, under a name, the selected edges of a source as it is at the moment of
// writing, and the nodes that they join. Of put it heeds Replace and Origin.
func (e *Engine) Extract(ctx context.Context, source, name string, s Selection, put store.PutOptions, options ...Option) (store.Info, error) {
	var least [2]uint32
	for side, degree := range s.Core {
		if degree < 0 {
			return store.Info{}, fmt.Errorf("a core cannot have a least degree of %d", degree)
		}
		least[side] = uint32(min(degree, store.MaxNodes+1))
	}
	keep, in, err := s.compile()
	if err != nil {
		return store.Info{}, err
	}
	return e.putSubgraph(ctx, source, name, put, func(ctx context.Context) (*store.Graph, store.Info, error) {
		t, err := e.table(ctx, source, in, options, func(v *store.View) error { return reserve(subgraphCost, v.Info()) })
		if err != nil {
			return nil, store.Info{}, err
		}
		g := t.graph
		if keep != nil {
			g, err = t.subgraph(ctx, keep)
		}
		if err == nil && (keep == nil || least != [2]uint32{}) {
			g, err = coreOf(ctx, g, least)
		}
		return g, t.info, err
	})
}

// compile returns the condition, which is nil if there is none, and what it reads.
func (s Selection) compile() (keep func(EdgeRow) (bool, error), in inputs, err error) {
	if s.Where != "" {
		keep, err = Filter(s.Where, EdgeColumns())
		in = inputsOf(ColumnsIn(s.Where, EdgeColumns()), store.Left)
	}
	in.graph = true
	return keep, in, err
}

func coreOf(ctx context.Context, g *store.Graph, least [2]uint32) (*store.Graph, error) {
	inCore, err := cores.Members(ctx, g, least)
	if err != nil {
		return nil, err
	}
	return uncounted(g).table().subgraph(ctx, func(e EdgeRow) (bool, error) { return inCore(store.Edge{Left: e.left, Right: e.right}), nil })
}

// Subgraph stores, under a name, the Counts.Subgraph of a stored source as it is
// at the moment of writing. Of the options it heeds Replace and Origin. keep may be
// called while the catalog is locked, so it must not call the catalog. For a
// condition on any column, or a core, use Extract.
func (e *Engine) Subgraph(ctx context.Context, source, name string, keep func(Edge) (bool, error), options store.PutOptions) (info store.Info, err error) {
	return e.putSubgraph(ctx, source, name, options, func(ctx context.Context) (*store.Graph, store.Info, error) {
		counts, from, err := e.Counts(ctx, source)
		if err != nil {
			return nil, from, err
		}
		g, err := counts.Subgraph(ctx, keep)
		return g, from, err
	})
}

// putSubgraph stores what cut makes of a source, and starts again if that changes meanwhile.
func (e *Engine) putSubgraph(ctx context.Context, source, name string, options store.PutOptions,
	cut func(context.Context) (*store.Graph, store.Info, error)) (info store.Info, err error) {
	if err := e.catalog.CanPut(ctx, name, options.Replace); err != nil {
		return store.Info{}, err
	}
	err = e.catalog.Retry(ctx, func(ctx context.Context) error {
		g, from, err := cut(ctx)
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
	return c.table().subgraph(ctx, func(e EdgeRow) (bool, error) { return keep(e.edge()) })
}

// subgraph numbers the nodes as they first appear.
func (t *table) subgraph(ctx context.Context, keep func(EdgeRow) (bool, error)) (*store.Graph, error) {
	var edges []store.Edge
	var labels [2][]string
	// numbers holds a node's new number plus one, or 0 until it has one.
	numbers := [2][]uint32{make([]uint32, t.graph.NumNodes(store.Left)), make([]uint32, t.graph.NumNodes(store.Right))}
	renumber := func(side store.Side, node uint32) uint32 {
		if numbers[side][node] == 0 {
			labels[side] = append(labels[side], t.graph.Labels(side).Label(node))
			numbers[side][node] = uint32(len(labels[side]))
		}
		return numbers[side][node] - 1
	}
	observer := store.ObserverFrom(ctx)
	for edge := range t.edges() {
		if edge.position%(1<<16) == 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			observer.Progress("filtering", int64(edge.position), int64(t.graph.NumEdges()))
		}
		if ok, err := keep(edge); err != nil {
			return nil, err
		} else if ok {
			edges = append(large.Grow(edges, 1), store.Edge{Left: renumber(store.Left, edge.left), Right: renumber(store.Right, edge.right)})
		}
	}
	var nodes [2]*store.Labels
	for _, side := range store.Sides() {
		var err error
		nodes[side], err = store.NewLabels(t.graph.Labels(side).Name(), labels[side])
		if err != nil {
			return nil, err
		}
	}
	return store.NewGraph(nodes[store.Left], nodes[store.Right], edges)
}
