// Package parquetreader reads the scalars and lists of scalars in a Parquet file as text.
//
// parquet-go decodes the metadata and the values. Its File and Pages are not
// used, because they allocate whatever a damaged file claims, and its codecs
// unpack without limit; running out of memory cannot be recovered from. So the
// pages are walked here, and every claim is checked before the library sees it.
package parquetreader

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/parquet-go/parquet-go/format"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/text"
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

var (
	errDamaged = errors.New("the Parquet data is damaged or cut short")
	errOutside = damaged("a part lies outside the file")
)

func damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", errDamaged, fmt.Sprintf(format, args...))
}

// recoverDamage turns a panic into an error. Decoding panics where data ends before it claims to.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged("%v", cause)
	}
}

// Rows yields the names of the columns, then the rows.
type Rows struct {
	file          *io.SectionReader
	countUnpacked func(bytes int64) error
	groups        []format.RowGroup
	// columns has nil for one that holds records or is not needed.
	columns []*column
	cells   []string
	batch   [][]string
	// group is the current one, and rowsLeft counts the rows that remain in it.
	group    int
	rowsLeft int64
	number   int
}

// Open reads the footer. Before anything is unpacked, countUnpacked is asked for its size.
func Open(file *io.SectionReader, countUnpacked func(bytes int64) error) (_ *Rows, err error) {
	defer recoverDamage(&err)
	var tail [8]byte
	end := file.Size() - int64(len(tail))
	n, err := file.ReadAt(tail[:], end)
	switch {
	case end >= 0 && n < len(tail):
		return nil, err
	case string(tail[4:]) == EncryptedMagic:
		return nil, errors.New("the Parquet file is encrypted; write it again without encryption")
	case string(tail[4:]) != Magic:
		return nil, damaged("it has no footer")
	}
	size := int64(binary.LittleEndian.Uint32(tail[:]))
	if size > MaxFooter {
		return nil, fmt.Errorf("%w: the Parquet footer claims more than %d MiB", memory.ErrLimit, MaxFooter>>20)
	}
	if size > end {
		return nil, errOutside
	}
	meta, err := readMetadata[format.FileMetaData](bufio.NewReader(io.NewSectionReader(file, end-size, size)), size)
	if err != nil {
		return nil, err
	}
	r := &Rows{file: file, countUnpacked: countUnpacked, groups: meta.RowGroups, group: -1, number: -1}
	var rows int64
	for _, group := range r.groups {
		rows += group.NumRows
		if group.NumRows < 0 || rows < 0 {
			return nil, damaged("a count of rows is negative")
		}
	}
	if rows > math.MaxUint32 {
		return nil, fmt.Errorf("%w: %d rows, and the limit is %d", memory.ErrLimit, rows, uint32(math.MaxUint32))
	}
	return r, r.readSchema(meta.Schema)
}

// readSchema walks the schema, which is a tree listed depth first.
func (r *Rows) readSchema(schema []format.SchemaElement) error {
	leaves, inside := 0, int64(0)
	fields := schema[min(1, len(schema)):]
	for i, element := range fields {
		children := max(0, int64(element.NumChildren.V))
		if inside > 0 {
			inside--
		} else {
			var c *column
			if f := scalarField(fields[i:]); f != nil {
				f.leaf = leaves
				c = &column{field: f, rows: r, pages: bufio.NewReaderSize(nil, 256), group: -1}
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

// Only stops the decoding of all other columns, whose cells become text.Nested.
func (r *Rows) Only(needed ...int) {
	for i := range r.columns {
		if !slices.Contains(needed, i) {
			r.columns[i] = nil
		}
	}
}

// Next implements text.Rows.
func (r *Rows) Next() (text.Row, error) {
	r.number++
	if r.number == 0 {
		return text.Row{Cells: r.cells}, nil
	}
	for r.rowsLeft == 0 {
		if r.group+1 == len(r.groups) {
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
			return text.Row{}, fmt.Errorf("row %d, column %q: %w", r.number, c.name, err)
		}
	}
	return text.Row{Cells: r.cells, Line: r.number}, nil
}

// nestedCells stands for a column that is not decoded, and bounds the rows of a batch.
var nestedCells = sync.OnceValue(func() []string { return slices.Repeat([]string{text.Nested}, 1<<12) })

// Peek implements text.Batcher. It shows all columns, as far as each has its page decoded.
func (r *Rows) Peek([]bool) text.Batch {
	if slices.ContainsFunc(r.columns, func(c *column) bool { return c != nil && c.repeated }) {
		return text.Batch{}
	}
	r.batch = r.batch[:0]
	rows := r.rowsLeft
	for _, c := range r.columns {
		cells := nestedCells()
		if c != nil {
			c.readAhead()
			cells = c.values
		}
		r.batch = append(r.batch, cells)
		rows = min(rows, int64(len(cells)), int64(len(nestedCells())))
	}
	return text.Batch{Line: r.number + 1, Rows: int(rows), Columns: r.batch}
}

// Skip implements text.Batcher.
func (r *Rows) Skip(rows int) {
	r.number += rows
	r.rowsLeft -= int64(rows)
	for _, c := range r.columns {
		if c != nil {
			c.values = c.values[rows:]
		}
	}
}

func (r *Rows) nextGroup() error {
	r.group++
	r.rowsLeft = r.groups[r.group].NumRows
	for _, c := range r.columns {
		if c != nil {
			c.start(r.group)
		}
	}
	return r.countUnpacked(r.rowsLeft) // a run of any length takes a few bytes
}

// checkPage checks the bytes and the values that a page claims to hold against the limits.
func (r *Rows) checkPage(size, values int64) error {
	const bytesPerValue = 48
	switch {
	case size < 0 || values < 0:
		return damaged("a page has a negative size")
	case size > MaxPage || values > MaxPageValues:
		return fmt.Errorf("%w: a Parquet page holds at most %d MiB and %d values", memory.ErrLimit, MaxPage>>20, MaxPageValues)
	}
	// Every column holds a page at the same time.
	if err := memory.Reserve(int64(len(r.columns))*bytesPerValue*values+3*size, 0); err != nil {
		return err
	}
	return r.countUnpacked(size + values)
}
