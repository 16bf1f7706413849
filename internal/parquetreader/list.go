package parquetreader

import (
	"fmt"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/text"
)

// scalarField returns the field with which a schema starts, or nil
// unless that is a scalar, a repeated scalar, or a LIST of scalars in two or three levels.
func scalarField(schema []format.SchemaElement) *field {
	top := schema[0]
	_, isList := top.LogicalType.Value.(*format.ListType)
	isList = isList || top.ConvertedType.Valid && top.ConvertedType.V == deprecated.List
	f := &field{name: top.Name}
	for _, element := range schema[:min(3, len(schema))] {
		repeats := element.RepetitionType.V == format.Repeated
		if repeats && f.repeated {
			return nil
		}
		f.repeated = f.repeated || repeats
		if element.RepetitionType.V != format.Required {
			f.presentLevel++
		}
		if element.NumChildren.V <= 0 {
			f.element = element
			return f
		}
		if !isList || element.NumChildren.V > 1 {
			return nil
		}
	}
	return nil
}

// nextList returns a row's items as text.Nested and a JSON array of strings, or ""
// if it has none. Nulls are left out. A row may go on in the next page.
func (c *column) nextList() (string, error) {
	cell := append(c.list[:0], text.Nested+"["...)
	empty := len(cell)
	for first := true; first || c.valuesLeft > 0; first = false {
		if err := c.fill(); err != nil {
			return "", err
		}
		if !first && c.continues[0] == 0 {
			break
		}
		if c.values[0] != "" {
			cell, _ = jsontext.AppendQuote(cell, c.values[0]) // the error is for bytes that are not UTF-8, which it replaces
			cell = append(cell, ',')
		}
		if len(cell) > text.MaxLine {
			return "", fmt.Errorf("%w: a list holds at most %d MiB", memory.ErrLimit, text.MaxLine>>20)
		}
		c.values, c.continues = c.values[1:], c.continues[1:]
		c.valuesLeft--
	}
	c.list = cell
	if len(cell) == empty {
		return "", nil
	}
	cell[len(cell)-1] = ']'
	return string(cell), nil
}
