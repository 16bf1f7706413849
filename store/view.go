package store

import (
	"cmp"
	"context"
	"fmt"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/frontcode"
	"github.com/bgq/bgq/store/internal/series"
)

// A View reads parts of one revision of a stored graph, during the call that gave
// it. The methods that read one node or page are for one goroutine at a time; those
// that read all of something may run at once. Except where a method says otherwise,
// what it returns is the caller's to keep.
type View struct {
	ctx     context.Context
	locked  *lockedFile
	record  *record
	info    Info
	tx      *boltfile.Tx
	readers map[*series.Ref]*series.Reader
	recent  [2]recentReads
}

// recentReads spares reads of nearby nodes from finding and verifying their values again.
type recentReads struct {
	degrees map[uint32]packedNumbers
	// run is what follows the last bitmap read.
	run    bitmap.Run
	runKey uint32
	labels frontcode.Reader
	// nextLabel is the node whose label is next in labels, if they have more.
	nextLabel uint32
}

// View calls do with a view of a graph. Writers wait meanwhile, so do should be short.
func (c *Catalog) View(ctx context.Context, name string, do func(*View) error) error {
	return c.read(ctx, func(f *lockedFile) error {
		r, err := f.record(name)
		if err != nil {
			return err
		}
		return f.view(ctx, r, func(v *View) error {
			if f.damage != nil {
				message.Warnf(ctx, "%v", damageIn(c.path, f.damage))
			}
			return do(v)
		})
	})
}

func (f *lockedFile) view(ctx context.Context, r *record, do func(*View) error) error {
	info := f.info(r)
	tx, err := f.file.Begin(false)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	v := &View{ctx: ctx, locked: f, record: r, info: info, tx: tx, readers: map[*series.Ref]*series.Reader{}}
	for s := range v.recent {
		v.recent[s].degrees = map[uint32]packedNumbers{}
	}
	return r.withName(do(v))
}

// Info describes the graph.
func (v *View) Info() Info {
	info := v.info
	if info.Recipe != nil {
		info.Recipe = new(*info.Recipe)
	}
	return info
}

func (v *View) reader(ref *series.Ref) *series.Reader {
	if v.readers[ref] == nil {
		v.readers[ref] = ref.Reader(v.tx)
	}
	return v.readers[ref]
}

func (v *View) checkNode(s Side, node uint32) error {
	if int(node) >= v.record.nodes(s) {
		return fmt.Errorf("%q has no %v node number %d", v.record.name, s, node)
	}
	return nil
}

// Label returns the label of a node.
func (v *View) Label(s Side, node uint32) (string, error) {
	if err := v.checkNode(s, node); err != nil {
		return "", err
	}
	side, recent := &v.record.Sides[s], &v.recent[s]
	perValue := uint32(side.LabelsPerValue)
	if !recent.labels.More() || node < recent.nextLabel || node/perValue != recent.nextLabel/perValue {
		list, err := v.reader(&side.Labels).Get(node / perValue)
		if err != nil {
			return "", err
		}
		recent.labels.Reset(list)
		recent.nextLabel = node - node%perValue
	}
	for {
		label, err := recent.labels.Next()
		if err != nil {
			return "", err
		}
		recent.nextLabel++
		if recent.nextLabel > node {
			return string(label), nil
		}
	}
}

// Degree returns the degree of a node without reading its bitmap.
func (v *View) Degree(s Side, node uint32) (degree uint32, err error) {
	key, at := node/numbersPerValue, int(node%numbersPerValue)
	value := v.recent[s].degrees[key]
	if at >= value.len() {
		if err := v.checkNode(s, node); err != nil {
			return 0, err
		}
		value, err = v.reader(&v.record.Sides[s].Degrees).Get(key)
		if err != nil || at >= value.len() {
			return 0, cmp.Or(err, errLayout)
		}
		v.recent[s].degrees[key] = value
	}
	return value.run().At(at), nil
}

func (v *View) storedBitmap(s Side, node uint32) ([]byte, error) {
	if err := v.checkNode(s, node); err != nil {
		return nil, err
	}
	recent := &v.recent[s]
	if len(recent.run.Entries) == 0 || node < recent.run.First || node > recent.runKey {
		value, err := v.reader(&v.record.Sides[s].Bitmaps).Covering(node)
		if err != nil {
			return nil, err
		}
		recent.runKey = value.Key
		recent.run, err = bitmap.ParseRun(value.Data)
		if err != nil {
			return nil, err
		}
	}
	if _, err := recent.run.SkipTo(node); err != nil {
		return nil, err
	}
	return recent.run.Next()
}

// Neighbors returns the neighbours of a node, ascending.
func (v *View) Neighbors(s Side, node uint32) ([]uint32, error) {
	data, err := v.storedBitmap(s, node)
	if err != nil {
		return nil, err
	}
	return bitmap.Decode(make([]uint32, 0, len(data)/2), data, v.record.nodes(s.Other()))
}

// Bitmap returns the neighbours of a node, in the containers that they are stored in.
func (v *View) Bitmap(s Side, node uint32) (*roaring.Bitmap, error) {
	data, err := v.storedBitmap(s, node)
	if err != nil {
		return nil, err
	}
	return parseBitmap(data)
}

func parseBitmap(data []byte) (*roaring.Bitmap, error) {
	portable, err := bitmap.Portable(data)
	if err != nil {
		return nil, err
	}
	neighbors := roaring.New()
	if _, err := neighbors.FromBuffer(portable); err != nil {
		return nil, fault.Damagedf("a bitmap is malformed: %v", err)
	}
	return neighbors, nil
}

// State returns the data that was stored with the graph's recipe.
func (v *View) State() ([]byte, error) {
	state := make([]byte, 0, v.record.State.Bytes)
	err := v.each(v.record.State, func(value series.Value) error {
		state = append(state, value.Data...)
		return nil
	})
	return state, err
}

// each visits a whole series. Unlike a reader, it may run on any goroutine.
func (v *View) each(ref series.Ref, visit func(series.Value) error) error {
	return ref.Each(v.locked.file, func(value series.Value) error {
		if err := v.ctx.Err(); err != nil {
			return err
		}
		return visit(value)
	})
}
