// Package bitmap converts between ascending node numbers and stored roaring bitmaps.
//
// A stored bitmap is the containers of roaring's portable form, each after a short
// header of its own in place of the portable one, which is most of a small bitmap.
// The roaring library reads what Portable makes of it. It is not used for whole
// graphs because it builds several heap objects for each bitmap, which costs more
// than all the rest of storing a node with few neighbours.
package bitmap

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/bgq/bgq/store/internal/fault"
)

const (
	// A container of more values than this is a bitset.
	arrayLimit = 4096
	// A header holds sizes up to this in its two low bits. For others a varint follows.
	smallSize = 3
)

// ErrMalformed reports a bitmap, or a run of them, that cannot be read.
var ErrMalformed = fault.Damagedf("a bitmap is malformed")

// BodyBytes returns the length of a container with so many values.
func BodyBytes(size int) int { return 2 * min(size, arrayLimit) }

// AppendHeader appends the header of a container, whose key is step more than the last one's.
func AppendHeader(buffer []byte, step uint32, size int) []byte {
	if size <= smallSize {
		return binary.AppendUvarint(buffer, uint64(step)<<2|uint64(size))
	}
	return binary.AppendUvarint(binary.AppendUvarint(buffer, uint64(step)<<2), uint64(size))
}

// Append appends the bitmap of strictly ascending values. That of none is empty.
func Append(buffer []byte, values []uint32) []byte {
	// No value takes more than a header of three bytes and two of its own.
	at := len(buffer)
	buffer = slices.Grow(buffer, 5*len(values))
	buffer = buffer[:cap(buffer)]
	var lastKey uint32
	for len(values) > 0 {
		key, size := values[0]>>16, 1
		for size < len(values) && values[size]>>16 == key {
			size++
		}
		if step := key - lastKey; step < 1<<5 && size <= smallSize {
			buffer[at] = byte(step<<2) | byte(size)
			at++
		} else {
			at = len(AppendHeader(buffer[:at], step, size))
		}
		body := buffer[at : at+BodyBytes(size)]
		if size <= arrayLimit {
			for i, v := range values[:size] {
				binary.LittleEndian.PutUint16(body[2*i:], uint16(v))
			}
		} else {
			fillSet(body, values[:size])
		}
		lastKey, values, at = key, values[size:], at+len(body)
	}
	return buffer[:at]
}

func fillSet(set []byte, values []uint32) {
	clear(set)
	for _, v := range values {
		set[uint16(v)>>3] |= 1 << (v & 7)
	}
}

// header reads the header at a place in a bitmap. It returns where the container's
// body starts, or 0 if either is cut short.
func header(data []byte, at int) (step uint32, size, body int) {
	first, n := binary.Uvarint(data[at:])
	count, more := first&smallSize, 0
	if n > 0 && count == 0 {
		count, more = binary.Uvarint(data[at+n:])
	}
	body = at + n + more
	if count == 0 || count > 1<<16 || first >= 1<<18 || body+BodyBytes(int(count)) > len(data) {
		return 0, 0, 0
	}
	return uint32(first >> 2), int(count), body
}

// Decode appends the values of a bitmap that Append wrote, which must all be below limit.
func Decode(values []uint32, data []byte, limit int) ([]uint32, error) {
	var key uint32
	for at := 0; at < len(data); {
		// Most containers of a sparse graph have one value and a header of one byte.
		if first := data[at]; first&0x83 == 1 && at+3 <= len(data) {
			key += uint32(first >> 2)
			values = append(values, key<<16|uint32(binary.LittleEndian.Uint16(data[at+1:])))
			at += 3
			continue
		}
		step, size, body := header(data, at)
		if body == 0 {
			return nil, ErrMalformed
		}
		key, at = key+step, body+BodyBytes(size)
		want := len(values) + size
		if size <= arrayLimit {
			values = decodeArray(values, data[body:at], key<<16)
		} else {
			values = decodeSet(values, data[body:at], key<<16)
		}
		if len(values) != want {
			return nil, ErrMalformed
		}
	}
	if len(data) > 0 && (key >= 1<<16 || int(values[len(values)-1]) >= limit) {
		return nil, ErrMalformed
	}
	return values, nil
}

func decodeArray(values []uint32, array []byte, high uint32) []uint32 {
	start := len(values)
	values = slices.Grow(values, len(array)/2)[:start+len(array)/2]
	for i := range values[start:] {
		values[start+i] = high | uint32(binary.LittleEndian.Uint16(array[2*i:]))
	}
	return values
}

func decodeSet(values []uint32, set []byte, high uint32) []uint32 {
	for i := 0; i < len(set); i += 8 {
		for word := binary.LittleEndian.Uint64(set[i:]); word != 0; word &= word - 1 {
			values = append(values, high|uint32(8*i+bits.TrailingZeros64(word)))
		}
	}
	return values
}

// portableCookie starts the portable form of a bitmap without run containers.
const portableCookie = 12346

// Portable returns a bitmap in roaring's portable form, in new memory.
func Portable(data []byte) ([]byte, error) {
	containers := 0
	for at := 0; at < len(data); containers++ {
		_, size, body := header(data, at)
		if body == 0 {
			return nil, ErrMalformed
		}
		at = body + BodyBytes(size)
	}
	keys, offsets, bodies := 8, 8+4*containers, 8+8*containers
	// The spare room is for the library's pointer past the end of an empty bitmap.
	out := make([]byte, bodies, bodies+len(data)+4)
	binary.LittleEndian.PutUint32(out, portableCookie)
	binary.LittleEndian.PutUint32(out[4:], uint32(containers))
	key, at := uint32(0), 0
	for c := range containers {
		step, size, body := header(data, at)
		key, at = key+step, body+BodyBytes(size)
		binary.LittleEndian.PutUint32(out[keys+4*c:], key|uint32(size-1)<<16)
		binary.LittleEndian.PutUint32(out[offsets+4*c:], uint32(len(out)))
		out = append(out, data[body:at]...)
	}
	return out, nil
}
