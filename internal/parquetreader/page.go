package parquetreader

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"

	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"
)

// A page is as the file holds it, unless err says why it could not be read.
type page struct {
	header format.PageHeader
	codec  format.CompressionCodec
	data   []byte
	err    error
}

// places returns how many values and nulls a page of data holds.
func (p *page) places() int32 {
	switch p.header.Type {
	case format.DataPage:
		return p.header.DataPageHeader.V.NumValues
	case format.DataPageV2:
		return p.header.DataPageHeaderV2.V.NumValues
	}
	return 0
}

// pageValues are those of a page as text, with "" for a null.
type pageValues struct {
	values []string
	// continues, in a column of lists, has 1 for each value that is not the first of its row.
	continues []byte
}

// A decoder decodes one page.
type decoder struct {
	*field
	dictionary []string
	// allow is asked before memory is taken for the bytes and values that the page claims.
	allow func(size, values int64) error
	// digits holds the text of integers, which then need no allocation each.
	digits []byte
}

func (d *decoder) decodePage(p *page) (_ pageValues, err error) {
	defer recoverDamage(&err)
	if p.err != nil {
		return pageValues{}, p.err
	}
	if p.header.CRC != 0 && uint32(p.header.CRC) != crc32.ChecksumIEEE(p.data) {
		return pageValues{}, damaged("a page fails its checksum")
	}
	size := int(p.header.UncompressedPageSize)
	switch p.header.Type {
	case format.DictionaryPage:
		count := p.header.DictionaryPageHeader.V.NumValues
		data, err := d.unpack(p.codec, p.data, size, count)
		if err != nil {
			return pageValues{}, err
		}
		values, err := d.decode(format.Plain, data, int(count))
		return pageValues{values: values}, err
	case format.DataPage:
		data, err := d.unpack(p.codec, p.data, size, p.places())
		if err != nil {
			return pageValues{}, err
		}
		var levels pageLevels
		if d.repeated {
			levels.repetition, data = cutLevels(data)
		}
		if d.presentLevel > 0 {
			levels.definition, data = cutLevels(data)
		}
		return d.decodePlaces(levels, p.header.DataPageHeader.V.Encoding, data, int(p.places()))
	case format.DataPageV2:
		header, codec := p.header.DataPageHeaderV2.V, p.codec
		end := int(header.RepetitionLevelsByteLength + header.DefinitionLevelsByteLength)
		levels := pageLevels{p.data[:header.RepetitionLevelsByteLength], p.data[header.RepetitionLevelsByteLength:end]}
		if header.IsCompressed.Valid && !header.IsCompressed.V {
			codec = format.Uncompressed
		}
		data, err := d.unpack(codec, p.data[end:], size-end, p.places())
		if err != nil {
			return pageValues{}, err
		}
		return d.decodePlaces(levels, header.Encoding, data, int(p.places()))
	}
	return pageValues{}, nil
}

// unpack checks what a page claims to hold, then decompresses it.
func (d *decoder) unpack(codec format.CompressionCodec, data []byte, size int, values int32) ([]byte, error) {
	if err := d.allow(int64(size), int64(values)); err != nil {
		return nil, err
	}
	if codec == format.Uncompressed || size == 0 {
		return data, nil
	}
	plain, err := decompress(codec, data, make([]byte, size))
	if errors.Is(err, errors.ErrUnsupported) {
		return nil, fmt.Errorf("the compression %v is not read; write the file with snappy or zstd", codec)
	} else if err != nil || len(plain) != size {
		return nil, damaged("a page cannot be decompressed")
	}
	return plain, nil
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

// decodePlaces decodes a page's values and spreads them over its places.
func (d *decoder) decodePlaces(levels pageLevels, encoding format.Encoding, data []byte, count int) (all pageValues, err error) {
	if d.presentLevel == 0 {
		all.values, err = d.decode(encoding, data, count)
		return all, err
	}
	if d.repeated {
		all.continues, err = decodeLevels(levels.repetition, 1, count)
		if err != nil {
			return all, err
		}
	}
	defined, err := decodeLevels(levels.definition, d.presentLevel, count)
	if err != nil {
		return all, err
	}
	present, err := d.decode(encoding, data, bytes.Count(defined, []byte{d.presentLevel}))
	all.values = present
	if err != nil || len(present) == count {
		return all, err
	}
	all.values = make([]string, count)
	for i, level := range defined {
		if level == d.presentLevel {
			all.values[i], present = present[0], present[1:]
		}
	}
	return all, nil
}
