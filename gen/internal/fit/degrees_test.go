package fit

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

func degreesOf(g *store.Graph) [2][]uint32 {
	return [2][]uint32{g.Degrees(store.Left), g.Degrees(store.Right)}
}

// mustHave checks that the edges are a simple graph with the degrees, and returns it.
func mustHave(t *testing.T, degrees [2][]uint32, edges []store.Edge) *store.Graph {
	t.Helper()
	g := storetest.Numbered(len(degrees[store.Left]), len(degrees[store.Right]), edges)
	if g.NumEdges() != len(edges) {
		t.Fatalf("%d of %d edges are repeats", len(edges)-g.NumEdges(), len(edges))
	}
	for _, s := range store.Sides() {
		if !slices.Equal(g.Degrees(s), degrees[s]) {
			t.Fatalf("the %v degrees are %v, want %v", s, g.Degrees(s), degrees[s])
		}
	}
	return g
}

// Every graph of 3 by 4 nodes tells which degrees are possible.
func TestExactlyThePossibleDegreesAreRealized(t *testing.T) {
	possible := map[[7]uint32]bool{}
	for cells := range 1 << 12 {
		var degrees [7]uint32
		for cell := range 12 {
			degrees[cell/4] += uint32(cells >> cell & 1)
			degrees[3+cell%4] += uint32(cells >> cell & 1)
		}
		possible[degrees] = true
	}
	for code := range 5 * 5 * 5 * 5 * 5 * 5 * 5 {
		var flat [7]uint32
		for i := range flat {
			flat[i], code = uint32(code%5), code/5
		}
		degrees := [2][]uint32{flat[:3], flat[3:]}
		edges, err := Realize(degrees)
		drawn, drawErr := Draw(t.Context(), Target{Degrees: degrees}, Options{})
		if (err == nil) != possible[flat] || (drawErr == nil) != possible[flat] {
			t.Fatalf("%v: possible is %v, but the errors are %v and %v", degrees, possible[flat], err, drawErr)
		}
		if err == nil {
			mustHave(t, degrees, edges)
			mustHave(t, degrees, drawn.Edges)
		}
	}
}

func TestImpossibleDegreesAreExplained(t *testing.T) {
	for want, degrees := range map[string][2][]uint32{
		"add up to 2 on the left and 3 on the right":                  {{1, 1}, {2, 1}},
		"a right node has degree 3, but there are only 2 left nodes":  {{2, 1}, {3, 0}},
		"highest 2 on the left need 6 edges, and the right nodes can": {{3, 0, 3}, {3, 2, 1}},
	} {
		_, err := Repair(t.Context(), nil, Target{Degrees: degrees}, Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", degrees, err, want)
		}
	}
}

func TestTooManyEdgesAreRefused(t *testing.T) {
	side := slices.Repeat([]uint32{1 << 16}, 1<<16)
	if _, err := Draw(t.Context(), Target{Degrees: [2][]uint32{side, side}}, Options{}); !errors.Is(err, store.ErrLimit) {
		t.Errorf("got %v, want a limit", err)
	}
}

// matrix returns the graph with an edge wherever joined says so.
func matrix(left, right int, joined func(u, v int) bool) *store.Graph {
	var edges []store.Edge
	for cell := range left * right {
		u, v := cell/right, cell%right
		if joined(u, v) {
			edges = append(edges, store.Edge{Left: uint32(u), Right: uint32(v)})
		}
	}
	return storetest.Numbered(left, right, edges)
}

// checkEveryRoute asks for a source's degrees in every way that there is.
func checkEveryRoute(t *testing.T, source *store.Graph, seed uint64) {
	t.Helper()
	full := profile(t, source)
	edges, err := Realize(full.Degrees)
	storetest.Check(t, err)
	mustHave(t, full.Degrees, edges)
	left, right := source.NumNodes(store.Left), source.NumNodes(store.Right)
	earlier := slices.Collect(matrix(left, right, func(u, v int) bool { return (u+v)%3 == 0 }).Edges())
	unreachable := full
	unreachable.Butterflies = 10*full.Butterflies + 10
	options := Options{Seed: seed, Effort: 0.002}
	for _, target := range []Target{full, unreachable, {Degrees: full.Degrees, Curve: full.Curve}, {Degrees: full.Degrees}} {
		mustHave(t, full.Degrees, draw(t, target, options).Edges)
		repaired, err := Repair(t.Context(), earlier, target, options)
		storetest.Check(t, err)
		mustHave(t, full.Degrees, repaired.Edges)
	}
}

func TestAwkwardDegreesComeOutExactly(t *testing.T) {
	for name, source := range map[string]*store.Graph{
		"no nodes":        storetest.Numbered(0, 0, nil),
		"one side":        storetest.Numbered(3, 0, nil),
		"no edges":        storetest.Numbered(3, 2, nil),
		"one edge":        storetest.Complete(1, 1),
		"left star":       storetest.Complete(1, 300),
		"right star":      storetest.Complete(300, 1),
		"complete":        storetest.Complete(40, 50),
		"matching":        matrix(60, 60, func(u, v int) bool { return u == v }),
		"nearly complete": matrix(60, 60, func(u, v int) bool { return u != v }),
		"only one graph":  matrix(120, 120, func(u, v int) bool { return u >= v }),
		"two full hubs":   matrix(300, 300, func(u, v int) bool { return u == 0 || v == 0 || u == v }),
	} {
		t.Run(name, func(t *testing.T) { checkEveryRoute(t, source, 1) })
	}
}

func TestRandomDegreesComeOutExactly(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		left, right, density := 1+random.IntN(20), 1+random.IntN(20), 4*random.Float64()
		checkEveryRoute(t, matrix(left, right, func(u, v int) bool {
			return random.Float64()*float64(left*right) < density*float64(u*v)
		}), seed)
	}
}

func TestGuideCompletesAnyPartialGraph(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		degrees := degreesOf(storetest.Random(seed, 15, 20, 200))
		g := newGraph(degrees)
		storetest.Check(t, g.keepEdges(t.Context(), slices.Collect(storetest.Random(seed+1, 15, 20, 300).Edges()), random))
		storetest.Check(t, g.completeFromGuide(t.Context(), realize(degrees)))
		mustHave(t, degrees, g.edges())
	}
}
