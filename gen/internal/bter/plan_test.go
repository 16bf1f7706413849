package bter

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func reference(t *testing.T, name string) (values []float64) {
	text, err := os.ReadFile(storetest.Data(t, "reference/"+name))
	storetest.Check(t, err)
	for field := range strings.FieldsSeq(string(text)) {
		value, err := strconv.ParseFloat(field, 64)
		storetest.Check(t, err)
		values = append(values, value)
	}
	return values
}

func TestThePlanForCondMatIsTheAuthors(t *testing.T) {
	counts, err := query.Count(t.Context(), storetest.Public(t, "condmat"))
	storetest.Check(t, err)
	classes := degrees.Split(counts.Summary().Degrees)
	blocks, densities := plan{classes: classes}.blocks(), reference(t, "rhoByAffBlkID.csv")
	if len(blocks) != 3508 {
		t.Fatalf("got %d blocks, want 3508", len(blocks))
	}
	for side, name := range []string{"affBlkID_V.csv", "affBlkID_E.csv"} {
		got, want := make([]float64, classes[side].Nodes()), reference(t, name)
		for i, b := range blocks {
			for place := range b.size[side] {
				got[b.first[side]+place] = float64(i + 1)
			}
		}
		// The authors count one paper that has no author.
		want = want[len(want)-len(got):]
		if !slices.Equal(got, want) {
			t.Errorf("the %v nodes are in other blocks than the authors'", store.Side(side))
		}
	}
	for i, b := range blocks {
		if math.Abs(b.density-densities[i]) > 0.51e-5 {
			t.Fatalf("block %d has density %v, want %v", i+1, b.density, densities[i])
		}
	}
}

func side(s store.Side, rows ...[3]float64) (classes degrees.Classes) {
	for _, row := range rows {
		classes = append(classes, query.Degree{Side: s, Degree: int(row[0]), Nodes: int(row[1]), Metamorphosis: row[2]})
	}
	return classes
}

func TestWhatThePaperLeavesOpen(t *testing.T) {
	type rows = [][3]float64 // degree, nodes, metamorphosis
	for name, c := range map[string]struct {
		left, right rows
		firsts      [][2]uint32
	}{
		"metamorphosis 0 is stepped past": {rows{{2, 3, 0}, {3, 2, 0.5}}, rows{{1, 6, 0}, {2, 3, 0.5}}, [][2]uint32{{3, 6}}},
		"so is one that is not given":     {rows{{2, 3, math.NaN()}, {3, 2, 0.5}}, rows{{1, 6, 0}, {2, 3, 0.5}}, [][2]uint32{{3, 6}}},
		"a side of degree 1":              {rows{{1, 8, 0}}, rows{{2, 4, 0.5}}, nil},
		"a tiny coefficient":              {rows{{2, 40, 5e-324}}, rows{{2, 40, 1}}, nil},
		"the last block does not fit":     {rows{{2, 5, 0.5}}, rows{{2, 5, 0.5}}, [][2]uint32{{0, 0}, {2, 2}}},
	} {
		var firsts [][2]uint32
		for b := range (plan{classes: [2]degrees.Classes{side(store.Left, c.left...), side(store.Right, c.right...)}}).each {
			firsts = append(firsts, b.first)
		}
		if !slices.Equal(firsts, c.firsts) {
			t.Errorf("%s: blocks start at %v, want %v", name, firsts, c.firsts)
		}
	}
}

func TestARowHasItsDensity(t *testing.T) {
	// The widest row would take minutes if its cost followed its cells.
	for density, width := range map[float64]uint32{1: 100, 0.6: 100, 0.1: 1000, 1e-3: 100_000, 1e-7: 1_000_000_000} {
		b := block{shape: shape{size: [2]uint32{400, width}, density: density}}
		var columns []uint32
		for row := range 400 {
			columns = b.row(1, row, columns)
		}
		if got, want := float64(len(columns)), b.expectedEdges(); math.Abs(got-want) > 4*math.Sqrt(want*(1-density)) {
			t.Errorf("at density %v there are %v edges, want about %v", density, got, want)
		}
	}
}

func TestABlockThatGrowsKeepsItsEdges(t *testing.T) {
	for _, density := range []float64{0.5, 0.05} {
		small := block{shape: shape{size: [2]uint32{1, 500}, density: density}}
		large := block{shape: shape{size: [2]uint32{2, 550}, density: 1.1 * density}}
		after := large.row(1, 0, nil)
		for _, column := range small.row(1, 0, nil) {
			if !slices.Contains(after, column) {
				t.Fatalf("at density %v column %d is lost", density, column)
			}
		}
	}
}
