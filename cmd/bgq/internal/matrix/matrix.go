// Package matrix puts a graph's biadjacency matrix in the order of its communities,
// and reduces it to a grid of bounded size. The figure and the report draw that grid.
package matrix

import (
	"context"
	"sync/atomic"

	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

const (
	// maxCells along a side can still be told apart in print.
	maxCells = 300
	// maxLabels along a side fill a page in small type.
	maxLabels = 150
	// minBlockShare of a side is the least that an outline would not hide.
	minBlockShare = 0.008
)

// A Matrix has the left nodes as its rows and the right nodes as its columns. It
// does not keep its graph in memory.
type Matrix struct {
	Info        store.Info
	Communities int
	Isolated    int // nodes, each of which is a community
	Modularity  float64
	Axes        [2]Axis    // by side
	Edges       [][]uint32 // by row and column of cells
	// Blocks are the communities that have nodes on both sides, by number. They end
	// before the first that is too small to outline, and then BlocksOmitted is set.
	Blocks        []Block
	BlocksOmitted bool
}

// An Axis is one side's nodes in order, cut into cells. The last cell may hold fewer.
type Axis struct {
	Nodes, NodesPerCell, Cells int
	Labels                     []string // in order; nil if there are too many to read
}

// A Block is where a community's rows meet its columns.
type Block struct {
	Community int
	Spans     [2]Span // by side
}

// A Span is a stretch of an axis, which runs from 0 at the top left corner to 1.
type Span struct{ From, To float64 }

// Length is the span's share of its axis.
func (s Span) Length() float64 { return s.To - s.From }

// Middle is halfway along the span.
func (s Span) Middle() float64 { return (s.From + s.To) / 2 }

// New orders each side by community, and then by falling degree. It takes time in
// proportion to the nodes and edges.
func New(ctx context.Context, p *query.Partition) (*Matrix, error) {
	m := &Matrix{Info: p.Info, Modularity: p.Modularity}
	for _, side := range p.Community {
		for _, community := range side {
			m.Communities = max(m.Communities, int(community))
		}
	}
	var orders [2]order
	err := parallel.Each(ctx, len(orders), func(side int) {
		orders[side] = newOrder(p.Community[side], p.Graph.Degrees(store.Side(side)), m.Communities)
	})
	if err != nil {
		return nil, err
	}
	for _, side := range store.Sides() {
		m.Axes[side] = newAxis(orders[side].nodes, p.Graph.Labels(side))
		m.Isolated += orders[side].isolated
	}
	m.findBlocks(orders)
	if err := m.countEdges(ctx, p.Graph, orders); err != nil {
		return nil, err
	}
	return m, nil
}

// Exact reports whether each cell is one pair of nodes.
func (m *Matrix) Exact() bool {
	return m.Axes[store.Left].NodesPerCell == 1 && m.Axes[store.Right].NodesPerCell == 1
}

func newAxis(nodes []uint32, labels *store.Labels) Axis {
	a := Axis{Nodes: len(nodes)}
	a.NodesPerCell = max(1, (a.Nodes+maxCells-1)/maxCells)
	a.Cells = (a.Nodes + a.NodesPerCell - 1) / a.NodesPerCell
	if a.Nodes <= maxLabels {
		for _, node := range nodes {
			a.Labels = append(a.Labels, labels.Label(node))
		}
	}
	return a
}

// span returns the stretch of the nodes from one position up to another.
func (a Axis) span(from, to uint32) Span {
	whole := float64(a.Cells * a.NodesPerCell)
	return Span{float64(from) / whole, float64(to) / whole}
}

func (m *Matrix) findBlocks(orders [2]order) {
	for community := 1; community <= m.Communities; community++ {
		rows := m.Axes[store.Left].span(orders[store.Left].positions(community))
		columns := m.Axes[store.Right].span(orders[store.Right].positions(community))
		switch {
		case rows.Length() == 0 || columns.Length() == 0:
			continue
		case m.Exact() || max(rows.Length(), columns.Length()) >= minBlockShare:
			m.Blocks = append(m.Blocks, Block{community, [2]Span{rows, columns}})
		default:
			m.BlocksOmitted = true
			return
		}
	}
}

// countEdges gives each row of cells to one thread, so that no count is shared.
func (m *Matrix) countEdges(ctx context.Context, g *store.Graph, orders [2]order) error {
	rows, columns := m.Axes[store.Left], m.Axes[store.Right]
	columnOf := make([]uint16, columns.Nodes)
	for position, node := range orders[store.Right].nodes {
		columnOf[node] = uint16(position / columns.NodesPerCell)
	}
	offsets, neighbors := g.Adjacency(store.Left)
	observer := store.ObserverFrom(ctx)
	var done atomic.Int64
	m.Edges = make([][]uint32, rows.Cells)
	return parallel.Ranges(ctx, rows.Nodes, rows.NodesPerCell, func(from, to int) {
		row := make([]uint32, columns.Cells)
		var edges int64
		for _, left := range orders[store.Left].nodes[from:to] {
			rights := neighbors[offsets[left]:offsets[left+1]]
			for _, right := range rights {
				row[columnOf[right]]++
			}
			edges += int64(len(rights))
		}
		m.Edges[from/rows.NodesPerCell] = row
		observer.Progress("drawing", done.Add(edges), int64(len(neighbors)))
	})
}
