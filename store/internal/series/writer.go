package series

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
)

// TransactionBytes is how much a Writer puts in one transaction, which holds it all
// in memory. Tests lower it.
var TransactionBytes = 6 << 20

// newFill leaves a page room for a few updates before it must split.
const newFill = 0.96

// A Writer writes to a locked file in as many transactions as it takes. End it
// with Commit or Rollback.
type Writer struct {
	file *boltfile.File
	tx   *boltfile.Tx
	// held are the batches in the transaction, since bbolt copies values only at the commit.
	held      []*Batch
	heldBytes int
	spare     sync.Pool // of *Batch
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
	for _, b := range w.held {
		w.spare.Put(b)
	}
	w.tx, w.held, w.heldBytes = nil, nil, 0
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
	// The batches of the next transaction are made while the last one is committed.
	var committing errgroup.Group
	var next []*Batch
	bytes := w.heldBytes
	err := parallel.Ordered(ctx, tasksOf(sources), w.fill, func(b **Batch) error {
		if bytes >= TransactionBytes {
			if err := committing.Wait(); err != nil {
				return err
			}
			full := next
			committing.Go(func() error { return w.commitWith(full) })
			next, bytes = nil, 0
		}
		next = append(next, *b)
		bytes += (*b).memory()
		done += int64(len((*b).data))
		progress(min(done, total), total)
		return nil
	})
	if err := cmp.Or(committing.Wait(), err); err != nil {
		return err
	}
	return w.appendAll(next)
}

// A task is a part of a source, which is to have a storage id.
type task struct {
	source Source
	id     uint64
	part   Part
}

func tasksOf(sources []Source) iter.Seq[task] {
	return func(yield func(task) bool) {
		for _, source := range sources {
			id := NewID()
			for part := range source.Parts {
				if !yield(task{source, id, part}) {
					return
				}
			}
		}
	}
}

func (w *Writer) fill(t task, filled **Batch) error {
	b, _ := w.spare.Get().(*Batch)
	if b == nil {
		b = new(Batch)
	}
	room := int(min(t.source.Bytes, PartBytes)) * 9 / 8
	*b = Batch{ref: t.source.Ref, id: t.id, data: slices.Grow(b.data[:0], room), keys: b.keys[:0], ends: b.ends[:0]}
	*filled = b
	return t.part(b)
}

func (w *Writer) commitWith(batches []*Batch) error {
	if err := w.appendAll(batches); err != nil {
		return err
	}
	return w.Commit()
}

func (w *Writer) appendAll(batches []*Batch) error {
	return w.Do(func(tx *boltfile.Tx) error {
		for _, b := range batches {
			if err := w.append(tx, b); err != nil {
				return err
			}
		}
		return nil
	})
}

// append adds a batch to the end of its series, which it creates if need be.
func (w *Writer) append(tx *boltfile.Tx, b *Batch) error {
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
	return w.put(bucket.Append, b)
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
func (w *Writer) put(store func(key, value []byte) error, b *Batch) error {
	w.held = append(w.held, b)
	w.heldBytes += b.memory()
	start := 0
	for i, end := range b.ends {
		if err := store(keyOf(b.keys[i]), b.data[start:end]); err != nil {
			return err
		}
		start = end
	}
	b.ref.Count += uint32(len(b.keys))
	b.ref.Sum += b.sum
	b.ref.Bytes += int64(len(b.data))
	return nil
}
