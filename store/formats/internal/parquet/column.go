package parquet

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// A column reads one column of scalars or of lists of them, a page at a time.
type column struct {
	rows    *Rows
	element format.SchemaElement
	name    string
	leaf    int
	// presentLevel is the definition level of a value that is not null.
	presentLevel byte
	repeated     bool

	codec      format.CompressionCodec
	pages      *bufio.Reader
	dictionary []string
	values     []string // what remains of the page

	// These serve lists. continues has 1 for each of values that is not the first of its row.
	continues  []byte
	valuesLeft int64 // in the row group
	list       []byte
}

func (c *column) start(chunk format.ColumnMetaData) {
	at, first := chunk.DataPageOffset, chunk.DictionaryPageOffset
	if first > 0 && (first < at || at == 0) {
		at = first
	}
	c.codec, c.dictionary, c.values = chunk.Codec, nil, nil
	c.valuesLeft = chunk.NumValues
	// Old writers understate the size of a chunk, so only the file's end limits it.
	c.pages.Reset(io.NewSectionReader(c.rows.file, at, c.rows.file.Size()-at))
}

// fill reads pages until a value is waiting.
func (c *column) fill() error {
	for len(c.values) == 0 {
		if err := c.readPage(); err != nil {
			return err
		}
	}
	return nil
}

func (c *column) next() (string, error) {
	if c.repeated {
		return c.nextList()
	}
	if err := c.fill(); err != nil {
		return "", err
	}
	value := c.values[0]
	c.values = c.values[1:]
	return value, nil
}

func (c *column) readPage() (err error) {
	defer recoverDamage(&err)
	const maxHeader = 16 << 20
	header, err := readMetadata[format.PageHeader](c.pages, maxHeader)
	if err != nil {
		return err
	}
	if header.CompressedPageSize < 0 || int64(header.CompressedPageSize) > c.rows.file.Size() {
		return errOutside
	}
	data := make([]byte, header.CompressedPageSize)
	if _, err := io.ReadFull(c.pages, data); err != nil {
		return damaged("a page cannot be read: %v", err)
	}
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(data) {
		return damaged("a page fails its checksum")
	}
	size := int(header.UncompressedPageSize)
	switch header.Type {
	case format.DictionaryPage:
		count := header.DictionaryPageHeader.V.NumValues
		data, err = c.unpackPage(data, size, count, true)
		if err == nil {
			c.dictionary, err = c.decode(format.Plain, data, int(count))
		}
	case format.DataPage:
		page := header.DataPageHeader.V
		data, err = c.unpackPage(data, size, page.NumValues, true)
		if err != nil {
			return err
		}
		var levels pageLevels
		if c.repeated {
			levels.repetition, data = cutLevels(data)
		}
		if c.presentLevel > 0 {
			levels.definition, data = cutLevels(data)
		}
		err = c.decodePage(levels, page.Encoding, data, int(page.NumValues))
	case format.DataPageV2:
		page := header.DataPageHeaderV2.V
		end := int(page.RepetitionLevelsByteLength + page.DefinitionLevelsByteLength)
		levels := pageLevels{data[:page.RepetitionLevelsByteLength], data[page.RepetitionLevelsByteLength:end]}
		packed := !page.IsCompressed.Valid || page.IsCompressed.V
		data, err = c.unpackPage(data[end:], size-end, page.NumValues, packed)
		if err == nil {
			err = c.decodePage(levels, page.Encoding, data, int(page.NumValues))
		}
	}
	return err
}

// pageLevels are the encoded levels of a page, which place its values in rows and among nulls.
type pageLevels struct{ repetition, definition []byte }

func cutLevels(data []byte) (levels, rest []byte) {
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return data[4:end], data[end:]
}

func decodeLevels(data []byte, highest byte, count int) ([]byte, error) {
	width := bits.Len8(highest)
	levels, err := (&rle.Encoding{BitWidth: width}).DecodeLevels(nil, validRuns(data, uint64(width), count))
	if err != nil || len(levels) < count {
		return nil, damaged("a page's nulls or lists cannot be read")
	}
	return levels[:count], nil
}

// decodePage decodes a page's values and spreads them over its places, leaving "" for a null.
func (c *column) decodePage(levels pageLevels, encoding format.Encoding, data []byte, count int) (err error) {
	if c.presentLevel == 0 {
		c.values, err = c.decode(encoding, data, count)
		return err
	}
	if c.repeated {
		c.continues, err = decodeLevels(levels.repetition, 1, count)
		if err != nil {
			return err
		}
	}
	defined, err := decodeLevels(levels.definition, c.presentLevel, count)
	if err != nil {
		return err
	}
	values, err := c.decode(encoding, data, bytes.Count(defined, []byte{c.presentLevel}))
	c.values = values
	if err != nil || len(values) == count {
		return err
	}
	c.values = make([]string, count)
	for i, level := range defined {
		if level == c.presentLevel {
			c.values[i], values = values[0], values[1:]
		}
	}
	return nil
}

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(MaxPage))
})

// unpackPage checks what a page claims to hold, then decompresses it if it is packed.
func (c *column) unpackPage(data []byte, size int, values int32, packed bool) ([]byte, error) {
	if err := c.rows.checkPage(int64(size), int64(values)); err != nil {
		return nil, err
	}
	if !packed || c.codec == format.Uncompressed || size == 0 {
		return data, nil
	}
	plain, err := decompress(c.codec, data, make([]byte, size))
	if errors.Is(err, errors.ErrUnsupported) {
		return nil, fmt.Errorf("the compression %v is not read; write the file with snappy or zstd", c.codec)
	} else if err != nil || len(plain) != size {
		return nil, damaged("a page cannot be decompressed")
	}
	return plain, nil
}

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
