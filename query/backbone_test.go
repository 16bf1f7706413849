package query

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func nonEmpty(lists [][]uint32) int {
	return len(slices.DeleteFunc(slices.Clone(lists), func(list []uint32) bool { return len(list) == 0 }))
}

func exactHypergeometric(n, a, b, s int64) float64 {
	ways := new(big.Int)
	for ; s <= min(a, b); s++ {
		ways.Add(ways, times(new(big.Int).Binomial(b, s), new(big.Int).Binomial(n-b, a-s)))
	}
	p, _ := new(big.Rat).SetFrac(ways, new(big.Int).Binomial(n, a)).Float64()
	return p
}

// plainChances fits the maximum-entropy model node by node. An edge is free if it lies on a
// cycle that alternates between edges and gaps, and otherwise stays as it is.
func (s plainSide) plainChances() [][]float64 {
	rows, n := len(s.own), len(s.own)+len(s.other)
	reaches, chances := make([]*big.Int, n), make([][]float64, rows)
	for i := range reaches {
		reaches[i] = new(big.Int)
	}
	for u := range chances {
		chances[u] = make([]float64, len(s.other))
		for a := range s.other {
			if slices.Contains(s.own[u], uint32(a)) {
				reaches[u].SetBit(reaches[u], rows+a, 1)
				chances[u][a] = 1
			} else {
				reaches[rows+a].SetBit(reaches[rows+a], u, 1)
			}
		}
	}
	for k := range n {
		for _, row := range reaches {
			row.Or(row, new(big.Int).Mul(reaches[k], big.NewInt(int64(row.Bit(k)))))
		}
	}
	free, degrees := make([][]int, n), make([]float64, n)
	for u := range rows {
		for a := rows; a < n; a++ {
			if reaches[u].Bit(a)&reaches[a].Bit(u) == 1 {
				free[u], free[a] = append(free[u], a), append(free[a], u)
				degrees[u], degrees[a] = degrees[u]+chances[u][a-rows], degrees[a]+chances[u][a-rows]
			}
		}
	}
	odds := slices.Repeat([]float64{1}, n)
	for worst := 1.0; worst > 1e-12; {
		worst = 0
		for i, others := range free {
			var expected float64
			for _, j := range others {
				expected += odds[i] * odds[j] / (1 + odds[i]*odds[j])
				if i < rows {
					chances[i][j-rows] = odds[i] * odds[j] / (1 + odds[i]*odds[j])
				}
			}
			if others != nil {
				worst, odds[i] = max(worst, math.Abs(expected/degrees[i]-1)), odds[i]*degrees[i]/expected
			}
		}
	}
	return chances
}

// plainTail adds one trial after another. The last place holds all sums of s or more.
func plainTail(ofU, ofV []float64, s int) float64 {
	sums := make([]float64, s+1)
	sums[0] = 1
	for a := range ofU {
		for k := s - 1; k >= 0; k-- {
			sums[k+1] += sums[k] * ofU[a] * ofV[a]
			sums[k] *= 1 - ofU[a]*ofV[a]
		}
	}
	return sums[s]
}

// plainTests returns the p-value of each link by its ends' labels.
func plainTests(g *store.Graph, side store.Side, null NullModel) map[[2]string]float64 {
	s, p := plainSideOf(g, side), map[[2]string]float64{}
	var chances [][]float64
	if null == SDSM {
		chances = s.plainChances()
	}
	eachPair(s.own, func(u, v int, du, dv, shared float64) {
		ends := [2]string{g.Labels(side).Label(uint32(u)), g.Labels(side).Label(uint32(v))}
		if shared > 0 && null == SDSM {
			p[ends] = plainTail(chances[u], chances[v], int(shared))
		} else if shared > 0 {
			p[ends] = exactHypergeometric(int64(nonEmpty(s.other)), int64(du), int64(dv), int64(shared))
		}
	})
	return p
}

func plainThreshold(p map[[2]string]float64, nodes int, o BackboneOptions) (threshold float64) {
	tests := nodes * (nodes - 1) / 2
	if o.Correction != BenjaminiHochberg {
		return map[Correction]float64{NoCorrection: o.Alpha, Bonferroni: o.Alpha / float64(tests)}[o.Correction]
	}
	for i, value := range append(slices.Sorted(maps.Values(p)), slices.Repeat([]float64{1}, tests-len(p))...) {
		if value <= float64(i+1)*o.Alpha/float64(tests)*(1+1e-9) {
			threshold = value
		}
	}
	return threshold
}

func wantBackbone(t rapid.TB, g *store.Graph, side store.Side, p map[[2]string]float64, o BackboneOptions) {
	threshold, want := plainThreshold(p, nonEmpty(plainSideOf(g, side).own), o), map[Link]float64{}
	for link := range Project(g, side) {
		if value := p[[2]string{link.Source, link.Target}]; value <= threshold*(1+1e-9) {
			want[link] = value
		}
	}
	for link := range storetest.Must(Backbone(context.Background(), g, side, o)) {
		if value, ok := want[link.Link]; !ok || math.Abs(link.P-value) > 1e-7*value {
			t.Fatalf("%+v of %v: got %+v, want a p of %v", o, storetest.Pairs(g), link, value)
		}
		delete(want, link.Link)
	}
	if len(want) > 0 {
		t.Fatalf("%+v of %v lacks %v", o, storetest.Pairs(g), want)
	}
}

func TestBackbonesEqualBruteForce(t *testing.T) {
	forManyGraphs(t, func(t rapid.TB, g *store.Graph, _ *Engine) {
		for _, side := range store.Sides() {
			for _, null := range []NullModel{SDSM, Hypergeometric} {
				p := plainTests(g, side, null)
				for _, o := range []BackboneOptions{
					{null, 1, BenjaminiHochberg}, {null, 0.9, BenjaminiHochberg}, {null, 0.25, NoCorrection}, {null, 1, Bonferroni},
				} {
					wantBackbone(t, g, side, p, o)
				}
			}
		}
	})
}

func TestTinyAndMiddlingChancesKeepTheirDigits(t *testing.T) {
	// Four pairs of left nodes each share a long run of right nodes besides the random ones.
	edges := slices.Collect(storetest.Random(1, 22, 300, 1500).Edges())
	for pair, right := uint32(0), uint32(300); pair < 4; pair++ {
		for range 20 + 90*pair {
			edges = append(edges, store.Edge{Left: 21 - 2*pair, Right: right}, store.Edge{Left: 20 - 2*pair, Right: right})
			right++
		}
	}
	g := storetest.Numbered(22, 920, edges)
	for _, null := range []NullModel{SDSM, Hypergeometric} {
		p := plainTests(g, store.Left, null)
		if least := slices.Min(slices.Collect(maps.Values(p))); least > 1e-50 {
			t.Errorf("the least p of %s is %v", null, least)
		}
		wantBackbone(t, g, store.Left, p, BackboneOptions{null, 1, NoCorrection})
	}
}

func TestABackboneRefusesBadOptions(t *testing.T) {
	for _, o := range []BackboneOptions{{Null: "normal"}, {Alpha: 1.5}, {Alpha: -1}, {Alpha: math.NaN()}, {Correction: "holm"}} {
		if _, err := Backbone(t.Context(), storetest.Complete(2, 2), store.Left, o); err == nil {
			t.Errorf("%+v is taken", o)
		}
	}
}

func ExampleBackbone() {
	g, _ := store.GraphOf([2]string{"ann", "p1"}, [2]string{"ann", "p2"}, [2]string{"bob", "p1"}, [2]string{"bob", "p2"},
		[2]string{"cy", "p2"}, [2]string{"cy", "p3"}, [2]string{"cy", "p4"}, [2]string{"cy", "p5"})
	links, _ := Backbone(context.Background(), g, store.Left, BackboneOptions{Null: Hypergeometric, Alpha: 0.1, Correction: NoCorrection})
	for link := range links {
		fmt.Printf("%s %s %d %.3f\n", link.Source, link.Target, link.Shared, link.P)
	}
	// Output: ann bob 2 0.100
}
