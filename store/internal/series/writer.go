package series

import (
	"context"
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
)

// TransactionBytes is how much a Writer puts in one transaction, which holds it all
// in memory, counting keyCost for each key. Tests lower it.
var TransactionBytes = 12 << 20

const (
	keyCost = 128
	// newFill leaves a page room for a few updates before it must split.
	newFill = 0.96
)

// A Writer writes to a locked file in as many transactions as it takes. End it
// with Commit or Rollback.
type Writer struct {
	file *boltfile.File
	tx   *boltfile.Tx
	keys int // put in the transaction
	// values holds what was put in the transaction, since bbolt copies it only at the commit.
	values []byte
}

// NewWriter returns a writer to a file that is locked for writing.
func NewWriter(f *boltfile.File) *Writer { return &Writer{file: f} }

// Do runs guarded code in the current transaction.
func (w *Writer) Do(do func(*boltfile.Tx) error) (err error) {
	if w.tx == nil {
		w.tx, err = w.file.Begin(true)
		if err != nil {
			return err
		}
	}
	return fault.Guard(func() error { return do(w.tx) })
}

// Commit makes the current transaction durable, even if it is empty.
func (w *Writer) Commit() error {
	defer w.Rollback()
	return w.Do((*boltfile.Tx).Commit)
}

// Rollback drops the current transaction, if any.
func (w *Writer) Rollback() {
	if w.tx != nil {
		w.tx.Rollback()
	}
	w.tx, w.keys, w.values = nil, 0, w.values[:0]
}

// Write fills a new storage id from each source. It may commit on the way, and
// leaves its last transaction open for whatever publishes the series. They count
// as unused until then.
func (w *Writer) Write(ctx context.Context, sources []Source, progress func(done, total int64)) error {
	var total, done int64
	for _, source := range sources {
		*source.Ref = Ref{}
		total += source.Bytes
	}
	w.values = slices.Grow(w.values, max(0, int(min(total, int64(TransactionBytes+2*PartBytes)))-len(w.values)))
	fill := func(part Part, b *Batch) error { return part(b) }
	return parallel.Ordered(ctx, partsOf(sources), fill, func(b *Batch) error {
		if len(w.values)+keyCost*w.keys >= TransactionBytes {
			if err := w.Commit(); err != nil {
				return err
			}
		}
		done += int64(len(b.data))
		progress(min(done, total), total)
		return w.Do(func(tx *boltfile.Tx) error { return w.append(tx, b) })
	})
}

// partsOf yields the parts of all the sources, each of which first readies its batch.
func partsOf(sources []Source) iter.Seq[Part] {
	return func(yield func(Part) bool) {
		for _, source := range sources {
			id := NewID()
			for part := range source.Parts {
				readyAndFill := func(b *Batch) error {
					b.reset(source.Ref, id)
					return part(b)
				}
				if !yield(readyAndFill) {
					return
				}
			}
		}
	}
}

// append adds a batch to the end of its series, which it creates if need be.
func (w *Writer) append(tx *boltfile.Tx, b *Batch) error {
	if len(b.keys) == 0 {
		return nil
	}
	if b.ref.ID == 0 {
		b.ref.ID = b.id
		if err := create(tx, b.ref); err != nil {
			return err
		}
	}
	bucket, err := b.ref.open(tx)
	if err != nil {
		return err
	}
	bucket.SetFill(newFill)
	return w.put(bucket, b)
}

func create(tx *boltfile.Tx, ref *Ref) error {
	parent, err := tx.Root().Need(Parent)
	if err != nil {
		return err
	}
	if _, err := parent.Make(ref.Bucket()); err != nil {
		return err
	}
	return MarkUnused(tx, ref)
}

// put stores a batch and adds it to its Ref. Keys go in ascending order: bbolt splits
// pages only at commit, so random inserts into one transaction take quadratic time.
func (w *Writer) put(bucket *boltfile.Bucket, b *Batch) error {
	w.values = append(w.values, b.data...)
	values, start := w.values[len(w.values)-len(b.data):], 0
	for i, end := range b.ends {
		if err := bucket.Put(keyOf(b.keys[i]), values[start:end]); err != nil {
			return err
		}
		start = end
	}
	w.keys += len(b.keys)
	b.ref.Count += uint32(len(b.keys))
	b.ref.Sum += b.sum
	b.ref.Bytes += int64(len(b.data))
	return nil
}
