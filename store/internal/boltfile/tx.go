package boltfile

import (
	"unsafe"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store/internal/fault"
)

// A Tx is a transaction that checks each page before bbolt follows a pointer to it.
// It is for one goroutine, and its buckets must be used inside fault.Guard.
type Tx struct {
	file  *File
	bolt  *bolt.Tx
	pages committedPages
}

// Begin starts a transaction, which must be ended by Commit or Rollback.
func (f *File) Begin(write bool) (*Tx, error) {
	tx, err := f.db.Begin(write)
	if err != nil {
		return nil, err
	}
	info, commit := f.db.Info(), uint64(tx.ID())
	t := &Tx{file: f, bolt: tx}
	t.pages.mapped = unsafe.Slice(*(**byte)(unsafe.Pointer(&info.Data)), tx.Size())
	t.pages.size = uint64(info.PageSize)
	if write {
		t.pages.rewritable = map[uint64]bool{}
		commit--
	}
	if s := f.seal.Load(); s != nil && s.commit == commit {
		t.pages.free = s.free
	}
	return t, nil
}

// Read runs a guarded read transaction.
func (f *File) Read(do func(*Tx) error) error {
	tx, err := f.Begin(false)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	return fault.Guard(func() error { return do(tx) })
}

// Commit makes a write transaction durable. The file must have been Sealed, or
// have passed an Audit, before its first commit.
func (t *Tx) Commit() error {
	BeforeCommit(t.file.file)
	if err := fault.Guard(t.bolt.Commit); err != nil {
		return err
	}
	t.file.writeSeal()
	return nil
}

// Rollback ends a transaction unless it has ended already.
func (t *Tx) Rollback() { _ = fault.Guard(t.bolt.Rollback) }

// Root returns the bucket that holds all others.
func (t *Tx) Root() *Bucket { return &Bucket{tx: t, bolt: t.bolt.Cursor().Bucket()} }

// A Bucket is a sorted map of keys to values or to further buckets. What it returns
// is valid until the transaction ends, and what it is given must be.
type Bucket struct {
	tx   *Tx
	bolt *bolt.Bucket
	// Owns, if set, tells the bucket's own entries from those of others. A write asks
	// it about each leaf, so that a stray pointer cannot make it free a foreign page.
	Owns func(key, value []byte) bool

	endChecked bool
}

// Bucket returns the bucket of a name inside this one, or nil.
func (b *Bucket) Bucket(name string) (*Bucket, error) {
	if err := b.check([]byte(name), reach{entries: 1}); err != nil {
		return nil, err
	}
	inner := b.bolt.Bucket([]byte(name))
	if inner == nil {
		return nil, nil
	}
	return &Bucket{tx: b.tx, bolt: inner}, nil
}

// Need is Bucket for one that only damage can have taken away.
func (b *Bucket) Need(name string) (*Bucket, error) {
	inner, err := b.Bucket(name)
	if inner == nil && err == nil {
		err = fault.Damagedf("a bucket is missing")
	}
	return inner, err
}

// Make is Bucket, but creates the bucket if there is none.
func (b *Bucket) Make(name string) (*Bucket, error) {
	if inner, err := b.Bucket(name); inner != nil || err != nil {
		return inner, err
	}
	created, err := b.bolt.CreateBucket([]byte(name))
	return &Bucket{tx: b.tx, bolt: created}, asDamage(err)
}

// Get returns the value of a key, or nil.
func (b *Bucket) Get(key []byte) ([]byte, error) {
	if err := b.check(key, reach{entries: 1}); err != nil {
		return nil, err
	}
	return b.bolt.Get(key), nil
}

// Seek returns the first entry whose key is not below the given one, or a nil key.
func (b *Bucket) Seek(key []byte) (found, value []byte, err error) {
	err = b.Scan(key, 1, func(k, v []byte) error {
		found, value = k, v
		return nil
	})
	return found, value, err
}

// Scan visits at most so many entries, from a key on. Nothing may have been
// deleted from the bucket in this transaction.
func (b *Bucket) Scan(from []byte, entries int, visit func(key, value []byte) error) error {
	if err := b.check(from, reach{entries: entries}); err != nil {
		return err
	}
	cursor := b.bolt.Cursor()
	var key, value []byte
	if from == nil {
		key, value = cursor.First()
	} else {
		key, value = cursor.Seek(from)
	}
	for ; key != nil; key, value = cursor.Next() {
		entries--
		if err := visit(key, value); err != nil || entries == 0 {
			return err
		}
	}
	return nil
}

// SetFill says how full to leave the pages that this transaction splits.
func (b *Bucket) SetFill(share float64) { b.bolt.FillPercent = share }

// Put sets the value of a key.
func (b *Bucket) Put(key, value []byte) error {
	if err := b.check(key, reach{entries: 1}); err != nil {
		return err
	}
	return asDamage(b.bolt.Put(key, value))
}

// Append is Put for a key above all that the bucket has. Those all go the same way, which is checked once.
func (b *Bucket) Append(key, value []byte) error {
	if !b.endChecked {
		b.endChecked = true
		return b.Put(key, value)
	}
	return asDamage(b.bolt.Put(key, value))
}

// Delete removes a key, if it is there.
func (b *Bucket) Delete(key []byte) error {
	if err := b.check(key, reach{neighbors: true}); err != nil {
		return err
	}
	return asDamage(b.bolt.Delete(key))
}

// CheckWhole returns an ErrDamaged unless a write can safely free all the bucket's pages.
func (b *Bucket) CheckWhole() error { return b.check(nil, reach{entries: AllEntries}) }

// DeleteBucket frees a bucket inside this one, which must have passed CheckWhole.
func (b *Bucket) DeleteBucket(name string) error {
	if err := b.check([]byte(name), reach{neighbors: true}); err != nil {
		return err
	}
	return asDamage(b.bolt.DeleteBucket([]byte(name)))
}

func (b *Bucket) check(key []byte, r reach) error {
	if b.bolt.Root() == 0 {
		return nil // it lies in its parent's page
	}
	d := descent{&b.tx.pages, r, b.Owns}
	return asDamage(d.visit(subtree{id: uint64(b.bolt.Root())}, key))
}

// asDamage is for errors that a sound file cannot give, such as a value in a bucket's place.
func asDamage(err error) error {
	if err == nil {
		return nil
	}
	return fault.Damagedf("%v", err)
}
