package profile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/bgq/bgq/internal/parquetreader"
	"github.com/bgq/bgq/store"
)

func readParquetTable(observer store.Observer, data []byte) (*Profile, error) {
	var unpacked int64
	rows, err := parquetreader.Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), func(size int64) error {
		unpacked += size
		if unpacked > MaxBytes {
			return errTooLarge
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	header, err := rows.Next()
	if err != nil {
		return nil, err
	}
	t, names := new(degreeTable), columnNames(header.Cells)
	if !isDegreeHeader(names) {
		return nil, fmt.Errorf("found no table with the columns %s", strings.Join(requiredColumns, ", "))
	}
	if err := t.checkNames(names); err != nil {
		return nil, err
	}
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return t.profile(observer)
		} else if err != nil {
			return nil, err
		}
		t.add(fmt.Sprintf("row %d", row.Line), names, row.Cells)
	}
}
