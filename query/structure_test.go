package query

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// forManyGraphs tries a property on the corner cases, and then on random graphs.
func forManyGraphs(t *testing.T, property func(t rapid.TB, g *store.Graph, engine *Engine)) {
	for _, g := range []*store.Graph{
		storetest.Numbered(0, 0, nil), storetest.Numbered(2, 3, nil), storetest.Numbered(3, 2, []store.Edge{{Left: 1, Right: 1}}),
		storetest.Complete(1, 1), storetest.Complete(1, 6), storetest.Complete(6, 1), storetest.Complete(4, 5),
	} {
		property(t, g, engineWith(t, g))
	}
	rapid.Check(t, func(r *rapid.T) {
		g := drawGraph(r)
		property(r, g, engineWith(t, g))
	})
}

// links returns the edges between nodes that are numbered left first.
func links(g *store.Graph) (all [][2]int) {
	for e := range g.Edges() {
		all = append(all, [2]int{int(e.Left), g.NumNodes(store.Left) + int(e.Right)})
	}
	return all
}

// wantGroups fails unless the groups are the components of some links, numbered by falling size.
func wantGroups(t rapid.TB, group []float64, links [][2]int) (sizes []float64) {
	lowest := make([]int, len(group))
	for node := range lowest {
		lowest[node] = node
	}
	for range group {
		for _, l := range links {
			lowest[l[0]] = min(lowest[l[0]], lowest[l[1]])
			lowest[l[1]] = lowest[l[0]]
		}
	}
	for a := range group {
		for len(sizes) < int(group[a]) {
			sizes = append(sizes, 0)
		}
		sizes[int(group[a])-1]++
		for b := range group {
			if (group[a] == group[b]) != (lowest[a] == lowest[b]) {
				t.Fatalf("the groups are %v, and the components %v", group, lowest)
			}
		}
	}
	if slices.Contains(sizes, 0) || !slices.IsSortedFunc(sizes, func(a, b float64) int { return int(b - a) }) {
		t.Fatalf("the sizes are %v", sizes)
	}
	return sizes
}

func TestComponentsEqualBruteForce(t *testing.T) {
	forManyGraphs(t, func(t rapid.TB, g *store.Graph, engine *Engine) {
		sizes := wantGroups(t, column(engine, "component"), links(g))
		count, largest := column(engine, "components")[0], column(engine, "largest_component")[0]
		if int(count) != len(sizes) || largest != append(sizes, 0)[0] {
			t.Fatalf("got %v components with %v nodes in the largest; the sizes are %v", count, largest, sizes)
		}
	})
}

// coreEdges drops edges with an end of too low a degree until there is none.
func coreEdges(edges []store.Edge, least [2]int) []store.Edge {
	degrees := [2]map[uint32]int{{}, {}}
	for _, e := range edges {
		degrees[store.Left][e.Left]++
		degrees[store.Right][e.Right]++
	}
	kept := slices.DeleteFunc(slices.Clone(edges), func(e store.Edge) bool {
		return degrees[store.Left][e.Left] < least[store.Left] || degrees[store.Right][e.Right] < least[store.Right]
	})
	if len(kept) == len(edges) {
		return kept
	}
	return coreEdges(kept, least)
}

func TestCoresEqualBruteForce(t *testing.T) {
	forManyGraphs(t, func(t rapid.TB, g *store.Graph, engine *Engine) {
		edges, lefts := slices.Collect(g.Edges()), g.NumNodes(store.Left)
		want := make([]float64, lefts+g.NumNodes(store.Right))
		for k := 1; k <= lefts; k++ {
			for _, e := range coreEdges(edges, [2]int{k, k}) {
				want[e.Left], want[lefts+int(e.Right)] = float64(k), float64(k)
			}
		}
		if got := column(engine, "core"); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		for _, s := range []Selection{{}, {Core: [2]int{2, 4}}, {Core: [2]int{3, 1}, Where: `left != "1"`}, {Core: [2]int{math.MaxInt, 1}}} {
			var want [][2]string
			matching := slices.DeleteFunc(slices.Clone(edges), func(e store.Edge) bool { return s.Where != "" && e.Left == 0 })
			for _, e := range coreEdges(matching, s.Core) {
				want = append(want, [2]string{g.Labels(store.Left).Label(e.Left), g.Labels(store.Right).Label(e.Right)})
			}
			storetest.Must(engine.Extract(context.Background(), "g", "core", s, store.PutOptions{Replace: true}))
			got, _, err := engine.Catalog().Load(context.Background(), "core")
			if err != nil || !slices.Equal(storetest.Describe(got), storetest.Describe(storetest.GraphOf(want))) {
				t.Fatalf("%+v: got %v, %v, want %v", s, storetest.Pairs(got), err, want)
			}
		}
	})
}

// barber sums over all pairs of a left and a right node, as the definition does.
func barber(g *store.Graph, community []float64, resolution float64) (sum float64) {
	edges, lefts := float64(g.NumEdges()), g.NumNodes(store.Left)
	for left := range uint32(lefts) {
		for right := range uint32(g.NumNodes(store.Right)) {
			if community[left] != community[lefts+int(right)] {
				continue
			}
			if g.HasEdge(store.Edge{Left: left, Right: right}) {
				sum++
			}
			sum -= resolution * float64(g.Degree(store.Left, left)*g.Degree(store.Right, right)) / edges
		}
	}
	return sum / edges
}

func TestCommunitiesAreConnectedAndDescribedRightly(t *testing.T) {
	forManyGraphs(t, func(t rapid.TB, g *store.Graph, engine *Engine) {
		community, all := column(engine, "community"), links(g)
		sizes := wantGroups(t, community, slices.DeleteFunc(slices.Clone(all), func(l [2]int) bool { return community[l[0]] != community[l[1]] }))
		got, want := column(engine, "modularity")[0], barber(g, community, 1)
		if !near(got, want) && (!math.IsNaN(got) || g.NumEdges() > 0) {
			t.Fatalf("the modularity is %v, want %v", got, want)
		}
		described := storetest.Must(storetest.Must(engine.Partition(context.Background(), "g")).Communities(context.Background()))
		if len(described) != len(sizes) || int(column(engine, "communities")[0]) != len(sizes) {
			t.Fatalf("%d communities are described, of %d", len(described), len(sizes))
		}
		for i, c := range described {
			if want := describeCommunity(g, community, i+1); c.Number != i+1 || c.Stats != want.Stats || c.OuterEdges != want.OuterEdges ||
				!slices.EqualFunc(c.Top[:], want.Top[:], slices.Equal) {
				t.Fatalf("got %+v, want %+v", c, want)
			}
		}
	})
}

func describeCommunity(g *store.Graph, community []float64, number int) (c Community) {
	lefts := g.NumNodes(store.Left)
	var edges []store.Edge
	for e := range g.Edges() {
		left, right := int(community[e.Left]) == number, int(community[lefts+int(e.Right)]) == number
		if left && right {
			edges = append(edges, e)
		} else if left || right {
			c.OuterEdges++
		}
	}
	inside := truthOf(storetest.Numbered(lefts, g.NumNodes(store.Right), edges))
	for node, n := range inside.nodes {
		if int(community[node]) != number {
			inside.nodes[node].Degree = -1
		} else {
			c.Top[n.Side] = append(c.Top[n.Side], "")
		}
	}
	c.Stats = inside.stats
	c.LeftNodes, c.RightNodes, c.Top = len(c.Top[store.Left]), len(c.Top[store.Right]), [2][]string{}
	slices.SortStableFunc(inside.nodes, func(a, b Node) int { return b.Degree - a.Degree })
	for _, n := range inside.nodes {
		if n.Degree >= 0 && len(c.Top[n.Side]) < 3 {
			c.Top[n.Side] = append(c.Top[n.Side], n.Label)
		}
	}
	return c
}

// bestModularity tries every partition of the nodes from one on, given that of those before.
func bestModularity(g *store.Graph, community []float64, node int, resolution float64) (best float64) {
	if node == len(community) {
		return barber(g, community, resolution)
	}
	best = math.Inf(-1)
	for c := 0.0; c <= slices.Max(community[:node])+1; c++ {
		community[node] = c
		best = max(best, bestModularity(g, community, node+1, resolution))
	}
	return best
}

func TestATinyGraphGetsTheBestOfAllPartitions(t *testing.T) {
	for seed := range uint64(30) {
		g, resolution := storetest.Random(seed, 4, 4, 5+int(seed)/2), []float64{1, 0.5, 2}[seed%3]
		got := barber(g, column(engineWith(t, g), "community", Resolution(resolution)), resolution)
		if want := bestModularity(g, make([]float64, 8), 1, resolution); !near(got, want) {
			t.Errorf("%v at %v: got %v, want %v", storetest.Pairs(g), resolution, got, want)
		}
	}
}

func TestAStarOrACompleteGraphIsOneCommunity(t *testing.T) {
	for _, g := range []*store.Graph{storetest.Complete(1, 1), storetest.Complete(1, 49), storetest.Complete(7, 7), storetest.Complete(31, 300)} {
		if got := column(engineWith(t, g), "communities")[0]; got != 1 {
			t.Errorf("%d edges make %v communities", g.NumEdges(), got)
		}
	}
}

func TestASeedGivesTheSameCommunitiesOnAnyNumberOfThreads(t *testing.T) {
	engine := engineWith(t, storetest.Random(1, 1500, 2000, 8000))
	want := column(engine, "community")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, threads := range []int{1, 5} {
		runtime.GOMAXPROCS(threads)
		if !slices.Equal(column(engine, "community", Recount()), want) {
			t.Errorf("%d threads give other communities", threads)
		}
	}
	if slices.Equal(column(engine, "community", Seed(2)), want) {
		t.Error("another seed gives the same communities")
	}
}

func TestTipsAndWingsOfACompleteGraph(t *testing.T) {
	// A left node has more than 2^32 butterflies.
	const rights = 100_000
	engine := engineWith(t, storetest.Complete(2, rights))
	tips, wings := column(engine, "tip"), column(engine, "wing")
	if want := []float64{rights * (rights - 1) / 2, rights - 1}; !slices.Equal(slices.Compact(tips), want) || !slices.Equal(slices.Compact(wings), want[1:]) {
		t.Errorf("got tips from %v and wings from %v, want %v", tips[:2], wings[0], want)
	}
}
