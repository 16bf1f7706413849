package store

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/labels"
	"github.com/bgq/bgq/store/internal/series"
)

// The index of a side's labels is a power of two of values, picked by the low bits of
// a label's hash. Each has, for its labels, the high half of the hash and the node.
const (
	indexPerValue  = 256 // at most, on average, when the index is built
	indexEntrySize = 6
)

func indexValues(nodes int) int {
	if nodes == 0 {
		return 0
	}
	return 1 << bits.Len(uint((nodes-1)/indexPerValue))
}

// An indexEntry is a node and the hash of its label.
type indexEntry struct{ hash, node uint32 }

func (e indexEntry) appendTo(value []byte) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint16(value, uint16(e.hash>>16)), e.node)
}

// readIndexEntry returns the node of a stored entry, and the high half of its hash.
func readIndexEntry(stored []byte) (node, high uint32) {
	return binary.LittleEndian.Uint32(stored[2:]), uint32(binary.LittleEndian.Uint16(stored))
}

// indexSource builds the index when its first value is due.
func (side *sideRecord) indexSource(names *Labels) series.Source {
	values := sync.OnceValue(func() [][]byte { return buildIndex(names) })
	return series.Encoded(&side.Index, indexValues(names.Len()), int64(names.Len())*indexEntrySize, func(buffer []byte, i uint32) []byte {
		return append(buffer, values()[i]...)
	})
}

// buildIndex returns the values of an index, by a counting sort.
func buildIndex(names *Labels) [][]byte {
	next := make([]int, indexValues(names.Len()))
	hashes, mask := large.Make[uint32](names.Len()), uint32(len(next)-1)
	for node := range hashes {
		hashes[node] = labels.Hash(names.Label(uint32(node)))
	}
	for _, hash := range hashes {
		next[hash&mask] += indexEntrySize
	}
	values, entries, size := make([][]byte, len(next)), large.Make[byte](len(hashes)*indexEntrySize), 0
	for i, bytes := range next {
		values[i] = entries[size : size+bytes]
		next[i], size = size, size+bytes
	}
	for node, hash := range hashes {
		indexEntry{hash, uint32(node)}.appendTo(entries[:next[hash&mask]])
		next[hash&mask] += indexEntrySize
	}
	return values
}

// outgrowsIndex reports whether so many more nodes need a larger index.
func (side *sideRecord) outgrowsIndex(added int) bool {
	return indexValues(side.Nodes+added) > 2*int(side.Index.Count)
}

// indexEdit enters the labels of nodes that come after the side's own.
func (side *sideRecord) indexEdit(added *Labels) series.Edit {
	entries := make([]indexEntry, added.Len())
	for i := range entries {
		entries[i] = indexEntry{labels.Hash(added.Label(uint32(i))), uint32(side.Nodes + i)}
	}
	mask := side.Index.Count - 1
	valueOf := func(e indexEntry) uint32 { return e.hash & mask }
	slices.SortFunc(entries, func(a, b indexEntry) int {
		return cmp.Or(cmp.Compare(valueOf(a), valueOf(b)), cmp.Compare(a.node, b.node))
	})
	return series.EditValues(&side.Index, entries, valueOf, func(buffer, old []byte, entries []indexEntry) ([]byte, error) {
		buffer = append(buffer, old...)
		for _, e := range entries {
			buffer = e.appendTo(buffer)
		}
		return buffer, nil
	})
}

// Find returns the node with a label, cleaned as by NewLabels.
func (v *View) Find(s Side, label string) (node uint32, ok bool, err error) {
	index := &v.record.Sides[s].Index
	if index.Count == 0 {
		return 0, false, nil
	}
	label = labels.Clean(label)
	hash := labels.Hash(label)
	entries, err := v.reader(index).Get(hash & (index.Count - 1))
	for ; err == nil && len(entries) >= indexEntrySize; entries = entries[indexEntrySize:] {
		if node, high := readIndexEntry(entries); high == hash>>16 {
			var found string
			found, err = v.Label(s, node)
			if err == nil && found == label {
				return node, true, nil
			}
		}
	}
	return 0, false, err
}

func (v *View) verifyIndex(names *Labels, s Side) error {
	index, indexed := v.record.Sides[s].Index, make([]bool, names.Len())
	wrong := fault.Damagedf("the index of its %v labels is wrong", s)
	err := v.each(index, func(value series.Value) error {
		for entries := value.Data; len(entries) >= indexEntrySize; entries = entries[indexEntrySize:] {
			node, high := readIndexEntry(entries)
			if int(node) >= len(indexed) {
				return wrong
			}
			hash := labels.Hash(names.Label(node))
			indexed[node] = hash&(index.Count-1) == value.Key && hash>>16 == high
		}
		return nil
	})
	if err == nil && slices.Contains(indexed, false) {
		return wrong
	}
	return err
}
