package query

import (
	"context"
	"fmt"
	"slices"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// A result is numbers that take a whole graph to compute. It is computed when a column
// needs it, and saved under its name until the graph changes.
type result struct {
	name string
	// from is the result that compute reads besides the graph, if any.
	from *result
	// usesCommunities says that it depends on the options for finding those.
	usesCommunities bool
	// holdsReals says that the last digits of its values may vary between machines.
	holdsReals bool
	// extraCost is the memory that compute takes beyond resultCost.
	extraCost memory.Cost
	// length is how many numbers it has.
	length  func(store.Info) int
	compute func(context.Context, *table) ([]uint32, error)
	// remark, unless nil, says what a reader should know of the values, saved or not.
	remark func(context.Context, *table, *result)
}

// need is the needs of a column that reads the result.
func (r *result) need(in *inputs, _ store.Side) {
	if !slices.Contains(in.results, r) {
		in.results = append(in.results, r)
	}
}

// options returns what the result is saved with.
func (r *result) options(communities communityOptions) string {
	if r.usesCommunities {
		return communities.String()
	}
	return ""
}

// numbersIn returns the numbers of a result that a table has.
func (r *result) numbersIn(t *table) []uint32 {
	numbers, ok := t.results[r]
	if !ok {
		panic(fmt.Sprintf("query: a column reads %s, and was not among those that the rows were asked for with", r.name))
	}
	return numbers
}

// allResults returns the results that any column reads.
func allResults() []*result {
	return slices.Concat(
		inputsOf(NodeColumns(), store.Left, store.Right).results,
		inputsOf(EdgeColumns(), store.Left).results,
		inputsOf(GraphColumns(), store.Left).results)
}
