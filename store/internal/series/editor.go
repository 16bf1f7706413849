package series

import (
	"bytes"
	"encoding/binary"
	"fmt"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store/internal/boltfile"
)

// An Editor changes a series in place, inside one guarded write transaction,
// and keeps its Ref true.
type Editor struct {
	ref    *Ref
	reader *Reader
	bucket *bolt.Bucket
	// block is carved into values, which bbolt keeps until the commit.
	block []byte
}

// Edit returns an editor of the series, giving it a bucket if it has none.
func (r *Ref) Edit(tx *bolt.Tx) (*Editor, error) {
	if r.ID == 0 {
		r.ID = NewID()
		if _, err := tx.Bucket([]byte(Parent)).CreateBucket([]byte(r.Bucket())); err != nil {
			return nil, err
		}
	}
	bucket, err := r.open(tx)
	return &Editor{ref: r, reader: r.Reader(tx), bucket: bucket}, err
}

// Change replaces value i by what encode appends to a buffer. For i equal to the
// count, old is nil and the series grows.
func (e *Editor) Change(i uint32, encode func(buffer, old []byte) ([]byte, error)) (err error) {
	var old []byte
	var oldSum uint32
	if i > e.ref.Count {
		return fmt.Errorf("value %d would leave a gap in a series of %d", i, e.ref.Count)
	} else if i < e.ref.Count {
		old, oldSum, err = e.reader.get(i)
		if err != nil {
			return err
		}
	}
	if cap(e.block) < len(old)+256 {
		e.block = make([]byte, 0, len(old)+64<<10)
	}
	value, err := encode(e.block, old)
	if err != nil || i < e.ref.Count && bytes.Equal(value, old) {
		return err
	}
	sealed, sum := e.ref.appendChecksum(value, 0, i)
	e.block = sealed[len(sealed):]
	e.ref.Sum += sum - oldSum
	e.ref.Bytes += int64(len(value) - len(old))
	if i == e.ref.Count {
		e.ref.Count++
		e.ref.Bytes += checksumBytes
	}
	binary.BigEndian.PutUint32(e.reader.key[:], i)
	if old == nil { // so no read has gone down the tree for this key
		if err := boltfile.CheckDescent(e.bucket, e.reader.key[:], 1); err != nil {
			return err
		}
	}
	return e.bucket.Put(e.reader.key[:], sealed)
}
