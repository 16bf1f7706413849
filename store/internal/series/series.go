// Package series keeps checksummed values under ascending numbers, in bbolt buckets.
// Everything large in a catalog is a series.
//
// Most series number their values 0, 1, 2 and so on. In a series of runs, a value
// stands for all the numbers above the key before it, up to its own.
package series

import (
	"encoding/binary"
	"hash/crc32"
	"math/rand/v2"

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
	Sum   uint32 `json:"sum"` // of its values' checksums; exposes a lost or outdated one
	Bytes int64  `json:"bytes"`
	// Older is set if the values are in an older format.
	Older Translator `json:"-"`
}

// A Translator turns a value of an older format into today's.
type Translator interface {
	Translate(Value) ([]byte, error)
}

// A Value has passed its checksum. Its data lasts as long as the transaction that read it.
type Value struct {
	Key  uint32
	Data []byte
	sum  uint32
}

// NewID returns an id that is not 0. Ids are random, so that no damaged counter
// and no restored backup can bring one back.
func NewID() uint64 { return rand.Uint64()>>1 + 1 }

// Bucket returns the name of the series' bucket.
func (r Ref) Bucket() string { return string(binary.BigEndian.AppendUint64(nil, r.ID)) }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(key uint32, data []byte) uint32 { return crc32.Update(key, castagnoli, data) }

// mask ties a stored checksum to the storage id.
func (r Ref) mask() uint32 { return uint32(r.ID) ^ uint32(r.ID>>32) }

func keyOf(number uint32) []byte { return binary.BigEndian.AppendUint32(nil, number) }

var errMissing = fault.Damagedf("a stored value is missing")

// value verifies an entry of the series' bucket.
func (r Ref) value(key, stored []byte) (v Value, err error) {
	if len(key) != 4 || len(stored) < crc32.Size {
		return Value{}, errMissing
	}
	v.Key, v.Data = binary.BigEndian.Uint32(key), stored[:len(stored)-crc32.Size]
	v.sum = checksum(v.Key, v.Data)
	if v.sum^r.mask() != binary.LittleEndian.Uint32(stored[len(v.Data):]) {
		return Value{}, fault.Damagedf("a stored value fails its checksum")
	}
	if r.Older != nil {
		v.Data, err = r.Older.Translate(v)
	}
	return v, err
}

func (r Ref) owns(key, stored []byte) bool {
	_, err := r.value(key, stored)
	return err == nil
}

// Verify compares the sum of all checksums that were read with the recorded one.
func (r Ref) Verify(sum uint32) error {
	if sum != r.Sum {
		return fault.Damagedf("a stored value is lost, or not the one last written")
	}
	return nil
}

func (r Ref) open(tx *boltfile.Tx) (*boltfile.Bucket, error) {
	parent, err := tx.Root().Need(Parent)
	if err != nil {
		return nil, err
	}
	bucket, err := parent.Need(r.Bucket())
	if err != nil {
		return nil, err
	}
	bucket.Owns = r.owns
	return bucket, nil
}
