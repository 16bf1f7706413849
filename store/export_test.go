package store

import (
	"context"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store/internal/bitmap"
)

// SetFormat makes the catalog claim a format version.
func (c *Catalog) SetFormat(version uint32) error {
	return c.write(context.Background(), 0, func(f *lockedFile) error {
		return f.publishGraphs(context.Background(), func(tx *bolt.Tx) error { return putHeader(tx, formatKey, version) })
	})
}

// Leftovers counts the series that no graph points to.
func (c *Catalog) Leftovers() (count int, err error) {
	err = c.read(context.Background(), func(f *lockedFile) error {
		unused, err := f.unusedSeries()
		count = len(unused)
		return err
	})
	return count, err
}

// SetRightBitmap changes one side of a graph alone, with valid checksums.
func (c *Catalog) SetRightBitmap(name string, node uint32, neighbors ...uint32) error {
	return c.write(context.Background(), 0, func(f *lockedFile) error {
		r, err := f.record(name)
		if err != nil {
			return err
		}
		return f.publishGraphs(context.Background(), func(tx *bolt.Tx) error {
			editor, err := r.Sides[Right].Bitmaps.Edit(tx)
			if err == nil {
				err = editor.Change(node, func(buffer, _ []byte) ([]byte, error) { return bitmap.Append(buffer, neighbors), nil })
			}
			if err != nil {
				return err
			}
			return f.put(tx, r)
		})
	})
}

// SetRewriteFrom lowers, for one test, the size of patch that has its graph written whole.
func SetRewriteFrom(t *testing.T, edges int) {
	old := rewriteFrom
	rewriteFrom = edges
	t.Cleanup(func() { rewriteFrom = old })
}
