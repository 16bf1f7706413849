package store

import (
	"context"
	"runtime"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/csr"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/labels"
)

// Load reads a whole graph into memory.
func (c *Catalog) Load(ctx context.Context, name string) (g *Graph, info Info, err error) {
	err = c.View(ctx, name, func(v *View) error {
		info = v.Info()
		g, err = v.Graph()
		return err
	})
	return g, info, err
}

// Graph reads the whole graph into memory.
func (v *View) Graph() (*Graph, error) {
	var nodes [2]*Labels
	var left csr.Rows
	var group errgroup.Group
	for _, s := range Sides() {
		group.Go(func() (err error) {
			nodes[s], err = v.Labels(s)
			return err
		})
	}
	group.Go(func() (err error) {
		left.Offsets, left.Values, err = v.Adjacency(Left)
		return err
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	g := newGraph(nodes, left)
	g.readFrom = new(*v.record)
	return g, nil
}

// IsSourceOf reports whether a graph was read from the very revision that the view
// shows. It reads nothing, so it is false for an equal graph that was built otherwise.
func (v *View) IsSourceOf(g *Graph) bool {
	// A restored backup can reach the same version by other changes.
	return g != nil && g.readFrom != nil && g.readFrom.Version == v.record.Version && g.readFrom.Sides == v.record.Sides
}

// Labels reads all the labels of a side.
func (v *View) Labels(s Side) (*Labels, error) {
	side := &v.record.Sides[s]
	table := labels.New(side.Name)
	table.Grow(v.record.nodes(s), int(side.Labels.Bytes))
	err := v.each(side.Labels, func(_ uint32, value []byte) (err error) {
		for len(value) > 0 {
			var label []byte
			label, value, err = cutLabel(value)
			if err != nil {
				return err
			}
			table.Append(unsafe.String(unsafe.SliceData(label), len(label)))
		}
		return nil
	})
	if err == nil && table.Len() != v.record.nodes(s) {
		err = errLayout
	}
	return (*Labels)(table), err
}

// Degrees reads the degree of every node of a side, and none of its bitmaps.
func (v *View) Degrees(s Side) ([]uint32, error) {
	// Adjacency turns the degrees into offsets, which take one more.
	degrees := make([]uint32, v.record.nodes(s)+1)[:0]
	edges := 0
	err := v.each(v.record.Sides[s].Degrees, func(_ uint32, value []byte) error {
		degrees = packedDegrees(value).appendTo(degrees)
		return nil
	})
	for _, degree := range degrees {
		edges += int(degree)
	}
	if err == nil && (len(degrees) != v.record.nodes(s) || edges != v.record.Edges) {
		err = fault.Damagedf("the %v degrees do not add up to its edges", s)
	}
	return degrees, err
}

// Adjacency decodes all the bitmaps of a side, in parallel, into the arrays that
// Graph.Adjacency describes. It reads no labels.
func (v *View) Adjacency(s Side) (offsets, neighbors []uint32, err error) {
	r := v.record
	nodes, edges := int64(r.nodes(Left)+r.nodes(Right)), int64(r.Edges)
	if err := CheckSize(int64(r.nodes(Left)), int64(r.nodes(Right)), edges, 4*(nodes+edges)); err != nil {
		return nil, nil, err
	}
	observer := ObserverFrom(v.ctx)
	observer.Progress("loading", 0, edges)
	offsets, err = v.Degrees(s)
	if err != nil {
		return nil, nil, err
	}
	rows := csr.Rows{Offsets: append(offsets, 0), Values: make([]uint32, r.Edges)}
	var at uint32
	for node, degree := range rows.Offsets {
		rows.Offsets[node], at = at, at+degree
	}
	bitmaps, limit := r.Sides[s].Bitmaps, r.nodes(s.Other())
	var sum atomic.Uint32
	var done atomic.Int64
	group, ctx := errgroup.WithContext(v.ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	cuts := rows.Split(1 + r.Edges>>15)
	for i := 1; i < len(cuts) && ctx.Err() == nil; i++ {
		group.Go(func() error {
			part, err := bitmaps.Scan(v.locked.file, cuts[i-1], cuts[i], func(node uint32, value []byte) error {
				row := rows.Row(node)
				decoded, err := bitmap.Decode(row[:0], value, limit)
				if err == nil && len(decoded) != len(row) {
					err = fault.Damagedf("a bitmap disagrees with its node's degree")
				}
				return err
			})
			sum.Add(part)
			observer.Progress("loading", done.Add(int64(rows.Offsets[cuts[i]]-rows.Offsets[cuts[i-1]])), edges)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, nil, err
	}
	if err := v.ctx.Err(); err != nil {
		return nil, nil, err
	}
	return rows.Offsets, rows.Values, bitmaps.Verify(sum.Load())
}
