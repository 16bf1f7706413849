package series

import (
	"encoding/binary"
	"iter"
)

// PartBytes is about how much a Part should make.
const PartBytes = 512 << 10

// A Source gives the values of a new series.
type Source struct {
	Ref   *Ref  // is set to the new series
	Bytes int64 // an estimate
	Parts iter.Seq[Part]
}

// A Part adds one value or more to a batch. Several run at once.
type Part func(*Batch) error

// Encoded returns a source of count values, whose encode function appends value i to a buffer.
func Encoded(ref *Ref, count int, bytes int64, encode func(buffer []byte, i uint32) []byte) Source {
	step := int(max(1, PartBytes*int64(count)/max(bytes, 1)))
	return Source{ref, bytes, func(yield func(Part) bool) {
		for from := 0; from < count; from += step {
			part := func(b *Batch) error {
				for i := uint32(from); i < uint32(min(from+step, count)); i++ {
					b.finish(i, encode(b.data, i))
				}
				return nil
			}
			if !yield(part) {
				return
			}
		}
	}}
}

// Of returns a source of the given values, which may be of any lengths.
func Of(ref *Ref, values [][]byte) Source {
	var total int64
	for _, value := range values {
		total += int64(len(value))
	}
	return Source{ref, total, func(yield func(Part) bool) {
		for from, to := 0, 0; from < len(values); from = to {
			for bytes := 0; to < len(values) && bytes < PartBytes; to++ {
				bytes += len(values[to]) + keyCost
			}
			if !yield(partOf(values[from:to], uint32(from))) {
				return
			}
		}
	}}
}

func partOf(values [][]byte, firstKey uint32) Part {
	return func(b *Batch) error {
		for i, value := range values {
			b.Add(firstKey+uint32(i), value)
		}
		return nil
	}
}

// A Batch is some values on their way into a series, each followed by its checksum.
type Batch struct {
	ref  *Ref
	id   uint64
	data []byte
	keys []uint32
	ends []int // of each value in data
	sum  uint32
}

// keyCost is about the memory that bbolt needs for a key in a transaction.
const keyCost = 128

func (b *Batch) memory() int { return cap(b.data) + keyCost*len(b.keys) }

// Add adds a copy of a value, which is the pieces one after another. Keys must ascend.
func (b *Batch) Add(key uint32, pieces ...[]byte) {
	data := b.data
	for _, piece := range pieces {
		data = append(data, piece...)
	}
	b.finish(key, data)
}

// finish takes the batch's data back with one more value in it.
func (b *Batch) finish(key uint32, data []byte) {
	sum := checksum(key, data[len(b.data):])
	b.data = binary.LittleEndian.AppendUint32(data, sum^Ref{ID: b.id}.mask())
	b.keys, b.ends = append(b.keys, key), append(b.ends, len(b.data))
	b.sum += sum
}
