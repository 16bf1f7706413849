package parquet

import (
	"fmt"

	"github.com/parquet-go/parquet-go/format"
)

// decode returns count values as text.
func (c *column) decode(encoding format.Encoding, data []byte, count int) ([]string, error) {
	values, in, kind := make([]string, count), &byteCursor{data: data}, c.element.Type.V
	if count == 0 {
		return nil, nil
	}
	switch encoding {
	case format.Plain:
		c.decodePlain(values, in)
	case format.PlainDictionary, format.RLEDictionary: //nolint:staticcheck // older files use the first
		for i, index := range in.runs(in.littleEndian(1), count) {
			if index >= uint64(len(c.dictionary)) {
				return nil, damaged("a value is missing from its dictionary")
			}
			values[i] = c.dictionary[index]
		}
	case format.RLE:
		in.take(4)
		for i, bit := range in.runs(1, count) {
			values[i] = c.fromBits(bit)
		}
	case format.DeltaBinaryPacked:
		for i, bits := range in.deltas(count) {
			values[i] = c.fromBits(bits)
		}
	case format.DeltaLengthByteArray:
		for i, length := range in.deltas(count) {
			values[i] = c.fromBytes(in.take(uint64(uint32(length))))
		}
	case format.DeltaByteArray:
		if err := c.decodePrefixed(values, in); err != nil {
			return nil, err
		}
	case format.ByteStreamSplit:
		width := len(data) / count
		joined := make([]byte, width*count)
		for i := range joined {
			joined[i] = data[i%width*count+i/width]
		}
		in.data = joined
		c.decodePlain(values, in)
	default:
		return nil, fmt.Errorf("the encoding %v of %v values is not read; write the file with plain or dictionary encoding", encoding, kind)
	}
	if in.failed {
		return nil, damaged("a page holds fewer values than it claims")
	}
	return values, nil
}

func (c *column) decodePlain(values []string, in *byteCursor) {
	var flags uint64
	for i := 0; i < len(values) && !in.failed; i++ {
		switch c.element.Type.V {
		case format.Boolean:
			if i%8 == 0 {
				flags = in.littleEndian(1)
			}
			values[i] = c.fromBits(flags >> (i % 8) & 1)
		case format.Int32, format.Float:
			values[i] = c.fromBits(in.littleEndian(4))
		case format.Int64, format.Double:
			values[i] = c.fromBits(in.littleEndian(8))
		case format.Int96:
			values[i] = fromInt96(in.littleEndian(8), in.littleEndian(4))
		case format.FixedLenByteArray:
			values[i] = c.fromBytes(in.take(uint64(c.element.TypeLength.V)))
		default:
			values[i] = c.fromBytes(in.take(in.littleEndian(4)))
		}
	}
}

// decodePrefixed reads values that each repeat the start of the one before.
func (c *column) decodePrefixed(values []string, in *byteCursor) error {
	prefixes := in.deltas(len(values))
	var value []byte
	for i, length := range in.deltas(len(values)) {
		shared := int(uint32(prefixes[i]))
		in.failed = in.failed || shared > len(value)
		if in.failed {
			break
		}
		if err := c.rows.countUnpacked(int64(shared)); err != nil {
			return err
		}
		value = append(value[:shared], in.take(uint64(uint32(length)))...)
		values[i] = c.fromBytes(value)
	}
	return nil
}

// runs reads count integers of some bits each, stored as repeats and packed groups of eight.
func (c *byteCursor) runs(bits uint64, count int) []uint64 {
	values := make([]uint64, 0, count)
	c.failed = c.failed || bits > 32
	for len(values) < count && !c.failed {
		header, missing := c.varint(), uint64(count-len(values))
		if header&1 == 1 {
			// The last group may stop at its last value.
			n := min(8*min(header>>1, missing), missing)
			values = c.unpack(values, bits, n, (n*bits+7)/8)
			continue
		}
		value := c.littleEndian((bits + 7) / 8)
		for range min(header>>1, missing) {
			values = append(values, value)
		}
	}
	return values
}

// unpack appends n integers of some bits each from the next size bytes.
func (c *byteCursor) unpack(values []uint64, bits, n, size uint64) []uint64 {
	packed := c.take(size)
	for i := uint64(0); i < n && !c.failed; i++ {
		var value uint64
		for have, at := uint64(0), i*bits; have < bits; have += 8 - (at+have)%8 {
			value |= uint64(packed[(at+have)/8]) >> ((at + have) % 8) << have
		}
		values = append(values, value&(1<<bits-1))
	}
	return values
}

// deltas reads count integers that are stored as blocks of packed differences.
func (c *byteCursor) deltas(count int) []uint64 {
	const maxBlock = 1 << 20
	block, parts, total, first := c.varint(), c.varint(), c.varint(), c.zigzag()
	c.failed = c.failed || total != uint64(count) || block > maxBlock || parts == 0 || block < parts || block/parts%8 != 0
	if c.failed {
		return nil
	}
	values, perPart := append(make([]uint64, 0, count), uint64(first)), block/parts
	for len(values) < count && !c.failed {
		least, from := uint64(c.zigzag()), len(values)
		for _, bits := range c.take(parts) {
			n := min(perPart, uint64(count-len(values)))
			if n > 0 {
				c.failed = c.failed || bits > 64
				size := max(min(perPart*uint64(bits)/8, uint64(len(c.data))), (n*uint64(bits)+7)/8)
				values = c.unpack(values, uint64(bits), n, size)
			}
		}
		for i := from; i < len(values); i++ {
			values[i] += values[i-1] + least
		}
	}
	return values
}
