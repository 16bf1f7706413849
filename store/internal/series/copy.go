package series

import (
	"math"

	"github.com/bgq/bgq/store/internal/boltfile"
)

// CopyOf returns a source that copies the series in *ref out of a file, and verifies it.
func CopyOf(ref *Ref, f *boltfile.File) Source { return Edit{ref: ref}.copyFrom(f) }

// appendStep is about how many changes make one part when they add values to a series.
const appendStep = 1 << 14

// copyFrom returns a source that copies the series out of a file, with the changes.
func (e Edit) copyFrom(f *boltfile.File) Source {
	old := *e.ref
	return Source{e.ref, old.Bytes, func(yield func(Part) bool) {
		spans, err := old.spans(f)
		if err != nil {
			yield(func(*Batch) error { return err })
			return
		}
		from := 0
		for _, s := range spans {
			if !yield(func(b *Batch) error { return e.copySpan(b, old, f, s) }) {
				return
			}
			from = e.after(s.last)
		}
		for from < e.changes {
			to := e.after(e.at(min(from+appendStep, e.changes-1)))
			if !yield(e.newValues(from, to)) {
				return
			}
			from = to
		}
	}}
}

// A span is the keys from first through last.
type span struct{ first, last uint32 }

// spans verifies the series and cuts it into parts.
func (r Ref) spans(f *boltfile.File) ([]span, error) {
	var spans []span
	next, bytes := uint32(0), math.MaxInt
	err := r.Each(f, func(v Value) error {
		if bytes >= PartBytes {
			spans, bytes = append(spans, span{first: next}), 0
		}
		spans[len(spans)-1].last = v.Key
		next = v.Key + 1
		bytes += len(v.Data) + keyCost
		return nil
	})
	return spans, err
}

func (e Edit) copySpan(b *Batch, old Ref, f *boltfile.File, s span) error {
	from := e.from(s.first)
	_, err := old.Scan(f, s.first, s.last, func(v Value) error {
		if from == e.changes || e.at(from) > v.Key {
			b.Add(v.Key, v.Data)
			return nil
		}
		to := e.after(v.Key)
		err := e.apply(b, v, from, to)
		from = to
		return err
	})
	return err
}

// newValues returns a part of the values that some changes add at the series' end.
func (e Edit) newValues(from, to int) Part {
	return func(b *Batch) (err error) {
		for from < to && err == nil {
			next := e.after(e.at(from))
			err = e.apply(b, Value{Key: e.at(from)}, from, next)
			from = next
		}
		return err
	}
}
