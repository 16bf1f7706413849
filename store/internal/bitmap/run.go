package bitmap

import (
	"encoding/binary"
	"math"
)

// LastKey is the key of a side's last run, which therefore covers the nodes to come.
// Any other run's key is its last node.
const LastKey = math.MaxUint32

// RunBytes is the size that runs are cut to. One may grow to twice that before it is cut again.
const RunBytes = 2 << 10

// A Run holds the bitmaps of consecutive nodes. It is stored as First in a varint, then Entries.
type Run struct {
	First uint32
	// Entries has each bitmap after its length.
	Entries []byte
}

// ParseRun reads a stored run, without copying it.
func ParseRun(value []byte) (Run, error) {
	first, n := binary.Uvarint(value)
	if n <= 0 || first > math.MaxUint32 {
		return Run{}, ErrMalformed
	}
	return Run{uint32(first), value[n:]}, nil
}

// Next takes the bitmap of the first node off the run.
func (r *Run) Next() ([]byte, error) {
	length, n := binary.Uvarint(r.Entries)
	if n <= 0 || length > uint64(len(r.Entries)-n) {
		return nil, ErrMalformed
	}
	data := r.Entries[n : n+int(length)]
	r.First, r.Entries = r.First+1, r.Entries[n+int(length):]
	return data, nil
}

// DecodeNext is Next and Decode.
func (r *Run) DecodeNext(values []uint32, limit int) ([]uint32, error) {
	data, err := r.Next()
	if err != nil {
		return nil, err
	}
	return Decode(values, data, limit)
}

// SkipTo takes the nodes before a node off the run, and returns their entries.
func (r *Run) SkipTo(node uint32) (skipped []byte, err error) {
	if node < r.First {
		return nil, ErrMalformed
	}
	entries := r.Entries
	for r.First < node && err == nil {
		_, err = r.Next()
	}
	return entries[:len(entries)-len(r.Entries)], err
}

// AppendEntry appends the entry of a node with these neighbours.
func AppendEntry(entries []byte, neighbors []uint32) []byte {
	start := len(entries)
	entries = Append(append(entries, 0), neighbors)
	length := len(entries) - start - 1
	if length < 0x80 {
		entries[start] = byte(length)
		return entries
	}
	var room [binary.MaxVarintLen64]byte
	prefix := binary.AppendUvarint(room[:0], uint64(length))
	entries = append(entries, prefix[1:]...)
	copy(entries[start+len(prefix):], entries[start+1:])
	copy(entries[start:], prefix)
	return entries
}

// Store cuts the run into some of a size to be stored, and gives each to add as a key
// and the pieces of a value. The last has lastKey. A hub's bitmap ends up alone.
func (r Run) Store(lastKey uint32, add func(key uint32, pieces ...[]byte)) error {
	head := make([]byte, 0, binary.MaxVarintLen32)
	for len(r.Entries) > 2*RunBytes {
		rest, err := r.cut()
		if err != nil {
			return err
		}
		if len(rest.Entries) == 0 {
			break
		}
		add(rest.First-1, binary.AppendUvarint(head, uint64(r.First)), r.Entries[:len(r.Entries)-len(rest.Entries)])
		r = rest
	}
	add(lastKey, binary.AppendUvarint(head, uint64(r.First)), r.Entries)
	return nil
}

// cut returns what is left of a long run without its first node, and as many more as fit in RunBytes.
func (r Run) cut() (rest Run, err error) {
	rest = r
	for next := r; ; rest = next {
		if _, err := next.Next(); err != nil {
			return Run{}, err
		}
		if len(r.Entries)-len(next.Entries) > RunBytes {
			if rest.First == r.First {
				return next, nil
			}
			return rest, nil
		}
	}
}
