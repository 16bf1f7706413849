package query

import (
	"context"
	"fmt"
	"math"
	"slices"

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
	// length is how many numbers it has.
	length  func(store.Info) int
	compute func(context.Context, *table) ([]uint32, error)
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

// A result of each node has the left ones first.
func nodeLength(info store.Info) int { return info.Nodes[store.Left] + info.Nodes[store.Right] }

func (r *result) ofNode(n NodeRow) uint64 {
	return uint64(r.numbersIn(n.table)[int(n.side)*n.table.info.Nodes[store.Left]+int(n.number)])
}

// highest is the number of groups, in a result that numbers them from 1.
func (r *result) highest(g GraphRow) uint64 {
	var highest uint32
	for _, number := range r.numbersIn(g.table) {
		highest = max(highest, number)
	}
	return uint64(highest)
}

func edgeLength(info store.Info) int { return info.Edges }

func (r *result) ofEdge(e EdgeRow) uint64 { return uint64(r.numbersIn(e.table)[e.position]) }

// A result of the whole graph is one real number.
func realLength(store.Info) int { return 2 }

func realNumbers(x float64) []uint32 { return wideNumbers([]uint64{math.Float64bits(x)}) }

func (r *result) ofGraph(g GraphRow) float64 {
	return math.Float64frombits(wideNumber(r.numbersIn(g.table), 0))
}

// wideNumbers puts all the low halves before the high ones, which are mostly 0 and so
// take no room in the catalog.
func wideNumbers(values []uint64) []uint32 {
	numbers := make([]uint32, 2*len(values))
	for i, value := range values {
		numbers[i], numbers[len(values)+i] = uint32(value), uint32(value>>32)
	}
	return numbers
}

func wideNumber(numbers []uint32, i uint32) uint64 {
	return uint64(numbers[i]) | uint64(numbers[len(numbers)/2+int(i)])<<32
}

// allResults returns the results that any column reads.
func allResults() []*result {
	return slices.Concat(
		inputsOf(NodeColumns(), store.Left, store.Right).results,
		inputsOf(EdgeColumns(), store.Left).results,
		inputsOf(GraphColumns(), store.Left).results)
}
