// Package bitmap converts between ascending node numbers and the portable
// serialisation of a roaring bitmap.
//
// The roaring library reads what this writes. It is not used for whole graphs
// because it builds several heap objects for each bitmap, which costs more than
// all the rest of storing a node with few neighbours.
package bitmap

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/bgq/bgq/store/internal/fault"
)

const (
	// The format's cookie for bitmaps that may have run containers gives the shorter
	// header, so every bitmap but the empty one uses it, though with no runs.
	plainCookie = 12346
	runCookie   = 12347
	// Bitmaps of at least this many containers list the containers' offsets.
	offsetsFrom = 4
	// A container of more values than this is a bitset.
	arrayLimit  = 4096
	bitsetBytes = 8192
)

// layout returns where the containers' keys, offsets and contents start.
func layout(containers int) (keys, offsets, contents int) {
	keys = 4 + (containers+7)/8
	offsets = keys + 4*containers
	if containers < offsetsFrom {
		return keys, offsets, offsets
	}
	return keys, offsets, offsets + 4*containers
}

// Append appends the bitmap of strictly ascending values.
func Append(buffer []byte, values []uint32) []byte {
	if len(values) == 0 {
		return binary.LittleEndian.AppendUint64(buffer, plainCookie)
	}
	containers := 1
	for i, v := range values[1:] {
		containers += int(min((v^values[i])>>16, 1))
	}
	keys, offsets, at := layout(containers)
	buffer = slices.Grow(buffer, at+2*len(values))
	out := buffer[len(buffer):cap(buffer)]
	binary.LittleEndian.PutUint32(out, runCookie|uint32(containers-1)<<16)
	clear(out[4:keys])
	for c := range containers {
		key, n := values[0]>>16, 0
		for ; n < len(values) && values[n]>>16 == key; n++ {
			binary.LittleEndian.PutUint16(out[at+2*n:], uint16(values[n]))
		}
		binary.LittleEndian.PutUint32(out[keys+4*c:], key|uint32(n-1)<<16)
		if containers >= offsetsFrom {
			binary.LittleEndian.PutUint32(out[offsets+4*c:], uint32(at))
		}
		if n > arrayLimit {
			set := out[at : at+bitsetBytes]
			clear(set)
			for _, v := range values[:n] {
				set[uint16(v)>>3] |= 1 << (v & 7)
			}
		}
		at += 2 * min(n, arrayLimit)
		values = values[n:]
	}
	return buffer[:len(buffer)+at]
}

var errMalformed = fault.Damagedf("a bitmap is malformed")

// Decode appends the values of a bitmap that Append wrote, which must all be
// below limit.
func Decode(values []uint32, data []byte, limit int) ([]uint32, error) {
	if len(data) == 8 && binary.LittleEndian.Uint64(data) == plainCookie {
		return values, nil
	}
	if len(data) < 4 || binary.LittleEndian.Uint16(data) != runCookie {
		return nil, errMalformed
	}
	containers := int(binary.LittleEndian.Uint16(data[2:])) + 1
	keys, _, at := layout(containers)
	if at > len(data) {
		return nil, errMalformed
	}
	for c := range containers {
		header := binary.LittleEndian.Uint32(data[keys+4*c:])
		high, n := header<<16, int(header>>16)+1
		end := at + 2*min(n, arrayLimit)
		if end > len(data) {
			return nil, errMalformed
		}
		body, start := data[at:end], len(values)
		if n <= arrayLimit {
			values = slices.Grow(values, n)[:start+n]
			for i := range n {
				values[start+i] = high | uint32(binary.LittleEndian.Uint16(body[2*i:]))
			}
		} else {
			values = appendSet(values, body, high)
		}
		if len(values) != start+n {
			return nil, errMalformed
		}
		at = end
	}
	if at != len(data) || int(values[len(values)-1]) >= limit {
		return nil, errMalformed
	}
	return values, nil
}

func appendSet(values []uint32, set []byte, high uint32) []uint32 {
	for i := 0; i < len(set); i += 8 {
		for word := binary.LittleEndian.Uint64(set[i:]); word != 0; word &= word - 1 {
			values = append(values, high|uint32(8*i+bits.TrailingZeros64(word)))
		}
	}
	return values
}
