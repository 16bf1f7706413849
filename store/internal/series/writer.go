package series

import (
	"context"
	"encoding/binary"
	"math/rand/v2"
	"runtime"
	"sync"

	bolt "go.etcd.io/bbolt"

	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
)

// TransactionBytes is how much a Writer puts in one transaction, which holds it all
// in memory, counting keyCost for each key. Tests lower it.
var TransactionBytes = 12 << 20

const (
	keyCost    = 128
	batchBytes = 256 << 10
	// newFill leaves a page room for a few updates before it must split.
	newFill = 0.96
)

// A Source gives the values of a new series.
type Source struct {
	Ref   *Ref // is set to the new series
	Count int
	Bytes int64 // an estimate
	// Fill adds values from up to to. It is called from several goroutines.
	Fill func(b *Batch, from, to uint32) error
}

// Encoded returns a source whose encode function appends value i to a buffer.
func Encoded(ref *Ref, count int, bytes int64, encode func(buffer []byte, i uint32) []byte) Source {
	return Source{ref, count, bytes, func(b *Batch, from, to uint32) error {
		for i := from; i < to; i++ {
			b.finishValue(encode(b.buffer, i))
		}
		return nil
	}}
}

// Of returns a source of the given values.
func Of(ref *Ref, values [][]byte) Source {
	var bytes int64
	for _, value := range values {
		bytes += int64(len(value))
	}
	return Encoded(ref, len(values), bytes, func(buffer []byte, i uint32) []byte { return append(buffer, values[i]...) })
}

// CopyOf returns a source that copies the series in *ref out of a file. Its Sum
// stays the same if the copy is true.
func CopyOf(ref *Ref, f *boltfile.File) Source {
	old := *ref
	f.ReadAhead()
	return Source{ref, int(old.Count), old.Bytes, func(b *Batch, from, to uint32) error {
		_, err := old.Scan(f, from, to, func(_ uint32, value []byte) error {
			b.finishValue(append(b.buffer, value...))
			return nil
		})
		return err
	}}
}

// A Batch is a run of sealed values.
type Batch struct {
	id     uint64
	ref    *Ref
	first  uint32
	buffer []byte
	ends   []int
	sum    uint32
	err    error
	filled chan struct{}
}

// finishValue takes the buffer back with one more value in it.
func (b *Batch) finishValue(buffer []byte) {
	var sum uint32
	b.buffer, sum = Ref{ID: b.id}.appendChecksum(buffer, len(b.buffer), b.first+uint32(len(b.ends)))
	b.ends, b.sum = append(b.ends, len(b.buffer)), b.sum+sum
}

// A Writer writes to a locked file in as many transactions as it takes. End it
// with Commit or Rollback.
type Writer struct {
	file    *boltfile.File
	tx      *bolt.Tx
	pending int
}

// NewWriter returns a writer to a file that is locked for writing.
func NewWriter(f *boltfile.File) *Writer { return &Writer{file: f} }

// Do runs guarded code in the current transaction.
func (w *Writer) Do(do func(*bolt.Tx) error) (err error) {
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
	return w.Do(w.file.Commit)
}

// Rollback drops the current transaction, if any.
func (w *Writer) Rollback() {
	boltfile.Rollback(w.tx)
	w.tx, w.pending = nil, 0
}

// Write fills a new storage id from each source. It may commit on the way, and
// leaves its last transaction open for whatever publishes the series.
func (w *Writer) Write(ctx context.Context, sources []Source, progress func(done, total int64)) error {
	var total, done int64
	for _, source := range sources {
		*source.Ref = Ref{}
		total += int64(source.Count)
	}
	filling, stop := context.WithCancel(ctx)
	batches := make(chan *Batch, min(2*runtime.GOMAXPROCS(0), 16))
	var fillers sync.WaitGroup
	fillers.Go(func() { fillBatches(filling, sources, batches, &fillers) })
	defer fillers.Wait()
	defer stop()
	for b := range batches {
		<-b.filled
		if b.err != nil {
			return b.err
		}
		if w.pending >= TransactionBytes {
			if err := w.Commit(); err != nil {
				return err
			}
		}
		if err := w.Do(b.put); err != nil {
			return err
		}
		w.pending += len(b.buffer) + keyCost*len(b.ends)
		done += int64(len(b.ends))
		progress(done, total)
	}
	return ctx.Err()
}

// fillBatches sends batches in order and fills them in parallel meanwhile.
func fillBatches(ctx context.Context, sources []Source, batches chan<- *Batch, fillers *sync.WaitGroup) {
	defer close(batches)
	for _, source := range sources {
		id := NewID()
		each := source.Bytes/int64(max(source.Count, 1)) + checksumBytes
		step := int(max(1, batchBytes/each))
		for from := 0; from < source.Count && ctx.Err() == nil; from += step {
			to := min(from+step, source.Count)
			b := &Batch{id: id, ref: source.Ref, first: uint32(from), filled: make(chan struct{})}
			select {
			case batches <- b:
			case <-ctx.Done():
				return
			}
			fillers.Go(func() {
				defer close(b.filled)
				b.buffer, b.ends = make([]byte, 0, int(each)*(to-from)), make([]int, 0, to-from)
				b.err = source.Fill(b, uint32(from), uint32(to))
			})
		}
	}
}

// put stores the batch. Keys go in ascending order: bbolt splits pages only at
// commit, so random inserts into one transaction take quadratic time.
func (b *Batch) put(tx *bolt.Tx) error {
	b.ref.ID = b.id
	bucket, err := tx.Bucket([]byte(Parent)).CreateBucketIfNotExists([]byte(b.ref.Bucket()))
	if err != nil {
		return err
	}
	bucket.FillPercent = newFill
	key, start := make([]byte, 4), 0
	for i, end := range b.ends {
		binary.BigEndian.PutUint32(key, b.first+uint32(i))
		if err := bucket.Put(key, b.buffer[start:end]); err != nil {
			return err
		}
		start = end
	}
	b.ref.Count += uint32(len(b.ends))
	b.ref.Sum += b.sum
	b.ref.Bytes += int64(len(b.buffer))
	return nil
}

// NewID returns an id that is not 0. Ids are random, so that no damaged counter
// and no restored backup can bring one back.
func NewID() uint64 { return rand.Uint64()>>1 + 1 }
