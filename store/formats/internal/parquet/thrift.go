package parquet

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go/encoding/thrift"

	"github.com/bgq/bgq/store"
)

// A byteCursor takes values from the front of some bytes. Once it has run out it
// gives zeros, and failed is set.
type byteCursor struct {
	data   []byte
	failed bool
}

func (c *byteCursor) take(n uint64) []byte {
	c.failed = c.failed || n > uint64(len(c.data))
	if c.failed {
		return nil
	}
	taken := c.data[:n]
	c.data = c.data[n:]
	return taken
}

// littleEndian takes an integer of up to eight bytes, lowest first.
func (c *byteCursor) littleEndian(n uint64) uint64 {
	var word [8]byte
	copy(word[:], c.take(n))
	return binary.LittleEndian.Uint64(word[:])
}

func (c *byteCursor) varint() uint64 {
	value, n := binary.Uvarint(c.data)
	c.failed = c.failed || n <= 0
	if c.failed {
		return 0
	}
	c.data = c.data[n:]
	return value
}

func (c *byteCursor) zigzag() int64 {
	value := c.varint()
	return int64(value>>1) ^ -int64(value&1)
}

// The types of Thrift's compact protocol.
const (
	thriftTrue = iota + 1
	thriftFalse
	thriftByte
	thriftI16
	thriftI32
	thriftI64
	thriftDouble
	thriftBinary
	thriftList
	thriftSet
	_ // Parquet has no maps
	thriftStruct
)

// unmarshal decodes the struct at the start of data and returns its length. It
// first walks the bytes, so that every list is as long as it claims to be.
func unmarshal[T any](data []byte) (value T, length int, err error) {
	const bytesPerItem = 512 // the largest struct in a list, decoded
	walk := byteCursor{data: data}
	items := walk.skip(thriftStruct, 0)
	if walk.failed {
		return value, 0, damaged("its metadata cannot be read")
	}
	if err := store.CheckSize(0, 0, 0, items*bytesPerItem); err != nil {
		return value, 0, err
	}
	defer func() {
		cause := recover()
		if cause != nil {
			err = damaged("%v", cause)
		}
	}()
	length = len(data) - len(walk.data)
	if err := thrift.Unmarshal(new(thrift.CompactProtocol), data[:length], &value); err != nil {
		return value, 0, damaged("%v", err)
	}
	return value, length, nil
}

// skip passes over a value, and returns how many items its lists hold.
func (c *byteCursor) skip(kind uint64, depth int) (items int64) {
	const maxDepth = 32
	c.failed = c.failed || depth > maxDepth
	switch kind {
	case thriftTrue, thriftFalse, thriftByte:
		c.take(1)
	case thriftI16, thriftI32, thriftI64:
		c.varint()
	case thriftDouble:
		c.take(8)
	case thriftBinary:
		c.take(c.varint())
	case thriftList, thriftSet:
		header := c.littleEndian(1)
		size := header >> 4
		if size == 15 {
			size = c.varint()
		}
		for ; size > 0 && !c.failed; size-- {
			items += 1 + c.skip(header&15, depth+1)
		}
	case thriftStruct:
		for header := c.littleEndian(1); header != 0; header = c.littleEndian(1) {
			if header>>4 == 0 {
				c.varint() // the field's id
			}
			kind := header & 15
			if kind != thriftTrue && kind != thriftFalse {
				items += c.skip(kind, depth+1)
			}
		}
	default:
		c.failed = true
	}
	return items
}
