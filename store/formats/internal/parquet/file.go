// Package parquet reads the flat columns of a Parquet file as text, and writes
// two columns of strings.
//
// It takes only the metadata types from parquet-go. That library's main package
// adds milliseconds to the start of every command, and its decoders allocate
// whatever a damaged file claims. Here every claim is checked first.
package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go/format"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// A file starts and ends with one of these.
const (
	Magic          = "PAR1"
	EncryptedMagic = "PARE"
)

// Limits on what is held in memory at once.
const (
	MaxFooter     = 64 << 20
	MaxPage       = 1 << 30
	MaxPageValues = 1 << 25
)

var errDamaged = errors.New("the Parquet data is damaged or cut short")

func damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", errDamaged, fmt.Sprintf(format, args...))
}

// Rows yields the names of the columns, then the rows.
type Rows struct {
	file          *io.SectionReader
	countUnpacked func(bytes int64) error
	groups        []format.RowGroup
	// columns has nil for one that is nested.
	columns []*column
	cells   []string
	// rowsLeft counts the rows that remain in the current group.
	rowsLeft int64
	number   int
}

// Open reads the footer. Before anything is unpacked, countUnpacked is asked for its size.
func Open(file *io.SectionReader, countUnpacked func(bytes int64) error) (*Rows, error) {
	const trailer = 8
	tail, err := readAt(file, file.Size()-trailer, trailer)
	switch {
	case err != nil:
		return nil, err
	case string(tail[4:]) == EncryptedMagic:
		return nil, errors.New("the Parquet file is encrypted; write it again without encryption")
	case string(tail[4:]) != Magic:
		return nil, damaged("it has no footer")
	}
	size := int64(binary.LittleEndian.Uint32(tail))
	if size > MaxFooter {
		return nil, fmt.Errorf("%w: the Parquet footer claims more than %d MiB", store.ErrLimit, MaxFooter>>20)
	}
	footer, err := readAt(file, file.Size()-trailer-size, size)
	if err != nil {
		return nil, err
	}
	meta, _, err := unmarshal[format.FileMetaData](footer)
	if err != nil {
		return nil, err
	}
	r := &Rows{file: file, countUnpacked: countUnpacked, groups: meta.RowGroups, number: -1}
	var rows int64
	for _, group := range r.groups {
		rows += group.NumRows
		if group.NumRows < 0 || rows < 0 {
			return nil, damaged("a count of rows is negative")
		}
	}
	if err := store.CheckSize(0, 0, rows, 0); err != nil {
		return nil, err
	}
	return r, r.readSchema(meta.Schema)
}

// readSchema walks the schema, which is a tree listed depth first.
func (r *Rows) readSchema(schema []format.SchemaElement) error {
	leaves, inside := 0, int64(0)
	for _, element := range schema[min(1, len(schema)):] {
		children := max(0, int64(element.NumChildren.V))
		if inside > 0 {
			inside--
		} else {
			var c *column
			if children == 0 && element.RepetitionType.V != format.Repeated {
				c = &column{rows: r, element: element, leaf: leaves}
			}
			r.columns, r.cells = append(r.columns, c), append(r.cells, strings.TrimSpace(element.Name))
		}
		inside += children
		if children == 0 {
			leaves++
		}
	}
	for _, group := range r.groups {
		if len(group.Columns) != leaves || leaves == 0 && group.NumRows > 0 {
			return damaged("a row group does not match the schema")
		}
	}
	return nil
}

// Next implements text.Rows.
func (r *Rows) Next() (text.Row, error) {
	r.number++
	if r.number == 0 {
		return text.Row{Cells: r.cells}, nil
	}
	for r.rowsLeft == 0 {
		if len(r.groups) == 0 {
			return text.Row{}, io.EOF
		}
		if err := r.nextGroup(); err != nil {
			return text.Row{}, err
		}
	}
	r.rowsLeft--
	for i, c := range r.columns {
		r.cells[i] = text.Nested
		if c == nil {
			continue
		}
		var err error
		r.cells[i], err = c.next()
		if err != nil {
			return text.Row{}, fmt.Errorf("row %d, column %q: %w", r.number, c.element.Name, err)
		}
	}
	return text.Row{Cells: r.cells, Line: r.number}, nil
}

func (r *Rows) nextGroup() error {
	group := r.groups[0]
	r.groups, r.rowsLeft = r.groups[1:], group.NumRows
	for _, c := range r.columns {
		if c != nil {
			c.start(group.Columns[c.leaf].MetaData)
		}
	}
	return r.countUnpacked(group.NumRows) // a run of any length takes a few bytes
}

func readAt(file *io.SectionReader, at, size int64) ([]byte, error) {
	if at < 0 || size < 0 || size > file.Size()-at {
		return nil, damaged("a part lies outside the file")
	}
	data := make([]byte, size)
	n, err := file.ReadAt(data, at)
	if n < len(data) {
		return nil, err
	}
	return data, nil
}
