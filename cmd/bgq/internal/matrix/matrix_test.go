package matrix

import (
	"cmp"
	"context"
	"errors"
	"image/color"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

var check = storetest.Check

// randomPartition deals the nodes of a random graph to communities.
func randomPartition(lefts, rights, communities int) *query.Partition {
	random := rand.New(rand.NewPCG(1, 2))
	p := &query.Partition{Graph: storetest.Random(1, lefts, rights, 3*(lefts+rights))}
	for _, side := range store.Sides() {
		for range p.Graph.NumNodes(side) {
			p.Community[side] = append(p.Community[side], 1+random.Uint32N(uint32(communities)))
		}
	}
	return p
}

// sortedNodes orders a side by comparing its nodes.
func sortedNodes(p *query.Partition, side store.Side) (nodes []uint32) {
	for node := range uint32(p.Graph.NumNodes(side)) {
		nodes = append(nodes, node)
	}
	slices.SortStableFunc(nodes, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(p.Community[side][a], p.Community[side][b]), p.Graph.Degree(side, b)-p.Graph.Degree(side, a))
	})
	return nodes
}

func TestCellsCountTheEdgesOfTheSortedMatrix(t *testing.T) {
	for _, c := range []struct{ nodes, perCell, labels [2]int }{
		{[2]int{18, 150}, [2]int{1, 1}, [2]int{18, 150}},
		{[2]int{151, 300}, [2]int{1, 1}, [2]int{0, 0}},
		{[2]int{301, 1000}, [2]int{2, 4}, [2]int{0, 0}},
		{[2]int{9, 3001}, [2]int{1, 11}, [2]int{9, 0}},
	} {
		p := randomPartition(c.nodes[store.Left], c.nodes[store.Right], 5)
		m, err := New(t.Context(), p)
		check(t, err)
		nodes := [2][]uint32{sortedNodes(p, store.Left), sortedNodes(p, store.Right)}
		want := make([][]uint32, (c.nodes[store.Left]-1)/c.perCell[store.Left]+1)
		for row := range want {
			want[row] = make([]uint32, (c.nodes[store.Right]-1)/c.perCell[store.Right]+1)
		}
		for e := range p.Graph.Edges() {
			row, column := slices.Index(nodes[store.Left], e.Left), slices.Index(nodes[store.Right], e.Right)
			want[row/c.perCell[store.Left]][column/c.perCell[store.Right]]++
		}
		if !reflect.DeepEqual(m.Edges, want) {
			t.Errorf("the cells of %v nodes are wrong", c.nodes)
		}
		for _, side := range store.Sides() {
			labelled := func(label string, node uint32) bool { return label == p.Graph.Labels(side).Label(node) }
			if !slices.EqualFunc(m.Axes[side].Labels, nodes[side][:c.labels[side]], labelled) {
				t.Errorf("the %s labels of %v nodes are %q", side, c.nodes, m.Axes[side].Labels)
			}
		}
	}
}

func TestBlocksSpanTheirCommunities(t *testing.T) {
	g := storetest.Numbered(4, 5, []store.Edge{{Left: 0, Right: 1}, {Left: 1, Right: 0}, {Left: 1, Right: 2}, {Left: 3, Right: 2}, {Left: 3, Right: 4}})
	m, err := New(t.Context(), &query.Partition{Graph: g, Community: [2][]uint32{{2, 1, 3, 1}, {1, 2, 1, 4, 1}}})
	check(t, err)
	want := []Block{{1, [2]Span{{0, 0.5}, {0, 0.6}}}, {2, [2]Span{{0.5, 0.75}, {0.6, 0.8}}}}
	if !slices.Equal(m.Blocks, want) || m.BlocksOmitted || m.Communities != 4 || m.Isolated != 2 {
		t.Errorf("got %+v", m)
	}
}

func TestTinyBlocksAreOmitted(t *testing.T) {
	m, err := New(t.Context(), randomPartition(5000, 5000, 2000))
	check(t, err)
	if len(m.Blocks) > 0 || !m.BlocksOmitted {
		t.Errorf("there are %d blocks", len(m.Blocks))
	}
}

func TestCountingShowsProgressAndCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := New(storetest.OnProgress(ctx, func(string, int64, int64) { cancel() }), randomPartition(900, 900, 3))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestEachCellHasTheShadeThatTheScaleNames(t *testing.T) {
	lightness := func(c color.Color) uint8 { return color.GrayModel.Convert(c).(color.Gray).Y }
	for _, edges := range [][]uint32{{0, 1}, {1, 2, 3, 4}, {0, 1, 19, 20, 499}, {950, 1000, 1400}, {1, 70_000}, {0, 1, math.MaxUint32}} {
		m := &Matrix{Axes: [2]Axis{{NodesPerCell: 9, Cells: 1}, {NodesPerCell: 9, Cells: len(edges)}}, Edges: [][]uint32{edges}}
		scale := NewScale([]*Matrix{m})
		if len(scale) > maxShades {
			t.Errorf("%v have %d shades", edges, len(scale))
		}
		shades := slices.Concat(Scale{{0, color.RGBA{0xff, 0xff, 0xff, 0xff}}}, scale, Scale{{Edges: math.MaxUint64}})
		for i, shade := range shades[:len(shades)-1] {
			next := shades[i+1]
			if lightness(shade.Color) < lightness(next.Color)+12 {
				t.Errorf("%v is hardly lighter than %v", shade, next)
			}
			for x, count := range edges {
				inRange := shade.Edges <= uint64(count) && uint64(count) < next.Edges
				if inRange != (color.RGBAModel.Convert(m.Image(scale).At(x, 0)) == shade.Color) {
					t.Errorf("%d edges have the wrong shade of %v", count, scale)
				}
			}
		}
	}
}
