package series

import (
	"bytes"
	"context"
	"hash/crc32"
	"sort"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store/internal/boltfile"
)

// An Edit changes some values of a series.
type Edit struct {
	ref     *Ref
	changes int
	at      func(change int) uint32 // the number that it is for
	runs    bool
	apply   func(b *Batch, old Value, from, to int) error
}

// EditRuns returns an edit of a series of runs. The changes are in ascending order
// of the number that at gives. For each run that covers some of them, apply adds
// the runs that take its place, the last under the old key. Several calls run at once.
func EditRuns[C any](ref *Ref, changes []C, at func(C) uint32, apply func(b *Batch, old Value, changes []C) error) Edit {
	e := Edit{ref: ref, changes: len(changes), runs: true}
	e.at = func(i int) uint32 { return at(changes[i]) }
	e.apply = func(b *Batch, old Value, from, to int) error { return apply(b, old, changes[from:to]) }
	return e
}

// EditValues is EditRuns for a series that is numbered from 0. Here apply appends the
// new value to a buffer. The series grows by values just past its end, whose old data is nil.
func EditValues[C any](ref *Ref, changes []C, at func(C) uint32, apply func(buffer, old []byte, changes []C) ([]byte, error)) Edit {
	e := EditRuns(ref, changes, at, func(b *Batch, old Value, changes []C) error {
		if old.Key != at(changes[0]) {
			return errMissing
		}
		data, err := apply(b.data, old.Data, changes)
		if err == nil {
			b.finish(old.Key, data)
		}
		return err
	})
	e.runs = false
	return e
}

// from returns the first change for a number that is not below a key.
func (e Edit) from(key uint32) int {
	return sort.Search(e.changes, func(i int) bool { return e.at(i) >= key })
}

// after returns the first change for a number above a key.
func (e Edit) after(key uint32) int {
	return sort.Search(e.changes, func(i int) bool { return e.at(i) > key })
}

// InPlaceBytes is how much of a series an edit may hold in memory. Tests lower it.
var InPlaceBytes int64 = 12 << 20

// fitsInPlace reports whether the pages that the edit touches are few, either
// outright or beside those of the series, and beside the memory.
func (e Edit) fitsInPlace() bool {
	room := min(InPlaceBytes+e.ref.Bytes/2, memory.Limit()/16)
	for i := 0; i < e.changes && room >= 0; i = e.after(e.at(i)) {
		room -= boltfile.PageSize
	}
	return e.ref.Count > 0 && room >= 0
}

// WriteAndEdit is Write, and then makes the edits in the transaction that it leaves open.
// A series that an edit touches all over is instead copied with the changes, as one more source.
func (w *Writer) WriteAndEdit(ctx context.Context, sources []Source, edits []Edit, progress func(done, total int64)) error {
	var inPlace []Edit
	for _, e := range edits {
		switch {
		case e.changes == 0:
		case e.fitsInPlace():
			inPlace = append(inPlace, e)
		default:
			sources = append(sources, e.copyFrom(w.file))
		}
	}
	err := w.Write(ctx, sources, progress)
	for i := 0; i < len(inPlace) && err == nil; i++ {
		progress(int64(i), int64(len(inPlace)))
		err = w.Do(func(tx *boltfile.Tx) error { return w.editInPlace(ctx, tx, inPlace[i]) })
	}
	return err
}

func (w *Writer) editInPlace(ctx context.Context, tx *boltfile.Tx, e Edit) error {
	bucket, err := e.ref.open(tx)
	if err != nil {
		return err
	}
	reader := Reader{*e.ref, tx, bucket}
	for from := 0; from < e.changes && ctx.Err() == nil; {
		old := Value{Key: e.at(from)}
		if e.runs || old.Key != e.ref.Count {
			old, err = reader.Covering(old.Key)
			if err != nil {
				return err
			}
		}
		to := e.after(old.Key)
		b := &Batch{ref: e.ref, id: e.ref.ID}
		if err := e.apply(b, old, from, to); err != nil {
			return err
		}
		if err := w.replace(bucket, old, b); err != nil {
			return err
		}
		from = to
	}
	return ctx.Err()
}

// replace puts a batch in the place of a value, which may be none.
func (w *Writer) replace(bucket *boltfile.Bucket, old Value, b *Batch) error {
	if old.Data != nil {
		if bytes.Equal(old.Data, b.data[:len(b.data)-crc32.Size]) {
			return nil
		}
		b.ref.Count--
		b.ref.Sum -= old.sum
		b.ref.Bytes -= int64(len(old.Data) + crc32.Size)
	}
	return w.put(bucket.Put, b)
}
