package store

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"iter"
	"maps"
	"math"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/series"
)

// formatVersion is the newest format that this code reads, and the one it writes.
const formatVersion = 1

const (
	headerBucket = "bgq"
	formatKey    = "format" // the format version
	digestKey    = "digest" // the sum of the records' checksums
	graphsBucket = "graphs" // name to graph id and record
)

// A directory is the list of a catalog's graphs. Records are parsed on demand.
type directory struct {
	entries map[string]directoryEntry
	// damage is set if an entry is unreadable or some may be missing.
	damage error
}

type directoryEntry struct {
	id       uint64
	json     []byte // nil if it fails its checksum
	checksum uint32
	parsed   *record // once asked for
}

func checksum(key string, value []byte) uint32 {
	return series.Checksum(series.Checksum(0, []byte(key)), value)
}

func withChecksum(key string, value []byte) []byte {
	return binary.LittleEndian.AppendUint32(value, checksum(key, value))
}

// verified returns a copy of a value of at least size bytes, or nil if it is damaged.
func verified(key string, stored []byte, size int) (value []byte) {
	end := len(stored) - 4
	_ = fault.Guard(func() error {
		if end >= size && checksum(key, stored[:end]) == binary.LittleEndian.Uint32(stored[end:]) {
			value = bytes.Clone(stored[:end])
		}
		return nil
	})
	return value
}

// newDirectory lays out an empty catalog.
func newDirectory(tx *bolt.Tx) error {
	for _, name := range []string{headerBucket, graphsBucket, series.Parent} {
		if _, err := tx.CreateBucket([]byte(name)); err != nil {
			return err
		}
	}
	if err := putHeader(tx, formatKey, formatVersion); err != nil {
		return err
	}
	return putHeader(tx, digestKey, 0)
}

func putHeader(tx *bolt.Tx, key string, value uint32) error {
	return tx.Bucket([]byte(headerBucket)).Put([]byte(key), withChecksum(key, binary.LittleEndian.AppendUint32(nil, value)))
}

// wholeBucket returns a bucket that is safe to read from end to end, or nil.
func wholeBucket(tx *bolt.Tx, name string) (*bolt.Bucket, error) {
	bucket, err := boltfile.Bucket(tx, name)
	if bucket == nil {
		return nil, err
	}
	return bucket, boltfile.CheckDescent(bucket, nil, math.MaxInt)
}

func readDirectory(tx *bolt.Tx, path string) (*directory, error) {
	header, err1 := wholeBucket(tx, headerBucket)
	graphs, err2 := wholeBucket(tx, graphsBucket)
	data, err3 := boltfile.Bucket(tx, series.Parent)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return nil, err
	}
	if header == nil && (graphs == nil || data == nil) {
		return nil, message.Kindf(ErrFormat, "%s is a bbolt file, but not a bgq catalog; name one with %v", path, message.Path)
	}
	var format, digest []byte
	if header != nil {
		format = verified(formatKey, header.Get([]byte(formatKey)), 4)
	}
	if format == nil {
		return nil, fault.Damagedf("its format version cannot be read")
	}
	if version := binary.LittleEndian.Uint32(format); version > formatVersion {
		return nil, message.Kindf(ErrFormat, "%s has format version %d, and this bgq reads up to %d; use a newer bgq", path, version, formatVersion)
	}
	if graphs == nil || data == nil {
		return nil, fault.Damagedf("a bucket is missing")
	}
	d := &directory{entries: map[string]directoryEntry{}}
	cursor := graphs.Cursor()
	for key, stored := cursor.First(); key != nil; key, stored = cursor.Next() {
		name := string(key[:min(len(key), maxNameBytes)])
		if value := verified(name, stored, 8); value != nil {
			d.entries[name] = directoryEntry{binary.LittleEndian.Uint64(value), value[8:], checksum(name, value), nil}
		} else {
			d.entries[name], d.damage = directoryEntry{}, fault.Damagedf("the record of %q fails its checksum", name)
		}
	}
	digest = verified(digestKey, header.Get([]byte(digestKey)), 4)
	if d.damage == nil && (digest == nil || binary.LittleEndian.Uint32(digest) != d.digest()) {
		d.damage = fault.Damagedf("its list of graphs may be incomplete")
	}
	return d, nil
}

func (d *directory) digest() (sum uint32) {
	for _, e := range d.entries {
		sum += e.checksum
	}
	return sum
}

func (d *directory) names() []string { return slices.Sorted(maps.Keys(d.entries)) }

func (d *directory) has(name string) bool {
	_, ok := d.entries[name]
	return ok
}

// errMissing explains why there is no entry for a name.
func (d *directory) errMissing(name string) error {
	if d.damage != nil {
		return d.damage
	}
	return NotFound("graph", name, slices.Values(d.names()))
}

// record returns a copy of a record, which the caller may change and put.
func (d *directory) record(name string) (*record, error) {
	e, ok := d.entries[name]
	if !ok {
		return nil, d.errMissing(name)
	}
	if e.parsed == nil {
		e.parsed = &record{name: name}
		if e.json == nil || json.Unmarshal(e.json, e.parsed) != nil {
			return nil, fault.Damagedf("the record of %q cannot be read", name)
		}
		d.entries[name] = e
	}
	r := *e.parsed
	return &r, nil
}

// byID returns the record of a graph id, or nil.
func (d *directory) byID(id uint64) *record {
	for name, e := range d.entries {
		if e.id == id && id != 0 {
			r, _ := d.record(name)
			return r
		}
	}
	return nil
}

// sources yields the source of a generated graph, then that one's, and so on.
func (d *directory) sources(r *record) iter.Seq[*record] {
	return func(yield func(*record) bool) {
		for range len(d.entries) {
			if r.Recipe == nil {
				return
			}
			r = d.byID(r.Recipe.Source.ID)
			if r == nil || !yield(r) {
				return
			}
		}
	}
}

// checkCurrent returns ErrConflict unless all the versions are current.
func (d *directory) checkCurrent(versions []Version) error {
	for _, v := range versions {
		if r := d.byID(v.ID); r == nil || r.Version != v {
			return ErrConflict
		}
	}
	return nil
}

func (d *directory) put(tx *bolt.Tx, r *record) error {
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	value := append(binary.LittleEndian.AppendUint64(nil, r.ID), text...)
	d.entries[r.name] = directoryEntry{r.ID, text, checksum(r.name, value), nil}
	if err := tx.Bucket([]byte(graphsBucket)).Put([]byte(r.name), withChecksum(r.name, value)); err != nil {
		return err
	}
	return putHeader(tx, digestKey, d.digest())
}

func (d *directory) delete(tx *bolt.Tx, name string) error {
	delete(d.entries, name)
	if err := tx.Bucket([]byte(graphsBucket)).Delete([]byte(name)); err != nil {
		return err
	}
	return putHeader(tx, digestKey, d.digest())
}
