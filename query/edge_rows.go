package query

import (
	"context"
	"errors"
	"iter"
	"slices"
	"unsafe"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// An EdgeRow is one edge, for the functions of EdgeColumns to read.
type EdgeRow struct {
	table                 *table
	left, right, position uint32
}

// A labelAndDegree is all that a list of edges needs of a right node. Those lie all over
// memory, and this spares a second wait for each.
type labelAndDegree struct {
	label  string
	degree uint32
}

func (e EdgeRow) leftLabel() string      { return e.table.labels[store.Left](e.left) }
func (e EdgeRow) leftDegree() uint64     { return uint64(e.table.degrees[store.Left][e.left]) }
func (e EdgeRow) butterflies() uint64    { return uint64(e.table.butterflies[e.position]) }
func (e EdgeRow) metamorphosis() float64 { return ratio(e.butterflies(), e.caterpillars()) }

func (e EdgeRow) rightLabel() string {
	if ends := e.table.rightEnds; ends != nil {
		return ends[e.right].label
	}
	return e.table.labels[store.Right](e.right)
}

func (e EdgeRow) rightDegree() uint64 {
	if ends := e.table.rightEnds; ends != nil {
		return uint64(ends[e.right].degree)
	}
	return uint64(e.table.degrees[store.Right][e.right])
}

func (e EdgeRow) caterpillars() uint64 {
	return caterpillars(e.table.degrees[store.Left][e.left], uint32(e.rightDegree()))
}

func (e EdgeRow) edge() Edge {
	return Edge{e.leftLabel(), e.rightLabel(), int(e.leftDegree()), int(e.rightDegree()), e.butterflies()}
}

func (e EdgeRow) end(side store.Side) NodeRow {
	return NodeRow{e.table, [2]uint32{e.left, e.right}[side], side}
}

// An EdgeScope narrows a list to the edges of a left node, of a right node, or to the
// edge between the two, by their labels. The zero value is all edges.
type EdgeScope struct{ Left, Right string }

// EdgeRows returns the edges of a graph with the values of some of EdgeColumns. It
// computes only what those need and is not yet saved, and saves that.
func (e *Engine) EdgeRows(ctx context.Context, graph string, columns []Column[EdgeRow], scope EdgeScope, options ...Option) (iter.Seq[EdgeRow], error) {
	in := inputsOf(columns, store.Left)
	in.graph = true
	switch {
	case scope == EdgeScope{}:
		t, err := e.table(ctx, graph, in, options, nil)
		if err != nil {
			return nil, err
		}
		return t.edges(), nil
	case len(in.results) == 0 && !in.blocks && in.nodeSums == [2]bool{}:
		rows, err := e.pointEdgeRows(ctx, graph, scope, options)
		if !errors.Is(err, store.ErrLimit) { // a hub's edges can still stream
			return slices.Values(rows), err
		}
	}
	var nodes []node
	t, err := e.table(ctx, graph, in, options, func(v *store.View) (err error) {
		nodes, err = scope.find(v)
		return err
	})
	if err != nil {
		return nil, err
	}
	all := t.edges()
	return func(yield func(EdgeRow) bool) {
		for row := range all {
			misses := func(n node) bool { return row.end(n.side).number != n.number }
			if !slices.ContainsFunc(nodes, misses) && !yield(row) {
				return
			}
		}
	}, nil
}

// edges returns all the edges of a table that has a graph.
func (t *table) edges() iter.Seq[EdgeRow] {
	if rights := len(t.degrees[store.Right]); memory.Fits(int64(rights) * int64(unsafe.Sizeof(labelAndDegree{}))) {
		t.rightEnds = large.Make[labelAndDegree](rights)
		_ = parallel.Ranges(context.Background(), rights, 1<<14, func(from, to int) {
			for node := from; node < to; node++ {
				t.rightEnds[node] = labelAndDegree{t.labels[store.Right](uint32(node)), t.degrees[store.Right][node]}
			}
		})
	}
	offsets, neighbors := t.graph.Adjacency(store.Left)
	return func(yield func(EdgeRow) bool) {
		var left uint32
		for position, right := range neighbors {
			for offsets[left+1] == uint32(position) {
				left++
			}
			if !yield(EdgeRow{t, left, right, uint32(position)}) {
				return
			}
		}
	}
}

// find returns the one or two nodes of a scope. Two must be joined.
func (s EdgeScope) find(v *store.View) ([]node, error) {
	var wanted [2][]string
	for side, label := range []string{s.Left, s.Right} {
		if label != "" {
			wanted[side] = []string{label}
		}
	}
	nodes, labels, err := findNodes(v, wanted)
	if err == nil && len(nodes) == 2 {
		err = checkJoined(v, nodes[store.Left].edgeTo(nodes[store.Right].number), labels)
	}
	return nodes, err
}

// pointEdgeRows reads only what lies around the edges, if that is cheaper.
func (e *Engine) pointEdgeRows(ctx context.Context, graph string, scope EdgeScope, options []Option) (rows []EdgeRow, err error) {
	edges := make([]Edge, 1)
	switch {
	case scope.Right == "":
		edges, err = e.EdgesOf(ctx, graph, store.Left, scope.Left, options...)
	case scope.Left == "":
		edges, err = e.EdgesOf(ctx, graph, store.Right, scope.Right, options...)
	default:
		edges[0], err = e.Edge(ctx, graph, scope.Left, scope.Right, options...)
	}
	if err != nil {
		return nil, err
	}
	t, rows := new(table), make([]EdgeRow, 0, len(edges))
	t.labels[store.Left] = func(i uint32) string { return edges[i].Left }
	t.labels[store.Right] = func(i uint32) string { return edges[i].Right }
	for i, edge := range edges {
		t.degrees[store.Left] = append(t.degrees[store.Left], uint32(edge.LeftDegree))
		t.degrees[store.Right] = append(t.degrees[store.Right], uint32(edge.RightDegree))
		t.butterflies = append(t.butterflies, uint32(edge.Butterflies))
		rows = append(rows, EdgeRow{t, uint32(i), uint32(i), uint32(i)})
	}
	return rows, nil
}
