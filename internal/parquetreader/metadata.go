package parquetreader

import (
	"bufio"
	"cmp"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"

	"github.com/bgq/bgq/internal/memory"
)

// readMetadata decodes a footer or a page's header from at most size bytes.
func readMetadata[T any](in *bufio.Reader, size int64) (T, error) {
	var value T
	limited := &limitedThrift{thriftReader: new(thrift.CompactProtocol).NewReader(in), rest: size, structs: []int32{1}}
	err := thrift.NewDecoder(limited).Decode(&value)
	if err != nil {
		err = cmp.Or(limited.refusal, damaged("its metadata cannot be read"))
	}
	return value, err
}

type thriftReader = thrift.Reader

// A limitedThrift stops the decoder from allocating or recursing as far as the data says.
type limitedThrift struct {
	thriftReader
	// rest is the most that further lists and strings can hold, and items counts those of all lists.
	rest, items int64
	// structs has, for each level of nesting, how many structs are yet to end.
	structs []int32
	// refusal says that the lists would not fit in memory.
	refusal error
}

func (r *limitedThrift) ReadField() (thrift.Field, error) {
	field, err := r.thriftReader.ReadField()
	if err != nil {
		return field, err
	}
	if field.Type != thrift.STOP {
		return field, r.enter(field.Type, 1)
	}
	last := len(r.structs) - 1
	r.structs[last]--
	if r.structs[last] == 0 {
		r.structs = r.structs[:last]
	}
	return field, nil
}

func (r *limitedThrift) ReadList() (thrift.List, error) {
	const bytesPerItem = 512 // the largest struct in a list, decoded
	list, err := r.thriftReader.ReadList()
	r.rest -= int64(list.Size)
	r.items += int64(list.Size)
	if err != nil || r.rest < 0 || list.Type == thrift.LIST {
		return list, errDamaged
	}
	r.refusal = memory.Reserve(r.items*bytesPerItem, 0)
	return list, cmp.Or(r.refusal, r.enter(list.Type, list.Size))
}

// enter checks the kind of the next count values. Parquet has no sets, maps or lists of lists.
func (r *limitedThrift) enter(kind thrift.Type, count int32) error {
	const maxDepth = 32
	if kind == thrift.STRUCT && count > 0 {
		r.structs = append(r.structs, count)
	}
	if kind == thrift.SET || kind == thrift.MAP || len(r.structs) > maxDepth {
		return errDamaged
	}
	return nil
}

func (r *limitedThrift) ReadBytes() ([]byte, error) {
	size, err := r.ReadLength()
	r.rest -= int64(size)
	if err != nil || r.rest < 0 {
		return nil, errDamaged
	}
	data := make([]byte, size)
	_, err = io.ReadFull(r.Reader(), data)
	return data, err
}

func (r *limitedThrift) ReadString() (string, error) {
	data, err := r.ReadBytes()
	return string(data), err
}
