package store

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store/internal/series"
)

// A Column is numbers that were computed from a graph, such as one for each node.
// Wider numbers take two places.
type Column struct {
	Name    string
	Options string // whatever else the numbers depend on, in the caller's words
	Numbers []uint32
}

// SaveColumn keeps a column with a graph, in place of any of that name, until the graph
// changes. Copies and backups have it too. The version and the wait are as for SaveResults.
func (c *Catalog) SaveColumn(ctx context.Context, version Version, column Column, wait time.Duration) error {
	if column.Name == "" || column.Name == butterflies {
		return fmt.Errorf("%q cannot name a column", column.Name)
	}
	var pages [][]byte
	for numbers := range slices.Chunk(column.Numbers, numbersPerValue) {
		pages = append(pages, appendNumbers(nil, numbers))
	}
	return c.saveResult(ctx, version, result{Name: column.Name, Options: column.Options}, pages, wait)
}

// Column returns the numbers that were saved for this revision with a name and
// options, or ErrNotFound.
func (v *View) Column(name, options string) ([]uint32, error) {
	saved := v.record.result(name)
	if saved == nil || saved.Options != options || name == butterflies {
		return nil, message.Kindf(ErrNotFound, "%q has no saved column %q with those options", v.record.name, name)
	}
	return v.numbers(saved.Values, large.Make[uint32](int(saved.Values.Count) * numbersPerValue)[:0])
}

// Columns yields the name and options of each column that is saved for this revision.
func (v *View) Columns() iter.Seq2[string, string] {
	return func(yield func(name, options string) bool) {
		for _, saved := range v.record.Results {
			if saved.Name != butterflies && saved.Revision == v.record.Revision && !yield(saved.Name, saved.Options) {
				return
			}
		}
	}
}

// numbers appends all the numbers of a series of packedNumbers.
func (v *View) numbers(ref series.Ref, numbers []uint32) ([]uint32, error) {
	err := v.each(ref, func(value series.Value) error {
		numbers = packedNumbers(value.Data).appendTo(numbers)
		return nil
	})
	return numbers, err
}
