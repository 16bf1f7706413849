// Package series keeps runs of checksummed values, numbered from 0, in bbolt
// buckets. Everything large in a catalog is a series. Since a series has no
// gaps, a key that damage has hidden is noticed as surely as a changed value.
package series

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
)

// Parent is the bucket that holds a bucket for each series.
const Parent = "data"

// A Ref names a series and says what it must hold. The zero Ref is an empty
// series without a bucket.
type Ref struct {
	ID    uint64 `json:"id"` // the storage id
	Count uint32 `json:"count"`
	Sum   uint32 `json:"sum"` // of its values' checksums; exposes an outdated page
	Bytes int64  `json:"bytes"`
}

// Bucket returns the name of the series' bucket.
func (r Ref) Bucket() string { return string(binary.BigEndian.AppendUint64(nil, r.ID)) }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Checksum returns the CRC-32C of a value, started from a seed that stands for its key.
func Checksum(seed uint32, value []byte) uint32 { return crc32.Update(seed, castagnoli, value) }

// checksumBytes is the length of the checksum that follows each value.
const checksumBytes = 4

// mask ties a stored checksum to the storage id.
func (r Ref) mask() uint32 { return uint32(r.ID) ^ uint32(r.ID>>32) }

// appendChecksum appends the checksum of value i, which is buffer[start:].
func (r Ref) appendChecksum(buffer []byte, start int, i uint32) (sealed []byte, sum uint32) {
	sum = Checksum(i, buffer[start:])
	return binary.LittleEndian.AppendUint32(buffer, sum^r.mask()), sum
}

func (r Ref) verifyValue(stored []byte, i uint32) (value []byte, sum uint32, err error) {
	if len(stored) < checksumBytes {
		return nil, 0, fault.Damagedf("a stored value is missing")
	}
	value = stored[:len(stored)-checksumBytes]
	sum = Checksum(i, value)
	if sum^r.mask() != binary.LittleEndian.Uint32(stored[len(value):]) {
		return nil, 0, fault.Damagedf("a stored value fails its checksum")
	}
	return value, sum, nil
}

// Verify compares the sum of all checksums that were read with the recorded one.
func (r Ref) Verify(sum uint32) error {
	if sum != r.Sum {
		return fault.Damagedf("a stored value is not the one last written")
	}
	return nil
}

func (r Ref) open(tx *bolt.Tx) (*bolt.Bucket, error) {
	bucket, err := boltfile.Bucket(tx, Parent, r.Bucket())
	if bucket == nil && err == nil {
		err = fault.Damagedf("a bucket is missing")
	}
	return bucket, err
}

// A Reader reads single values in one transaction.
type Reader struct {
	ref    Ref
	tx     *bolt.Tx
	cursor *bolt.Cursor
	key    [4]byte
}

// Reader returns a reader of the series.
func (r Ref) Reader(tx *bolt.Tx) *Reader { return &Reader{ref: r, tx: tx} }

// Get returns value i, which is valid until the transaction ends.
func (r *Reader) Get(i uint32) ([]byte, error) {
	value, _, err := r.get(i)
	return value, err
}

func (r *Reader) get(i uint32) (value []byte, sum uint32, err error) {
	err = fault.Guard(func() error {
		if r.cursor == nil {
			bucket, err := r.ref.open(r.tx)
			if err != nil {
				return err
			}
			r.cursor = bucket.Cursor()
		}
		binary.BigEndian.PutUint32(r.key[:], i)
		if err := boltfile.CheckDescent(r.cursor.Bucket(), r.key[:], 1); err != nil {
			return err
		}
		_, stored := r.cursor.Seek(r.key[:])
		value, sum, err = r.ref.verifyValue(stored, i)
		return err
	})
	return value, sum, err
}

// Scan visits values from up to to in a transaction of its own, and returns the
// sum of their checksums. A value is valid only during its visit.
func (r Ref) Scan(f *boltfile.File, from, to uint32, visit func(i uint32, value []byte) error) (total uint32, err error) {
	if from == to {
		return 0, nil
	}
	err = f.Read(func(tx *bolt.Tx) error {
		bucket, err := r.open(tx)
		if err != nil {
			return err
		}
		first := binary.BigEndian.AppendUint32(nil, from)
		if err := boltfile.CheckDescent(bucket, first, int(to-from)); err != nil {
			return err
		}
		cursor := bucket.Cursor()
		_, stored := cursor.Seek(first)
		for i := from; i < to; i++ {
			if i > from {
				_, stored = cursor.Next()
			}
			value, sum, err := r.verifyValue(stored, i)
			if err == nil {
				err = visit(i, value)
			}
			if err != nil {
				return err
			}
			total += sum
		}
		return nil
	})
	return total, err
}

// Each visits the whole series and verifies its sum.
func (r Ref) Each(f *boltfile.File, visit func(i uint32, value []byte) error) error {
	f.ReadAhead()
	sum, err := r.Scan(f, 0, r.Count, visit)
	if err != nil {
		return err
	}
	return r.Verify(sum)
}

// Equals reports whether the series is sound and has exactly these values.
func (r Ref) Equals(f *boltfile.File, values [][]byte) bool {
	return int(r.Count) == len(values) && r.Each(f, func(i uint32, value []byte) error {
		if !bytes.Equal(value, values[i]) {
			return errDiffers
		}
		return nil
	}) == nil
}

var errDiffers = errors.New("a value differs")
