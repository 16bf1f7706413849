package bter

import (
	"bytes"
	"slices"
	"testing"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

var size = [2]int{200, 300}

func targetOf(t *testing.T, seed uint64, draws int) Target {
	g := storetest.Random(seed, size[store.Left], size[store.Right], draws)
	counts, err := query.Count(t.Context(), g)
	storetest.Check(t, err)
	return Target{degrees.Split(counts.Summary().Degrees), [2][]uint32{g.Degrees(store.Left), g.Degrees(store.Right)}}
}

func drawn(t *testing.T, seed rng.Seed, target Target) (*store.Graph, *Layout) {
	order := [2][]uint32{degrees.Group(target.Degrees[store.Left]).Items, degrees.Group(target.Degrees[store.Right]).Items}
	edges, l, err := Draw(t.Context(), seed, target.Classes, order, chunglu.Whole)
	storetest.Check(t, err)
	return storetest.Numbered(size[store.Left], size[store.Right], slices.Concat(edges...)), l
}

func TestTheLayoutAlwaysDescribesTheGraph(t *testing.T) {
	for seed := range rng.Seed(20) {
		from := targetOf(t, uint64(seed), 1500)
		g, l := drawn(t, seed, from)
		for round, draws := range []int{1495, 1480, 1490, 1700, 600, 0, 30, 3000} {
			to := targetOf(t, uint64(seed), draws)
			var err error
			l, err = Decode(l.AppendTo(nil), size)
			storetest.Check(t, err)
			change, err := l.Follow(t.Context(), seed, seed.Sub(uint64(100+round)), g, from, to)
			storetest.Check(t, err)
			change = change.Exact(g)
			g, err = g.Apply(store.Patch{Remove: change.Remove, Add: change.Add})
			storetest.Check(t, err)
			checkLayout(t, seed, l, g, to)
			from = to
		}
	}
}

func checkLayout(t *testing.T, seed rng.Seed, l *Layout, g *store.Graph, target Target) {
	taken, ids := [2]map[uint32]bool{{}, {}}, map[uint64]bool{}
	inner := [2][]uint32{make([]uint32, size[store.Left]), make([]uint32, size[store.Right])}
	for i := range l.blocks {
		v := l.filled(i)
		if ids[v.id] {
			t.Fatalf("two blocks have the id %d", v.id)
		}
		ids[v.id] = true
		for row := range v.members[store.Left] {
			for _, column := range v.joined(seed.Sub(blockBranch), row, nil) {
				e := v.edge(row, column)
				if !slices.Contains(g.Neighbors(store.Left, e.Left), e.Right) {
					t.Fatalf("the graph lacks the block edge %v", e)
				}
				inner[store.Left][e.Left]++
				inner[store.Right][e.Right]++
			}
		}
		for side, members := range v.members {
			for _, node := range members {
				if node != vacant && (taken[side][node] || target.Degrees[side][node] < 2) {
					t.Fatalf("node %d, of degree %d, has two slots or should have none", node, target.Degrees[side][node])
				}
				taken[side][node] = true
			}
		}
	}
	for _, side := range store.Sides() {
		if !slices.Equal(inner[side], l.innerDegrees[side]) {
			t.Fatalf("the inner degrees are %v, want %v", l.innerDegrees[side], inner[side])
		}
		for node, degree := range g.Degrees(side) {
			if degree > 0 && target.Degrees[side][node] == 0 {
				t.Fatalf("%v node %d should have no edge", side, node)
			}
		}
	}
}

func TestDecodeRefusesWhatIsCutShortOrOutOfRange(t *testing.T) {
	_, l := drawn(t, 1, targetOf(t, 1, 1500))
	data := l.AppendTo(nil)
	read, err := Decode(data, size)
	if err != nil || !bytes.Equal(read.AppendTo(nil), data) {
		t.Fatalf("the layout did not come back: %v", err)
	}
	for n := range data {
		if _, err := Decode(data[:n], size); err == nil {
			t.Fatalf("accepted %d of %d bytes", n, len(data))
		}
	}
	if _, err := Decode(data, [2]int{10, 10}); err == nil {
		t.Error("accepted members that the graph lacks")
	}
}
