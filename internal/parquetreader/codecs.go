package parquetreader

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(MaxPage))
})

// decompress never yields more than fits in room.
func decompress(codec format.CompressionCodec, data, room []byte) ([]byte, error) {
	switch codec {
	case format.Snappy:
		size, err := s2.DecodedLen(data)
		if err != nil || size > len(room) {
			return nil, err
		}
		return s2.Decode(room, data)
	case format.Zstd:
		decoder, err := zstdDecoder()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(data, room[:0])
	case format.Lz4:
		if unpackHadoopLZ4(data, room) {
			return room, nil
		}
		fallthrough // some writers give this name to a bare block
	case format.Lz4Raw:
		n, err := lz4.UncompressBlock(data, room)
		return room[:max(n, 0)], err
	case format.Gzip:
		stream, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			_, err = io.ReadFull(stream, room)
		}
		return room, err
	case format.Brotli:
		_, err := io.ReadFull(brotli.NewReader(bytes.NewReader(data)), room)
		return room, err
	}
	return nil, errors.ErrUnsupported
}

// unpackHadoopLZ4 fills room from blocks that each follow their two sizes, unpacked and packed.
func unpackHadoopLZ4(data, room []byte) bool {
	const header = 8
	for len(data) >= header {
		size, packed := int64(binary.BigEndian.Uint32(data)), int64(binary.BigEndian.Uint32(data[4:]))
		data = data[header:]
		if packed > int64(len(data)) {
			return false
		}
		n, err := lz4.UncompressBlock(data[:packed], room)
		if err != nil || int64(n) != size {
			return false
		}
		data, room = data[packed:], room[n:]
	}
	return len(data) == 0 && len(room) == 0
}
