package store

import (
	"encoding/binary"
	"encoding/json"

	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/series"
)

// newDirectory lays out an empty catalog.
func newDirectory(tx *boltfile.Tx) error {
	for _, name := range []string{graphsBucket, series.Parent} {
		if _, err := tx.Root().Make(name); err != nil {
			return err
		}
	}
	if err := putHeader(tx, formatKey, formatVersion); err != nil {
		return err
	}
	return putHeader(tx, digestKey, 0)
}

// put writes a record in the place of any that has its name. Series that only the
// old one points to become unused, and so do outdated results.
func (d *directory) put(tx *boltfile.Tx, r *record) error {
	if err := d.release(tx, r.name); err != nil {
		return err
	}
	r.dropOutdatedResults()
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	value := append(binary.LittleEndian.AppendUint64(nil, r.ID), text...)
	if err := addToDigest(tx, checksum(r.name, value)); err != nil {
		return err
	}
	if err := putEntry(tx, graphsBucket, r.name, value); err != nil {
		return err
	}
	if err := index(tx, r); err != nil {
		return err
	}
	return series.MarkUsed(tx, r.series()...)
}

// putAll is put for all the records of a catalog that has no index of ids yet.
func (d *directory) putAll(tx *boltfile.Tx, records []*record) (err error) {
	// A source is gone unless it is among them.
	for _, r := range records {
		if r.Recipe != nil && err == nil {
			err = putEntry(tx, idsBucket, idKey(r.Recipe.Source.ID), nil)
		}
	}
	for _, r := range records {
		if err == nil {
			err = d.put(tx, r)
		}
	}
	return err
}

func index(tx *boltfile.Tx, r *record) error {
	if r.Recipe != nil {
		if err := putEntry(tx, idsBucket, idKey(r.Recipe.Source.ID, r.ID), nil); err != nil {
			return err
		}
	}
	return putEntry(tx, idsBucket, idKey(r.ID), []byte(r.name))
}

func (d *directory) delete(tx *boltfile.Tx, name string) error {
	if err := d.release(tx, name); err != nil {
		return err
	}
	graphs, err := tx.Root().Need(graphsBucket)
	if err != nil {
		return err
	}
	return graphs.Delete([]byte(name))
}

// release undoes all that put did for the record under a name, if there is one, but
// leaves its entry to be deleted or overwritten.
func (d *directory) release(tx *boltfile.Tx, name string) error {
	clear(d.records)
	d.listed = false
	value, err := getEntry(tx, graphsBucket, name)
	if value == nil {
		return err
	}
	old, err := d.parseEntry(name, value)
	if err != nil {
		return err
	}
	if err := addToDigest(tx, -checksum(name, value)); err != nil {
		return err
	}
	if err := putEntry(tx, idsBucket, idKey(old.ID), nil); err != nil {
		return err
	}
	return series.MarkUnused(tx, old.series()...)
}

func addToDigest(tx *boltfile.Tx, sum uint32) error {
	digest, err := getHeader(tx, digestKey)
	if err != nil {
		return err
	}
	return putHeader(tx, digestKey, digest+sum)
}
