package store

import (
	"cmp"
	"context"
	"runtime"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/csr"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/frontcode"
	"github.com/bgq/bgq/store/internal/labels"
	"github.com/bgq/bgq/store/internal/series"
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
	// The right side's edges are not made until they are needed, but they need the room.
	cost := memory.Cost{Node: 16, Spillable: 8}
	if err := cost.Reserve(int64(v.record.nodes(Left)+v.record.nodes(Right)), int64(v.record.Edges)); err != nil {
		return nil, err
	}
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
	table.Grow(side.Nodes, side.LabelBytes)
	var list frontcode.Reader
	err := v.each(side.Labels, func(value series.Value) error {
		for list.Reset(value.Data); list.More(); {
			label, err := list.Next()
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
	degrees, err := v.numbers(v.record.Sides[s].Degrees, large.Make[uint32](v.record.nodes(s) + 1)[:0])
	edges := 0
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
	if err := (memory.Cost{Node: 4, Spillable: 4}).Reserve(nodes, edges); err != nil {
		return nil, nil, err
	}
	ObserverFrom(v.ctx).Progress("loading", 0, edges)
	offsets, err = v.Degrees(s)
	if err != nil {
		return nil, nil, err
	}
	rows := csr.Rows{Offsets: append(offsets, 0), Values: large.Spillable[uint32](r.Edges)}
	var at uint32
	for node, degree := range rows.Offsets {
		rows.Offsets[node], at = at, at+degree
	}
	if err := v.decodeBitmaps(s, &rows); err != nil {
		return nil, nil, err
	}
	return rows.Offsets, rows.Values, nil
}

// loadBytes is about how much of a side's bitmaps is decoded as one task.
const loadBytes = 128 << 10

// decodeBitmaps fills the values of rows that have their offsets.
func (v *View) decodeBitmaps(s Side, rows *csr.Rows) error {
	bitmaps, others := v.record.Sides[s].Bitmaps, v.record.nodes(s.Other())
	observer := ObserverFrom(v.ctx)
	var sum atomic.Uint32
	var done atomic.Int64
	group, ctx := errgroup.WithContext(v.ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, nodes := range cutRows(rows, loadBytes) {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			part, err := bitmaps.Scan(v.locked.file, nodes.first, nodes.lastKey, func(value series.Value) error {
				return decodeRun(rows, value.Data, others)
			})
			sum.Add(part)
			observer.Progress("loading", done.Add(int64(rows.Offsets[nodes.end]-rows.Offsets[nodes.first])), int64(len(rows.Values)))
			return err
		})
	}
	return cmp.Or(group.Wait(), v.ctx.Err(), bitmaps.Verify(sum.Load()))
}

func decodeRun(rows *csr.Rows, value []byte, others int) error {
	run, err := bitmap.ParseRun(value)
	for err == nil && len(run.Entries) > 0 {
		if int(run.First) >= rows.Len() {
			return errLayout
		}
		row := rows.Row(run.First)
		var decoded []uint32
		decoded, err = run.DecodeNext(row[:0], others)
		if err == nil && len(decoded) != len(row) {
			err = fault.Damagedf("a bitmap disagrees with its node's degree")
		}
	}
	return err
}
