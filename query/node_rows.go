package query

import (
	"context"
	"iter"
	"slices"

	"github.com/bgq/bgq/store"
)

// A NodeRow is one node, for the functions of NodeColumns to read.
type NodeRow struct {
	table  *table
	number uint32
	side   store.Side
}

func (n NodeRow) sideName() string       { return n.side.String() }
func (n NodeRow) label() string          { return n.table.labels[n.side](n.number) }
func (n NodeRow) degree() uint64         { return uint64(n.table.degrees[n.side][n.number]) }
func (n NodeRow) sum() *edgeSum          { return &n.table.nodeSums[n.side][n.number] }
func (n NodeRow) caterpillars() uint64   { return n.sum().caterpillars }
func (n NodeRow) butterflies() uint64    { return n.sum().nodeButterflies() }
func (n NodeRow) metamorphosis() float64 { return n.sum().meanMetamorphosis() }

// A NodeScope narrows a list of nodes. The zero value is all of them.
type NodeScope struct {
	// Labels, by side, are the only nodes to list, unless there are none.
	Labels [2][]string
	// Sides are listed whole if there are no labels. None means both.
	Sides []store.Side
}

// NodeRows returns the nodes of a graph with the values of some of NodeColumns. It
// computes only what those need and is not yet saved, and saves that.
func (e *Engine) NodeRows(ctx context.Context, graph string, columns []Column[NodeRow], scope NodeScope, options ...Option) (iter.Seq[NodeRow], error) {
	if len(scope.Labels[store.Left])+len(scope.Labels[store.Right]) > 0 {
		rows, err := e.labelledNodeRows(ctx, graph, columns, scope.Labels, options)
		return slices.Values(rows), err
	}
	sides := scope.Sides
	if len(sides) == 0 {
		sides = []store.Side{store.Left, store.Right}
	}
	in := inputsOf(columns, sides...)
	in.graph = true
	t, err := e.table(ctx, graph, in, options, nil)
	if err != nil {
		return nil, err
	}
	return t.nodes(sides...), nil
}

func (t *table) nodes(sides ...store.Side) iter.Seq[NodeRow] {
	return func(yield func(NodeRow) bool) {
		for _, side := range sides {
			for number := range uint32(t.info.Nodes[side]) {
				if !yield(NodeRow{t, number, side}) {
					return
				}
			}
		}
	}
}

func (e *Engine) labelledNodeRows(ctx context.Context, graph string, columns []Column[NodeRow], labels [2][]string, options []Option) ([]NodeRow, error) {
	sides := slices.DeleteFunc([]store.Side{store.Left, store.Right}, func(side store.Side) bool { return len(labels[side]) == 0 })
	in := inputsOf(columns, sides...)
	if len(in.results) == 0 && !in.blocks {
		return e.pointNodeRows(ctx, graph, labels, options)
	}
	in.graph = true
	var nodes []node
	t, err := e.table(ctx, graph, in, options, func(v *store.View) (err error) {
		nodes, _, err = findNodes(v, labels)
		return err
	})
	if err != nil {
		return nil, err
	}
	rows := make([]NodeRow, len(nodes))
	for i, n := range nodes {
		rows[i] = NodeRow{t, n.number, n.side}
	}
	return rows, nil
}

// pointNodeRows reads only what lies around the nodes, if that is cheaper.
func (e *Engine) pointNodeRows(ctx context.Context, graph string, wanted [2][]string, options []Option) ([]NodeRow, error) {
	count := len(wanted[store.Left]) + len(wanted[store.Right])
	rows, labels, degrees, sums := make([]NodeRow, count), make([]string, count), make([]uint32, count), make([]edgeSum, count)
	t := new(table)
	for _, side := range store.Sides() {
		t.labels[side] = func(i uint32) string { return labels[i] }
		t.degrees[side], t.nodeSums[side] = degrees, sums
	}
	err := e.eachNode(ctx, graph, wanted, options, func(_ countSource, i int, n node, label string, edges *incidentEdges) error {
		rows[i], labels[i] = NodeRow{t, uint32(i), n.side}, label
		degrees[i], sums[i] = uint32(len(edges.neighbors)), edges.sum()
		return nil
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}
