package store

import (
	"context"
	"errors"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/series"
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

// Falsify makes the graph "g" wrong in one of several ways, with valid checksums.
func (c *Catalog) Falsify(what string) error {
	return c.write(context.Background(), 0, func(f *lockedFile) error {
		r, err := f.record("g")
		if err != nil {
			return err
		}
		return f.publishGraphs(context.Background(), func(tx *bolt.Tx) (err error) {
			setFirst := func(ref *series.Ref, value []byte) error {
				return editValues(tx, ref, map[int][]byte{0: value}, func(buffer, _, _ []byte) []byte { return append(buffer, value...) })
			}
			switch what {
			case "left bitmap":
				err = setFirst(&r.Sides[Left].Bitmaps, bitmap.Append(nil, nil))
			case "right bitmap":
				err = setFirst(&r.Sides[Right].Bitmaps, bitmap.Append(nil, []uint32{1}))
			case "index":
				err = setFirst(&r.Sides[Left].Index, nil)
			case "edges":
				r.Edges++
			case "recipe":
				source := f.byID(r.Recipe.Source.ID)
				r.Recipe = &Recipe{Model: "m", Source: Version{source.ID, source.Revision + 1}}
			}
			return errors.Join(err, f.put(tx, r))
		})
	})
}

// SetRewriteFrom lowers, for one test, the size of patch that has its graph written whole.
func SetRewriteFrom(t *testing.T, edges int) {
	old := rewriteFrom
	rewriteFrom = edges
	t.Cleanup(func() { rewriteFrom = old })
}
