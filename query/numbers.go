package query

import (
	"context"
	"math"
	"slices"

	"github.com/bgq/bgq/store"
)

// How the numbers of a result are laid out, and how columns read them.

// A result of each node has the left ones first.
func nodeLength(info store.Info) int { return info.Nodes[store.Left] + info.Nodes[store.Right] }

func (n NodeRow) index() int { return int(n.side)*n.table.info.Nodes[store.Left] + int(n.number) }

func (r *result) ofNode(n NodeRow) uint64 { return uint64(r.numbersIn(n.table)[n.index()]) }

func (r *result) realOfNode(n NodeRow) float64 { return r.realAt(n.table, n.index()) }

// highest is the number of groups, in a result that numbers them from 1.
func (r *result) highest(g GraphRow) uint64 {
	var highest uint32
	for _, number := range r.numbersIn(g.table) {
		highest = max(highest, number)
	}
	return uint64(highest)
}

// sideResults are a result of each node in two parts, since one side can cost far more than the other.
type sideResults [2]*result

// bySide returns results of a wide number for each node, which are otherwise like a pattern.
func bySide(pattern result, compute func(context.Context, *store.Graph, store.Side) ([]uint32, error)) (results sideResults) {
	for _, side := range store.Sides() {
		r := pattern
		r.name = side.String() + "_" + pattern.name
		r.length = func(info store.Info) int { return 2 * info.Nodes[side] }
		r.compute = func(ctx context.Context, t *table) ([]uint32, error) { return compute(ctx, t.graph, side) }
		results[side] = &r
	}
	return results
}

func realsBySide(name string, compute func(context.Context, *store.Graph, store.Side) ([]float64, error)) sideResults {
	return bySide(result{name: name, holdsReals: true}, func(ctx context.Context, g *store.Graph, side store.Side) ([]uint32, error) {
		values, err := compute(ctx, g, side)
		return realNumbers(values...), err
	})
}

func (s sideResults) need(in *inputs, side store.Side) { s[side].need(in, side) }

func (s sideResults) ofNode(n NodeRow) uint64 {
	return wideNumber(s[n.side].numbersIn(n.table), int(n.number))
}

func (s sideResults) realOfNode(n NodeRow) float64 { return math.Float64frombits(s.ofNode(n)) }

func edgeLength(info store.Info) int { return info.Edges }

func (r *result) ofEdge(e EdgeRow) uint64 { return uint64(r.numbersIn(e.table)[e.position]) }

func fixedLength(numbers int) func(store.Info) int { return func(store.Info) int { return numbers } }

func realsLength(reals int) func(store.Info) int { return fixedLength(2 * reals) }

// realOfGraph returns a result of one real number.
func realOfGraph(name string, compute func(context.Context, *store.Graph) (float64, error)) *result {
	return &result{name: name, length: realsLength(1), holdsReals: true, compute: func(ctx context.Context, t *table) ([]uint32, error) {
		value, err := compute(ctx, t.graph)
		return realNumbers(value), err
	}}
}

func (r *result) ofGraph(g GraphRow) uint64 { return uint64(r.numbersIn(g.table)[0]) }

func (r *result) realOfGraph(g GraphRow) float64 { return r.realAt(g.table, 0) }

func (r *result) realAt(t *table, i int) float64 {
	return math.Float64frombits(wideNumber(r.numbersIn(t), i))
}

func realNumbers(values ...float64) []uint32 {
	wide := make([]uint64, len(values))
	for i, value := range values {
		wide[i] = math.Float64bits(value)
	}
	return wideNumbers(wide)
}

// wideNumbers puts all the low halves before the high ones, which in counts are mostly 0 and
// so take no room in the catalog.
func wideNumbers(values []uint64) []uint32 {
	numbers := make([]uint32, 2*len(values))
	for i, value := range values {
		numbers[i], numbers[len(values)+i] = uint32(value), uint32(value>>32)
	}
	return numbers
}

func wideNumber(numbers []uint32, i int) uint64 {
	return uint64(numbers[i]) | uint64(numbers[len(numbers)/2+i])<<32
}

// agree reports whether two computations of a result have given the same.
func (r *result) agree(a, b []uint32) bool {
	if !r.holdsReals || len(a) != len(b) {
		return slices.Equal(a, b)
	}
	for i := range len(a) / 2 {
		x, y := math.Float64frombits(wideNumber(a, i)), math.Float64frombits(wideNumber(b, i))
		if math.IsNaN(x) != math.IsNaN(y) || math.Abs(x-y) > 1e-10*math.Abs(x) {
			return false
		}
	}
	return true
}
