package store

import (
	"bytes"
	"context"
	"errors"
	"testing"

	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// SetNextFormat makes the catalog claim a format that does not exist yet.
func (c *Catalog) SetNextFormat() error {
	return c.write(context.Background(), 0, func(f *lockedFile) error {
		return f.publish(context.Background(), func(tx *boltfile.Tx) error { return putHeader(tx, formatKey, formatVersion+1) })
	})
}

// Leftovers counts the series that no graph points to.
func (c *Catalog) Leftovers() (count int, err error) {
	err = c.read(context.Background(), func(f *lockedFile) error {
		if err := f.list(); err != nil {
			return err
		}
		for r := range f.readable() {
			for _, ref := range r.series() {
				count -= int(min(ref.ID, 1))
			}
		}
		return f.file.Read(func(tx *boltfile.Tx) error {
			data, err := tx.Root().Need(series.Parent)
			if err != nil {
				return err
			}
			return data.Scan(nil, boltfile.AllEntries, func(_, _ []byte) error {
				count++
				return nil
			})
		})
	})
	return count, err
}

// Falsify makes the graph "g", of two left nodes and one right, wrong in one of
// several ways, with valid checksums.
func (c *Catalog) Falsify(what string) error {
	ctx := context.Background()
	return c.write(ctx, 0, func(f *lockedFile) error {
		r, err := f.record("g")
		if err != nil {
			return err
		}
		var edits []series.Edit
		setFirst := func(ref *series.Ref, value []byte) {
			edits = append(edits, series.EditRuns(ref, []uint32{0}, func(uint32) uint32 { return 0 }, func(b *series.Batch, old series.Value, _ []uint32) error {
				b.Add(old.Key, value)
				return nil
			}))
		}
		switch what {
		case "left bitmap":
			setFirst(&r.Sides[Left].Bitmaps, bitmap.AppendEntry(bitmap.AppendEntry([]byte{0}, nil), nil))
		case "right bitmap":
			setFirst(&r.Sides[Right].Bitmaps, bitmap.AppendEntry([]byte{0}, []uint32{1}))
		case "index":
			setFirst(&r.Sides[Left].Index, nil)
		case "edges":
			r.Edges++
		case "recipe":
			source := f.byID(r.Recipe.Source.ID)
			r.Recipe = &Recipe{Model: "m", Source: Version{source.ID, source.Revision + 1}}
		}
		err = f.writeSeries(ctx, nil, edits...)
		return errors.Join(err, f.publish(ctx, func(tx *boltfile.Tx) error { return f.put(tx, r) }))
	})
}

// NeverEditInPlace makes one test's updates copy each series that they change.
func NeverEditInPlace(t *testing.T) {
	old := series.InPlaceBytes
	series.InPlaceBytes = -1 << 40
	t.Cleanup(func() { series.InPlaceBytes = old })
}

// ReviseKeepingResults raises a graph's revision, and leaves the results of the last in its record.
func (c *Catalog) ReviseKeepingResults(name string) error {
	return c.write(context.Background(), 0, func(f *lockedFile) error {
		return f.publish(context.Background(), func(tx *boltfile.Tx) error {
			old, err := getEntry(tx, graphsBucket, name)
			revised := bytes.Replace(old, []byte(`"revision":1`), []byte(`"revision":2`), 1)
			return errors.Join(err, addToDigest(tx, checksum(name, revised)-checksum(name, old)), putEntry(tx, graphsBucket, name, revised))
		})
	})
}

// CommitOften makes one test's writes commit after each batch.
func CommitOften(t *testing.T) {
	old := series.TransactionBytes
	series.TransactionBytes = 1
	t.Cleanup(func() { series.TransactionBytes = old })
}
