package series

import (
	"bytes"
	"errors"
	"math"

	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
)

// A Reader reads single values in one transaction.
type Reader struct {
	ref    Ref
	tx     *boltfile.Tx
	bucket *boltfile.Bucket // once needed
}

// Reader returns a reader of the series.
func (r Ref) Reader(tx *boltfile.Tx) *Reader { return &Reader{ref: r, tx: tx} }

// Get returns the data of the value with a key.
func (r *Reader) Get(key uint32) ([]byte, error) {
	v, err := r.Covering(key)
	if err == nil && v.Key != key {
		return nil, errMissing
	}
	return v.Data, err
}

// Covering returns the first value whose key is not below a number.
func (r *Reader) Covering(number uint32) (v Value, err error) {
	err = fault.Guard(func() (err error) {
		if r.bucket == nil {
			r.bucket, err = r.ref.open(r.tx)
			if err != nil {
				return err
			}
		}
		key, stored, err := r.bucket.Seek(keyOf(number))
		if err == nil {
			v, err = r.ref.value(key, stored)
		}
		return err
	})
	return v, err
}

// Scan visits the values with keys from first through last, in a transaction of its
// own, and returns the sum of their checksums. Only Verify tells if one is missing.
func (r Ref) Scan(f *boltfile.File, first, last uint32, visit func(Value) error) (sum uint32, err error) {
	err = r.scan(f, first, func(v Value) error {
		if v.Key > last {
			return errStop
		}
		sum += v.sum
		return visit(v)
	})
	return sum, err
}

// errStop ends a scan, which then returns no error.
var errStop = errors.New("stop")

// scanStep is how many values a scan checks the pages of at a time.
const scanStep = 64

func (r Ref) scan(f *boltfile.File, first uint32, visit func(Value) error) error {
	if r.Count == 0 {
		return nil
	}
	err := f.Read(func(tx *boltfile.Tx) error {
		bucket, err := r.open(tx)
		next := uint64(first)
		for seen := scanStep; seen == scanStep && next <= math.MaxUint32 && err == nil; {
			seen = 0
			err = bucket.Scan(keyOf(uint32(next)), scanStep, func(key, stored []byte) error {
				v, err := r.value(key, stored)
				if err != nil {
					return err
				}
				if uint64(v.Key) < next {
					return fault.Damagedf("stored values are out of order")
				}
				seen, next = seen+1, uint64(v.Key)+1
				return visit(v)
			})
		}
		return err
	})
	if errors.Is(err, errStop) {
		return nil
	}
	return err
}

// Each visits the whole series and verifies its sum.
func (r Ref) Each(f *boltfile.File, visit func(Value) error) error {
	f.ReadAhead()
	sum, err := r.Scan(f, 0, math.MaxUint32, visit)
	if err != nil {
		return err
	}
	return r.Verify(sum)
}

// Equals reports whether the series is sound and has exactly these values.
func (r Ref) Equals(f *boltfile.File, values [][]byte) bool {
	return int(r.Count) == len(values) && r.Each(f, func(v Value) error {
		if int(v.Key) >= len(values) || !bytes.Equal(v.Data, values[v.Key]) {
			return errDiffers
		}
		return nil
	}) == nil
}

var errDiffers = errors.New("a value differs")
