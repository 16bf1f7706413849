package parquet

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/bgq/bgq/store"
)

// A column reads one flat column, a page at a time.
type column struct {
	rows    *Rows
	element format.SchemaElement
	leaf    int

	codec      format.CompressionCodec
	at         int64 // of the next page
	dictionary []string
	values     []string // what remains of the page
}

func (c *column) start(chunk format.ColumnMetaData) {
	c.codec, c.at, c.dictionary, c.values = chunk.Codec, chunk.DataPageOffset, nil, nil
	first := chunk.DictionaryPageOffset
	if first > 0 && (first < c.at || c.at == 0) {
		c.at = first
	}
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

// readHeader reads more and more bytes, as a header does not state its length.
func (c *column) readHeader() (format.PageHeader, error) {
	for size := int64(256); ; size *= 16 {
		rest := c.rows.file.Size() - c.at
		data, err := readAt(c.rows.file, c.at, min(size, rest))
		if err != nil {
			return format.PageHeader{}, err
		}
		header, length, err := unmarshal[format.PageHeader](data)
		if err == nil || size >= min(rest, 16<<20) {
			c.at += int64(length)
			return header, err
		}
	}
}

func (c *column) readPage() error {
	header, err := c.readHeader()
	if err != nil {
		return err
	}
	data, err := readAt(c.rows.file, c.at, int64(header.CompressedPageSize))
	if err != nil {
		return err
	}
	c.at += int64(len(data))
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
		body := byteCursor{data: data}
		var levels []byte
		if c.optional() {
			levels = body.take(body.littleEndian(4))
		}
		err = c.decodePage(levels, page.Encoding, body.data, int(page.NumValues))
	case format.DataPageV2:
		page, body := header.DataPageHeaderV2.V, byteCursor{data: data}
		body.take(uint64(page.RepetitionLevelsByteLength))
		levels := body.take(uint64(page.DefinitionLevelsByteLength))
		packed := !page.IsCompressed.Valid || page.IsCompressed.V
		data, err = c.unpackPage(body.data, size-(len(data)-len(body.data)), page.NumValues, packed)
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
	marks := &byteCursor{data: levels}
	present, count := marks.runs(1, rows), 0
	if marks.failed {
		return damaged("a page's nulls cannot be read")
	}
	for _, mark := range present {
		count += int(mark & 1)
	}
	values, err := c.decode(encoding, data, count)
	c.values = values
	if err != nil || count == rows {
		return err
	}
	c.values = make([]string, rows)
	for i, mark := range present {
		if mark&1 == 1 {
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
	const bytesPerValue = 48
	switch {
	case size < 0 || values < 0:
		return nil, damaged("a page has a negative size")
	case size > MaxPage || values > MaxPageValues:
		return nil, fmt.Errorf("%w: a Parquet page holds at most %d MiB and %d values", store.ErrLimit, MaxPage>>20, MaxPageValues)
	}
	// Every column holds a page at the same time.
	if err := store.CheckSize(0, 0, 0, int64(len(c.rows.columns))*bytesPerValue*int64(values)+2*int64(size)); err != nil {
		return nil, err
	}
	if err := c.rows.countUnpacked(int64(size) + int64(values)); err != nil {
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
	}
	return nil, errors.ErrUnsupported // Brotli's tables would slow the start of every command
}
