package store

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
)

// formatVersion is the newest format that this code reads, and the one it writes.
const formatVersion = 2

// The buckets of the directory. Each of their entries ends in a checksum.
const (
	headerBucket = "bgq"
	formatKey    = "format" // the format version
	digestKey    = "digest" // the sum of the checksums in graphsBucket
	graphsBucket = "graphs" // name to graph id and record
	// idsBucket maps a graph id to its name, or to nothing once it is removed. It also has
	// the two ids of each source and graph generated from it. Only the records are
	// believed: this says which to read.
	idsBucket = "ids"
)

func idKey(ids ...uint64) string {
	var key []byte
	for _, id := range ids {
		key = binary.BigEndian.AppendUint64(key, id)
	}
	return string(key)
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(key string, value []byte) uint32 {
	return crc32.Update(crc32.Checksum([]byte(key), castagnoli), castagnoli, value)
}

// verified returns a copy of an entry's value, or nil if it is damaged.
func verified(key string, stored []byte) (value []byte) {
	end := len(stored) - crc32.Size
	_ = fault.Guard(func() error {
		if end >= 0 && checksum(key, stored[:end]) == binary.LittleEndian.Uint32(stored[end:]) {
			value = bytes.Clone(stored[:end])
		}
		return nil
	})
	return value
}

// getEntry returns the value of an entry, or nil if there is none.
func getEntry(tx *boltfile.Tx, bucketName, key string) ([]byte, error) {
	bucket, err := tx.Root().Bucket(bucketName)
	if bucket == nil {
		return nil, err
	}
	stored, err := bucket.Get([]byte(key))
	if stored == nil {
		return nil, err
	}
	value := verified(key, stored)
	if value == nil {
		return nil, errBadEntry(key)
	}
	return value, nil
}

func errBadEntry(key string) error { return fault.Damagedf("the record of %q fails its checksum", key) }

func putEntry(tx *boltfile.Tx, bucketName, key string, value []byte) error {
	bucket, err := tx.Root().Make(bucketName)
	if err != nil {
		return err
	}
	return bucket.Put([]byte(key), binary.LittleEndian.AppendUint32(value, checksum(key, value)))
}

func getHeader(tx *boltfile.Tx, key string) (uint32, error) {
	value, err := getEntry(tx, headerBucket, key)
	if len(value) != 4 || err != nil {
		return 0, fault.Damagedf("its %s cannot be read", key)
	}
	return binary.LittleEndian.Uint32(value), nil
}

func putHeader(tx *boltfile.Tx, key string, value uint32) error {
	return putEntry(tx, headerBucket, key, binary.LittleEndian.AppendUint32(nil, value))
}
