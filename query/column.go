package query

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bgq/bgq/store"
)

// A Column gives a name and a type to one value of each row. Exactly one of its
// functions is set. Those of this package's columns are safe for concurrent use, and
// take only rows that were asked for with that column.
type Column[Row any] struct {
	Name  string
	Text  func(Row) string
	Count func(Row) uint64
	Real  func(Row) float64 // NaN for no value
	Bool  func(Row) bool

	// Whole says that Real gives whole numbers. Unlike a Count, they can be missing.
	Whole bool
	// OnDemand says that a list shows the column only if it is named.
	OnDemand bool
	// Help says in one line what the column means.
	Help string

	// needs adds what the column reads for the nodes of a side. It may be nil.
	needs func(*inputs, store.Side)
}

// Pick returns the columns with the given names, in that order, or a store.ErrNotFound.
// Without names it returns those that are not OnDemand.
func Pick[Row any](columns []Column[Row], names ...string) ([]Column[Row], error) {
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(columns), func(c Column[Row]) bool { return c.OnDemand }), nil
	}
	known := make([]string, len(columns))
	for i, c := range columns {
		known[i] = c.Name
	}
	picked := make([]Column[Row], len(names))
	for i, name := range names {
		at := slices.Index(known, name)
		if at < 0 {
			return nil, fmt.Errorf("%w (the columns are %s)", store.NotFound("column", name, slices.Values(known)), strings.Join(known, ", "))
		}
		picked[i] = columns[at]
	}
	return picked, nil
}

// inputsOf returns what some columns read for the nodes of some sides.
func inputsOf[Row any](columns []Column[Row], sides ...store.Side) (in inputs) {
	for _, c := range columns {
		for _, side := range sides {
			if c.needs != nil {
				c.needs(&in, side)
			}
		}
	}
	return in
}

// ofEnd turns a column of nodes into one of the edges' ends on a side.
func ofEnd(side store.Side, c Column[NodeRow]) Column[EdgeRow] {
	end := Column[EdgeRow]{
		Name: side.String() + "_" + c.Name, Help: fmt.Sprintf("What nodes gives as %s, for the %v end", c.Name, side), OnDemand: true, Whole: c.Whole,
		Text: atEnd(side, c.Text), Count: atEnd(side, c.Count), Real: atEnd(side, c.Real), Bool: atEnd(side, c.Bool),
	}
	if c.needs != nil {
		end.needs = func(in *inputs, _ store.Side) { c.needs(in, side) }
	}
	return end
}

func atEnd[Value string | uint64 | float64 | bool](side store.Side, get func(NodeRow) Value) func(EdgeRow) Value {
	if get == nil {
		return nil
	}
	return func(e EdgeRow) Value { return get(e.end(side)) }
}
