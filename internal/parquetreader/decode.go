package parquetreader

import (
	"encoding/binary"
	"fmt"
	"strconv"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/format"

	"github.com/bgq/bgq/internal/text"
)

var errValueCount = damaged("a page does not hold as many values as it claims")

// decode returns count values as text.
func (d *decoder) decode(kind format.Encoding, data []byte, count int) (values []string, err error) {
	if count == 0 {
		return nil, nil
	}
	switch kind {
	case format.PlainDictionary, format.RLEDictionary: //nolint:staticcheck // older files use the first
		return d.lookUp(data, count)
	case format.Plain, format.ByteStreamSplit:
	case format.RLE:
		runs := validRuns(data[4:], 1, count)
		data = append(binary.LittleEndian.AppendUint32(nil, uint32(len(runs))), runs...)
	case format.DeltaBinaryPacked, format.DeltaLengthByteArray:
		_, err = skipDeltas(data, count)
	case format.DeltaByteArray:
		err = d.checkPrefixes(data, count)
	default:
		err = fmt.Errorf("the encoding %v is not read; write the file with plain or dictionary encoding", kind)
	}
	if err != nil {
		return nil, err
	}
	values, err = d.decodeChecked(parquet.LookupEncoding(kind), data, count)
	if err != nil || values == nil {
		return nil, errValueCount
	}
	return values, nil
}

// decodeChecked is decode for data whose claims have been checked. It gives nil for too few values.
func (d *decoder) decodeChecked(from encoding.Encoding, data []byte, count int) ([]string, error) {
	texts := func(decoded int, textAt func(i int) string) []string {
		if decoded < count {
			return nil
		}
		all := make([]string, count)
		for i := range all {
			all[i] = textAt(i)
		}
		return all
	}
	switch d.element.Type.V {
	case format.Boolean:
		flags, err := from.DecodeBoolean(nil, data)
		return texts(8*len(flags), func(i int) string { return strconv.FormatBool(flags[i/8]>>(i%8)&1 == 1) }), err
	case format.Int32:
		values, err := from.DecodeInt32(nil, data)
		return texts(len(values), func(i int) string { return d.fromInt(int64(values[i]), uint64(uint32(values[i]))) }), err
	case format.Int64:
		values, err := from.DecodeInt64(nil, data)
		return texts(len(values), func(i int) string { return d.fromInt(values[i], uint64(values[i])) }), err
	case format.Int96:
		values, err := from.DecodeInt96(nil, data)
		return texts(len(values), func(i int) string { return fromInt96(values[i]) }), err
	case format.Float:
		values, err := from.DecodeFloat(nil, data)
		return texts(len(values), func(i int) string { return fromFloat(float64(values[i]), 32) }), err
	case format.Double:
		values, err := from.DecodeDouble(nil, data)
		return texts(len(values), func(i int) string { return fromFloat(values[i], 64) }), err
	case format.FixedLenByteArray:
		size := int(d.element.TypeLength.V)
		joined, err := from.DecodeFixedLenByteArray(nil, data, size)
		return texts(len(joined)/size, func(i int) string { return d.fromBytes(string(joined[i*size:][:size])) }), err
	}
	if from.Encoding() == format.Plain {
		return d.plainByteArrays(data, count), nil
	}
	joined, offsets, err := from.DecodeByteArray(make([]byte, 0, len(data)), data, make([]uint32, 0, count+1))
	all := text.View(joined)
	return texts(len(offsets)-1, func(i int) string { return d.fromBytes(all[offsets[i]:offsets[i+1]]) }), err
}

// plainByteArrays leaves the values where they lie, which the library cannot. Each follows
// its length. It gives nil for too few, or if the last is cut short.
func (d *decoder) plainByteArrays(data []byte, count int) []string {
	const lengthBytes = 4
	values := make([]string, 0, count)
	for len(data) >= lengthBytes {
		end := lengthBytes + int64(binary.LittleEndian.Uint32(data))
		if end > int64(len(data)) {
			break
		}
		if len(values) < count {
			values = append(values, d.fromBytes(text.View(data[lengthBytes:end])))
		}
		data = data[end:]
	}
	if len(values) < count || len(data) > 0 {
		return nil
	}
	return values
}

func (d *decoder) lookUp(data []byte, count int) ([]string, error) {
	runs := validRuns(data[1:], uint64(data[0]), count)
	indexes, err := parquet.RLEDictionary.DecodeInt32(make([]int32, count), append(data[:1], runs...))
	if err != nil || len(indexes) < count {
		return nil, errValueCount
	}
	values := make([]string, count)
	for i, index := range indexes[:count] {
		if index < 0 || int(index) >= len(d.dictionary) {
			return nil, damaged("a value is missing from its dictionary")
		}
		values[i] = d.dictionary[index]
	}
	return values, nil
}

// validRuns returns the repeats and packed groups that hold count integers of
// some bits each, or nil if the data holds fewer or far more.
func validRuns(data []byte, bits uint64, count int) []byte {
	const mostPadding = 1 << 16
	at := 0
	for count > 0 {
		header, n := binary.Uvarint(data[min(at, len(data)):])
		values, size := header>>1, (bits+7)/8
		if n <= 0 || values == 0 || values > uint64(count)+mostPadding {
			return nil
		}
		if header&1 == 1 {
			values, size = 8*values, values*bits
		}
		count -= int(values)
		at += n + int(size)
	}
	// The last group may stop at its last value.
	missing := max(0, at-len(data))
	if 8*missing > -count*int(bits) {
		return nil
	}
	return append(data[:at-missing:at-missing], make([]byte, missing)...)
}

// skipDeltas returns what follows count integers that are stored as blocks of packed differences.
func skipDeltas(data []byte, count int) ([]byte, error) {
	next := func() uint64 {
		value, n := binary.Uvarint(data)
		data = data[max(n, 0):]
		return value
	}
	block, parts, total, _ := next(), next(), next(), next()
	if total != uint64(count) || parts == 0 || parts > block || block > 1<<20 {
		return nil, errValueCount
	}
	for done := uint64(1); done < total; {
		next() // the least difference
		widths := data[:parts]
		data = data[parts:]
		for i := 0; i < len(widths) && done < total; i++ {
			data = data[min(block/parts*uint64(widths[i])/8, uint64(len(data))):]
			done += block / parts
		}
	}
	return data, nil
}

// checkPrefixes checks the size of values that each repeat the start of the one before.
func (d *decoder) checkPrefixes(data []byte, count int) error {
	suffixes, err := skipDeltas(data, count)
	if err == nil {
		_, err = skipDeltas(suffixes, count)
	}
	if err != nil {
		return err
	}
	prefixes, err := parquet.DeltaBinaryPacked.DecodeInt32(nil, data)
	if err != nil {
		return errValueCount
	}
	var size int64
	for _, length := range prefixes {
		size += int64(uint32(length))
	}
	return d.allow(size, 0)
}
