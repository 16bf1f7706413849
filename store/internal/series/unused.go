package series

import (
	"cmp"
	"context"
	"encoding/binary"

	"github.com/bgq/bgq/store/internal/boltfile"
	"github.com/bgq/bgq/store/internal/fault"
)

// unusedBucket marks the series that no record points to: replaced ones, and those that
// are still being filled, or whose writer died. Nothing without a mark is ever freed.
const unusedBucket = "unused"

// mark is the value under the name of a series that is unused: the name's checksum.
func mark(name string) string {
	return string(binary.LittleEndian.AppendUint32(nil, checksum(1, []byte(name))))
}

// MarkUnused lets Reclaim free some series.
func MarkUnused(tx *boltfile.Tx, refs ...*Ref) error {
	return eachMark(tx, refs, func(marks *boltfile.Bucket, name string) error { return marks.Put([]byte(name), []byte(mark(name))) })
}

// MarkUsed keeps Reclaim from freeing some series.
func MarkUsed(tx *boltfile.Tx, refs ...*Ref) error {
	return eachMark(tx, refs, func(marks *boltfile.Bucket, name string) error { return marks.Delete([]byte(name)) })
}

func eachMark(tx *boltfile.Tx, refs []*Ref, do func(marks *boltfile.Bucket, name string) error) error {
	marks, err := tx.Root().Make(unusedBucket)
	for _, ref := range refs {
		if ref.ID != 0 && err == nil {
			err = do(marks, ref.Bucket())
		}
	}
	return err
}

// Unused returns the series that are marked as unused, with nothing but their ids.
func Unused(f *boltfile.File) (refs []*Ref, err error) {
	err = f.Read(func(tx *boltfile.Tx) error {
		marks, err := tx.Root().Bucket(unusedBucket)
		if marks == nil {
			return err
		}
		return marks.Scan(nil, boltfile.AllEntries, func(name, value []byte) error {
			if len(name) == 8 && len(value) == 4 && string(value) == mark(string(name)) {
				refs = append(refs, &Ref{ID: binary.BigEndian.Uint64(name)})
			}
			return nil
		})
	})
	return refs, err
}

// Reclaim frees unused series, in a commit of its own. Freeing a damaged one could free
// the pages of another, so it leaves such a one where it is for good, and reports that.
func (w *Writer) Reclaim(ctx context.Context, unused []*Ref) (leftDamaged bool, err error) {
	defer w.Rollback()
	for _, ref := range unused {
		err := w.Do(func(tx *boltfile.Tx) error {
			damaged, err := ref.free(tx)
			leftDamaged = leftDamaged || damaged
			return err
		})
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return false, err
		}
	}
	if err := w.Do(func(tx *boltfile.Tx) error { return MarkUsed(tx, unused...) }); err != nil {
		return false, err
	}
	return leftDamaged, w.Commit()
}

func (r Ref) free(tx *boltfile.Tx) (damaged bool, err error) {
	parent, err := tx.Root().Need(Parent)
	if err != nil {
		return false, err
	}
	// An older bgq frees the series that a failed upgrade has left, but not their marks.
	bucket, err := parent.Bucket(r.Bucket())
	if bucket == nil {
		return err != nil, nil
	}
	bucket.Owns = r.owns
	if fault.Guard(bucket.CheckWhole) != nil {
		return true, nil
	}
	return false, parent.DeleteBucket(r.Bucket())
}
