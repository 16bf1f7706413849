package boltfile

import (
	"bytes"
	"fmt"
	"sort"
	"unsafe"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store/internal/fault"
)

// bbolt follows a pointer to a page's own ancestor until the stack overflows, which
// ends the process. So these functions take each way down the tree before it does.
// They must run inside fault.Guard. In a write transaction they check the pages of
// the last commit, which are all that can be damaged.

// Bucket returns the bucket at a path of names, or nil if there is none.
func Bucket(tx *bolt.Tx, path ...string) (*bolt.Bucket, error) {
	bucket := tx.Cursor().Bucket()
	for _, name := range path {
		if err := CheckDescent(bucket, []byte(name), 1); err != nil {
			return nil, err
		}
		bucket = bucket.Bucket([]byte(name))
		if bucket == nil {
			break
		}
	}
	return bucket, nil
}

// CheckDescent returns an ErrDamaged unless a cursor can safely seek a key in a
// bucket and read so many entries from there.
func CheckDescent(bucket *bolt.Bucket, key []byte, entries int) error {
	tx := bucket.Tx()
	if bucket.Root() == 0 {
		return nil
	}
	info := tx.DB().Info()
	mapped := unsafe.Slice(*(**byte)(unsafe.Pointer(&info.Data)), tx.Size())
	d := descent{mapped, uint64(info.PageSize), entries}
	if err := d.visit(uint64(bucket.Root()), key, 1); err != nil {
		return fault.Damagedf("%v", err)
	}
	return nil
}

// maxDepth is more than a tree of 2^32 entries has with two children to a branch.
const maxDepth = 40

// A descent visits the pages that a cursor will.
type descent struct {
	mapped      []byte
	pageSize    uint64
	entriesLeft int
}

// visit goes through a subtree from a key on, or from its start if that is nil.
func (d *descent) visit(id uint64, key []byte, depth int) error {
	if depth > maxDepth {
		return fmt.Errorf("page %d points at its own ancestor", id)
	}
	if id >= uint64(len(d.mapped))/d.pageSize {
		return fmt.Errorf("page %d is outside the file", id)
	}
	p := page(d.mapped[id*d.pageSize:])
	if err := p.checkTreePage(); err != nil {
		return err
	}
	first, err := p.search(key)
	if err != nil {
		return err
	}
	if p.flags() == leafPage {
		d.entriesLeft -= p.count() - first
		return nil
	}
	for i := first; i < p.count() && d.entriesLeft > 0 && err == nil; i++ {
		var e element
		e, err = p.element(i)
		if err == nil {
			err = d.visit(e.child, key, depth+1)
		}
		key = nil
	}
	return err
}

// search returns the element at which bbolt's search for a key goes on or ends.
func (p page) search(key []byte) (index int, err error) {
	if key == nil {
		return 0, nil
	}
	var found *element
	index = sort.Search(p.count(), func(i int) bool {
		e, bad := p.element(i)
		if bad != nil {
			err = bad
		}
		order := bytes.Compare(e.key, key)
		if order == 0 {
			found = new(e)
		}
		return order >= 0
	})
	switch {
	case found == nil && p.flags() == branchPage:
		index = max(index-1, 0)
	case found != nil && found.flags&bucketEntry != 0 && err == nil:
		_, _, err = found.bucket()
	}
	return index, err
}
