package store

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/series"
)

// A directory finds the records of a catalog's graphs, as they were last committed.
//
// It reads only those that are asked for. But damage can hide a key, so before it says
// that a graph does not exist it reads them all and compares their digest.
type directory struct {
	file   *boltfile.File
	format uint32
	parse  func(text []byte, r *record) error

	records map[string]*record // those read so far
	listed  bool               // all have been read
	names   []string           // once listed: in order, with those that cannot be read
	// damage is set once a record has proved unreadable, or some may be missing.
	damage error
}

func openDirectory(file *boltfile.File, path string) (*directory, error) {
	d := &directory{file: file, records: map[string]*record{}}
	err := file.Read(func(tx *boltfile.Tx) (err error) {
		d.format, err = readFormat(tx, path)
		return err
	})
	d.parse = recordParser(d.format)
	return d, err
}

func readFormat(tx *boltfile.Tx, path string) (uint32, error) {
	header, err1 := tx.Root().Bucket(headerBucket)
	graphs, err2 := tx.Root().Bucket(graphsBucket)
	data, err3 := tx.Root().Bucket(series.Parent)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return 0, err
	}
	whole := graphs != nil && data != nil
	if header == nil && !whole {
		return 0, message.Kindf(ErrFormat, "%s is a bbolt file, but not a bgq catalog; name one with %v", path, message.Path)
	}
	format, err := getHeader(tx, formatKey)
	switch {
	case format > formatVersion:
		err = message.Kindf(ErrFormat, "%s has format version %d, and this bgq reads up to %d; use a newer bgq", path, format, formatVersion)
	case err == nil && !whole:
		err = fault.Damagedf("a bucket is missing")
	}
	return format, err
}

// parseEntry reads the value of an entry in graphsBucket: the graph id, then JSON.
func (d *directory) parseEntry(name string, value []byte) (*record, error) {
	r := &record{name: name}
	if len(value) < 8 || d.parse(value[8:], r) != nil {
		return nil, fault.Damagedf("the record of %q cannot be read", name)
	}
	return r, nil
}

// lookup returns the record under a name, which must not be changed, or nil if it sees none.
func (d *directory) lookup(name string) (*record, error) {
	if r := d.records[name]; r != nil || name == "" {
		return r, nil
	}
	err := d.file.Read(func(tx *boltfile.Tx) error {
		value, err := getEntry(tx, graphsBucket, name)
		if value != nil {
			d.records[name], err = d.parseEntry(name, value)
		}
		return err
	})
	return d.records[name], err
}

// list reads every record. Its error is for damage that keeps it from going through them.
func (d *directory) list() error {
	if d.listed {
		return nil
	}
	return d.file.Read(func(tx *boltfile.Tx) error {
		graphs, err := tx.Root().Need(graphsBucket)
		if err != nil {
			return err
		}
		var digest uint32
		d.names = nil
		err = graphs.Scan(nil, boltfile.AllEntries, func(key, stored []byte) error {
			digest += d.add(string(key[:min(len(key), maxNameBytes)]), stored)
			return nil
		})
		if err != nil {
			return err
		}
		if want, err := getHeader(tx, digestKey); d.damage == nil && (err != nil || digest != want) {
			d.damage = fault.Damagedf("its list of graphs may be incomplete")
		}
		slices.Sort(d.names)
		d.names, d.listed = slices.Compact(d.names), true
		return nil
	})
}

// add takes in one entry for list, and returns its checksum.
func (d *directory) add(name string, stored []byte) uint32 {
	d.names = append(d.names, name)
	value := verified(name, stored)
	if value == nil {
		d.damage = errBadEntry(name)
	} else if r, err := d.parseEntry(name, value); err != nil {
		d.damage = err
	} else {
		d.records[name] = r
	}
	return checksum(name, value)
}

// readable yields the records that list could read, in order of name.
func (d *directory) readable() iter.Seq[*record] {
	return func(yield func(*record) bool) {
		for _, name := range d.names {
			if r := d.records[name]; r != nil && !yield(r) {
				return
			}
		}
	}
}

// record returns a copy of a record, which the caller may change and put.
func (d *directory) record(name string) (*record, error) {
	r, err := d.lookup(name)
	if r == nil && err == nil {
		err = d.list()
		r = d.records[name]
	}
	if r == nil {
		return nil, cmp.Or(err, d.errMissing(name))
	}
	return r.clone(), nil
}

// errMissing explains why list found no record for a name.
func (d *directory) errMissing(name string) error {
	if d.damage != nil {
		return d.damage
	}
	return NotFound("graph", name, slices.Values(d.names))
}

// indexed returns what idsBucket says of a graph id: its record, or that it is gone.
// If it is of no help, ok is false.
func (d *directory) indexed(id uint64) (r *record, ok bool) {
	var name []byte
	_ = d.file.Read(func(tx *boltfile.Tx) (err error) {
		name, err = getEntry(tx, idsBucket, idKey(id))
		return err
	})
	if len(name) == 0 {
		return nil, name != nil
	}
	r, _ = d.lookup(string(name))
	return r, r != nil && r.ID == id
}

// byID returns the record of a graph id, which must not be changed, or nil.
func (d *directory) byID(id uint64) *record {
	if id == 0 {
		return nil
	}
	if r, ok := d.indexed(id); ok {
		return r
	}
	if err := d.list(); err != nil {
		d.damage = err
	}
	for r := range d.readable() {
		if r.ID == id {
			return r
		}
	}
	return nil
}

// sources yields the source of a generated graph, then that one's, and so on.
func (d *directory) sources(r *record) iter.Seq[*record] {
	return func(yield func(*record) bool) {
		seen := map[uint64]bool{}
		for r.Recipe != nil && !seen[r.Recipe.Source.ID] {
			seen[r.Recipe.Source.ID] = true
			r = d.byID(r.Recipe.Source.ID)
			if r == nil || !yield(r) {
				return
			}
		}
	}
}

// generatedFrom returns the records of the graphs whose source has an id, as far as they can be read.
func (d *directory) generatedFrom(source uint64) (generated []*record) {
	for id := d.nextGenerated(source, 0); id != 0; id = d.nextGenerated(source, id) {
		if r := d.byID(id); r != nil && r.Recipe != nil && r.Recipe.Source.ID == source {
			generated = append(generated, r)
		}
	}
	return generated
}

// nextGenerated returns the least id above a given one that idsBucket pairs with a source, or 0.
func (d *directory) nextGenerated(source, above uint64) (id uint64) {
	_ = d.file.Read(func(tx *boltfile.Tx) error {
		ids, err := tx.Root().Need(idsBucket)
		if err != nil {
			return err
		}
		key, _, err := ids.Seek([]byte(idKey(source, above+1)))
		if len(key) == 16 && binary.BigEndian.Uint64(key) == source && binary.BigEndian.Uint64(key[8:]) > above {
			id = binary.BigEndian.Uint64(key[8:])
		}
		return err
	})
	return id
}

// checkCurrent returns ErrConflict unless all the versions are current.
func (d *directory) checkCurrent(versions []Version) error {
	for _, v := range versions {
		if r := d.byID(v.ID); r == nil || r.Version != v {
			return cmp.Or(d.damage, ErrConflict)
		}
	}
	return nil
}
