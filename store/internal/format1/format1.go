// Package format1 reads catalogs of format 1, by translating what differs from today's.
//
// Format 1 has a value for each node's bitmap, in roaring's portable form; 256 labels
// to a value, each after its length; and one result, which has no name.
package format1

import (
	"encoding/binary"
	"encoding/json"

	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/frontcode"
	"github.com/bgq/bgq/store/internal/series"
)

// LabelsPerValue is how many labels a value holds.
const LabelsPerValue = 256

// A Record holds the parts of a graph's record that have changed since. Its series
// read as today's do.
type Record struct {
	Butterflies series.Ref `json:"results"`
	Sides       [2]Side    `json:"sides"`
}

// A Side points to the series of one side that have changed since.
type Side struct {
	Bitmaps series.Ref `json:"bitmaps"`
	Labels  series.Ref `json:"labels"`
}

// Nodes returns the number of the side's nodes.
func (s Side) Nodes() int { return int(s.Bitmaps.Count) }

// Parse reads a record.
func Parse(text []byte) (r Record, err error) {
	err = json.Unmarshal(text, &r)
	for s := range r.Sides {
		r.Sides[s].Bitmaps.Older = portableBitmaps{}
		r.Sides[s].Labels.Older = plainLabels{}
	}
	return r, err
}

type plainLabels struct{}

// Translate returns the labels front-coded, with nothing shared.
func (plainLabels) Translate(v series.Value) ([]byte, error) {
	list := make([]byte, 0, len(v.Data)+LabelsPerValue)
	for rest := v.Data; len(rest) > 0; {
		length, n := binary.Uvarint(rest)
		if n <= 0 || length > uint64(len(rest)-n) {
			return nil, fault.Damagedf("a stored value has the wrong length")
		}
		end := n + int(length)
		list, rest = frontcode.Append(list, "", string(rest[n:end])), rest[end:]
	}
	return list, nil
}

// The portable form starts with one of these. Only the empty bitmap has the first.
const (
	plainCookie = 12346
	runCookie   = 12347
	// Bitmaps of at least this many containers list the containers' offsets.
	offsetsFrom = 4
)

type portableBitmaps struct{}

// Translate returns a run of one node.
func (portableBitmaps) Translate(v series.Value) ([]byte, error) {
	data, err := repack(v.Data)
	run := make([]byte, 0, 2*binary.MaxVarintLen32+len(data))
	run = binary.AppendUvarint(run, uint64(v.Key))
	return append(binary.AppendUvarint(run, uint64(len(data))), data...), err
}

// repack gives each container of a portable bitmap a header of its own.
func repack(portable []byte) ([]byte, error) {
	if len(portable) == 8 && binary.LittleEndian.Uint64(portable) == plainCookie {
		return nil, nil
	}
	if len(portable) < 4 || binary.LittleEndian.Uint16(portable) != runCookie {
		return nil, bitmap.ErrMalformed
	}
	containers := int(binary.LittleEndian.Uint16(portable[2:])) + 1
	keys := 4 + (containers+7)/8
	at := keys + 4*containers
	if containers >= offsetsFrom {
		at += 4 * containers
	}
	if at > len(portable) {
		return nil, bitmap.ErrMalformed
	}
	data, lastKey := make([]byte, 0, len(portable)), uint16(0)
	for c := range containers {
		key := binary.LittleEndian.Uint16(portable[keys+4*c:])
		size := int(binary.LittleEndian.Uint16(portable[keys+4*c+2:])) + 1
		end := at + bitmap.BodyBytes(size)
		if end > len(portable) {
			return nil, bitmap.ErrMalformed
		}
		data = append(bitmap.AppendHeader(data, uint32(key-lastKey), size), portable[at:end]...)
		lastKey, at = key, end
	}
	return data, nil
}
