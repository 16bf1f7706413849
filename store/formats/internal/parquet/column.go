package parquet

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// A column reads one flat column, a page at a time.
type column struct {
	rows    *Rows
	element format.SchemaElement
	leaf    int

	codec      format.CompressionCodec
	pages      *bufio.Reader
	dictionary []string
	values     []string // what remains of the page
}

func (c *column) start(chunk format.ColumnMetaData) {
	at, first := chunk.DataPageOffset, chunk.DictionaryPageOffset
	if first > 0 && (first < at || at == 0) {
		at = first
	}
	c.codec, c.dictionary, c.values = chunk.Codec, nil, nil
	// Old writers understate the size of a chunk, so only the file's end limits it.
	c.pages.Reset(io.NewSectionReader(c.rows.file, at, c.rows.file.Size()-at))
}

func (c *column) next() (string, error) {
	for len(c.values) == 0 {
		if err := c.readPage(); err != nil {
			return "", err
		}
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
		var levels []byte
		if c.optional() {
			end := 4 + int(binary.LittleEndian.Uint32(data))
			levels, data = data[4:end], data[end:]
		}
		err = c.decodePage(levels, page.Encoding, data, int(page.NumValues))
	case format.DataPageV2:
		page := header.DataPageHeaderV2.V
		end := int(page.RepetitionLevelsByteLength + page.DefinitionLevelsByteLength)
		levels := data[page.RepetitionLevelsByteLength:end]
		packed := !page.IsCompressed.Valid || page.IsCompressed.V
		data, err = c.unpackPage(data[end:], size-end, page.NumValues, packed)
		if err == nil {
			err = c.decodePage(levels, page.Encoding, data, int(page.NumValues))
		}
	}
	return err
}

func (c *column) optional() bool { return c.element.RepetitionType.V == format.Optional }

// decodePage decodes a page's values and spreads them over its rows, leaving "" for a null.
func (c *column) decodePage(levels []byte, encoding format.Encoding, data []byte, rows int) (err error) {
	if !c.optional() {
		c.values, err = c.decode(encoding, data, rows)
		return err
	}
	present, err := (&rle.Encoding{BitWidth: 1}).DecodeLevels(nil, validRuns(levels, 1, rows))
	if err != nil || len(present) < rows {
		return damaged("a page's nulls cannot be read")
	}
	values, err := c.decode(encoding, data, bytes.Count(present[:rows], []byte{1}))
	c.values = values
	if err != nil || len(values) == rows {
		return err
	}
	c.values = make([]string, rows)
	for i, mark := range present[:rows] {
		if mark == 1 {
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
