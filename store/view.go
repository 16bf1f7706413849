package store

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"

	"github.com/RoaringBitmap/roaring/v2"
	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/labels"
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
	tx      *bolt.Tx
	readers map[*series.Ref]*series.Reader
	// degrees holds the values of each side's degrees that have passed their checksum.
	degrees [2]map[uint32]packedDegrees
}

// View calls do with a view of a graph. Writers wait meanwhile, so do should be short.
func (c *Catalog) View(ctx context.Context, name string, do func(*View) error) error {
	return c.read(ctx, func(f *lockedFile) error {
		r, err := f.record(name)
		if err != nil {
			return err
		}
		if f.damage != nil {
			message.Warnf(ctx, "%v", damageIn(c.path, f.damage))
		}
		return f.view(ctx, r, do)
	})
}

func (f *lockedFile) view(ctx context.Context, r *record, do func(*View) error) error {
	tx, err := f.file.Begin(false)
	if err != nil {
		return err
	}
	defer boltfile.Rollback(tx)
	return r.withName(do(&View{ctx, f, r, tx, map[*series.Ref]*series.Reader{}, [2]map[uint32]packedDegrees{{}, {}}}))
}

// Info describes the graph.
func (v *View) Info() Info { return v.locked.info(v.record) }

func (v *View) get(ref *series.Ref, i uint32) ([]byte, error) {
	reader := v.readers[ref]
	if reader == nil {
		reader = ref.Reader(v.tx)
		v.readers[ref] = reader
	}
	return reader.Get(i)
}

// valueOfNode returns the value of a series that covers a node.
func (v *View) valueOfNode(s Side, node uint32, ref *series.Ref, perValue uint32) ([]byte, error) {
	if int(node) >= v.record.nodes(s) {
		return nil, fmt.Errorf("%q has no %v node number %d", v.record.name, s, node)
	}
	return v.get(ref, node/perValue)
}

// Find returns the node with a label, cleaned as by NewLabels.
func (v *View) Find(s Side, label string) (node uint32, ok bool, err error) {
	index := &v.record.Sides[s].Index
	if index.Count == 0 {
		return 0, false, nil
	}
	label = labels.Clean(label)
	hash := labels.Hash(label)
	entries, err := v.get(index, hash&(index.Count-1))
	for ; err == nil && len(entries) >= indexEntry; entries = entries[indexEntry:] {
		if binary.LittleEndian.Uint16(entries) == uint16(hash>>16) {
			var found string
			node = binary.LittleEndian.Uint32(entries[2:])
			found, err = v.Label(s, node)
			if err == nil && found == label {
				return node, true, nil
			}
		}
	}
	return 0, false, err
}

// Label returns the label of a node.
func (v *View) Label(s Side, node uint32) (string, error) {
	rest, err := v.valueOfNode(s, node, &v.record.Sides[s].Labels, labelsPerValue)
	var label []byte
	for i := uint32(0); i <= node%labelsPerValue && err == nil; i++ {
		label, rest, err = cutLabel(rest)
	}
	return string(label), err
}

// Degree returns the degree of a node without reading its bitmap.
func (v *View) Degree(s Side, node uint32) (degree uint32, err error) {
	value, at := v.degrees[s][node/degreesPerValue], int(node%degreesPerValue)
	if at >= value.len() {
		value, err = v.valueOfNode(s, node, &v.record.Sides[s].Degrees, degreesPerValue)
		if err != nil {
			return 0, err
		}
		if at >= value.len() {
			return 0, errLayout
		}
		v.degrees[s][node/degreesPerValue] = value
	}
	return value.run().At(at), nil
}

// Neighbors returns the neighbours of a node, ascending.
func (v *View) Neighbors(s Side, node uint32) ([]uint32, error) {
	value, err := v.valueOfNode(s, node, &v.record.Sides[s].Bitmaps, 1)
	if err != nil {
		return nil, err
	}
	return bitmap.Decode(make([]uint32, 0, len(value)/2), value, v.record.nodes(s.Other()))
}

// Bitmap returns the neighbours of a node as they are stored.
func (v *View) Bitmap(s Side, node uint32) (*roaring.Bitmap, error) {
	value, err := v.valueOfNode(s, node, &v.record.Sides[s].Bitmaps, 1)
	if err != nil {
		return nil, err
	}
	return parseBitmap(value)
}

func parseBitmap(value []byte) (*roaring.Bitmap, error) {
	// The bitmap points into this copy, which starts where its containers come out
	// on even addresses, and has room for the library's pointers past an empty one.
	block := make([]byte, len(value)+4)
	neighbors, aligned := roaring.New(), block[len(value)%2:][:len(value)]
	copy(aligned, value)
	if _, err := neighbors.FromBuffer(aligned); err != nil {
		return nil, fault.Damagedf("a bitmap is malformed: %v", err)
	}
	return neighbors, nil
}

// Result returns one page of the saved results. It is valid only as long as the
// view, and must not be written to.
func (v *View) Result(page int) ([]byte, error) {
	if page < 0 || page >= int(v.record.Results.Count) {
		return nil, message.Kindf(ErrNotFound, "%q has no page %d of results", v.record.name, page)
	}
	return v.get(&v.record.Results, uint32(page))
}

// Results returns all pages of the saved results, if there are any.
func (v *View) Results() ([][]byte, error) {
	var pages [][]byte
	err := v.each(v.record.Results, func(_ uint32, value []byte) error {
		pages = append(pages, bytes.Clone(value))
		return nil
	})
	return pages, err
}

// State returns the data that was stored with the graph's recipe.
func (v *View) State() ([]byte, error) {
	state := make([]byte, 0, v.record.State.Bytes)
	err := v.each(v.record.State, func(_ uint32, value []byte) error {
		state = append(state, value...)
		return nil
	})
	return state, err
}

// each visits a whole series. Unlike get, it may run on any goroutine.
func (v *View) each(ref series.Ref, visit func(i uint32, value []byte) error) error {
	return ref.Each(v.locked.file, func(i uint32, value []byte) error {
		if i%1024 == 0 && v.ctx.Err() != nil {
			return v.ctx.Err()
		}
		return visit(i, value)
	})
}
