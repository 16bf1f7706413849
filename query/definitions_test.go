package query

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

// A plainSide lists the neighbours of each node of a side, and of each node of the other.
type plainSide struct{ own, other [][]uint32 }

func plainSideOf(g *store.Graph, side store.Side) plainSide {
	var lists [2][][]uint32
	for _, s := range store.Sides() {
		for node := range uint32(g.NumNodes(s)) {
			lists[s] = append(lists[s], g.Neighbors(s, node))
		}
	}
	return plainSide{lists[side], lists[side.Other()]}
}

func common(a, b []uint32) []uint32 {
	return slices.DeleteFunc(slices.Clone(a), func(node uint32) bool { return !slices.Contains(b, node) })
}

// eachPair gives the degrees of each pair of lists, and their overlap.
func eachPair(lists [][]uint32, do func(u, v int, du, dv, shared float64)) {
	for u := range lists {
		for v := u + 1; v < len(lists); v++ {
			do(u, v, float64(len(lists[u])), float64(len(lists[v])), float64(len(common(lists[u], lists[v]))))
		}
	}
}

func (s plainSide) clustering() []float64 {
	sums, others := make([]float64, len(s.own)), make([]float64, len(s.own))
	eachPair(s.own, func(u, v int, du, dv, shared float64) {
		for _, node := range []int{u, v} {
			if shared > 0 {
				sums[node] += shared / (du + dv - shared)
				others[node]++
			}
		}
	})
	for node := range sums {
		sums[node] /= max(1, others[node])
	}
	return sums
}

func (s plainSide) redundancy() (values []float64) {
	for _, neighbors := range s.own {
		var redundant, all float64
		for i, a := range neighbors {
			for _, b := range neighbors[:i] {
				all++
				if len(common(s.other[a], s.other[b])) > 1 {
					redundant++
				}
			}
		}
		values = append(values, redundant/all)
	}
	return values
}

func (s plainSide) pairSums() (pairs, nesting, checkerboards float64) {
	eachPair(s.own, func(_, _ int, du, dv, shared float64) {
		pairs++
		checkerboards += (du - shared) * (dv - shared)
		if du != dv && shared > 0 {
			nesting += 100 * shared / min(du, dv)
		}
	})
	return pairs, nesting, checkerboards
}

func (s plainSide) opsahl() float64 {
	var closed, all float64
	for v, neighbors := range s.own {
		for _, a := range neighbors {
			for _, b := range neighbors {
				for _, u := range s.other[a] {
					for _, w := range s.other[b] {
						if a == b || u == w || int(u) == v || int(w) == v {
							continue
						}
						all++
						if slices.ContainsFunc(s.own[u], func(c uint32) bool { return c != a && c != b && slices.Contains(s.own[w], c) }) {
							closed++
						}
					}
				}
			}
		}
	}
	return closed / all
}

// plainDistances searches from each node in turn.
func plainDistances(g *store.Graph) (diameter, mean float64) {
	neighbors := make([][]int, g.NumNodes(store.Left)+g.NumNodes(store.Right))
	for _, l := range links(g) {
		neighbors[l[0]], neighbors[l[1]] = append(neighbors[l[0]], l[1]), append(neighbors[l[1]], l[0])
	}
	var pairs float64
	for source := range neighbors {
		distance := make([]float64, len(neighbors))
		for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbors[queue[0]] {
				if next != source && distance[next] == 0 {
					distance[next] = distance[queue[0]] + 1
					queue = append(queue, next)
					diameter, mean, pairs = max(diameter, distance[next]), mean+distance[next], pairs+1
				}
			}
		}
	}
	return diameter, mean / pairs
}

// byLinearAlgebra solves the equations of birank directly, and takes the norm of the whole adjacency matrix.
func byLinearAlgebra(g *store.Graph) (ranks []float64, singularValue float64) {
	degrees := slices.Concat(g.Degrees(store.Left), g.Degrees(store.Right))
	n := len(degrees)
	if n == 0 {
		return nil, 0
	}
	system, adjacency, restart := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for node := range n {
		system.Set(node, node, 1)
		restart.SetVec(node, 0.15/float64(g.NumNodes(store.Left)))
		if node >= g.NumNodes(store.Left) {
			restart.SetVec(node, 0.15/float64(g.NumNodes(store.Right)))
		}
	}
	for _, l := range links(g) {
		for end := range l {
			system.Set(l[end], l[1-end], -0.85/math.Sqrt(float64(degrees[l[0]]*degrees[l[1]])))
			adjacency.Set(l[end], l[1-end], 1)
		}
	}
	var solution mat.VecDense
	storetest.Must(0, solution.SolveVec(system, restart))
	var svd mat.SVD
	svd.Factorize(adjacency, mat.SVDNone)
	return solution.RawVector().Data, svd.Values(nil)[0]
}

// byDefinition returns the values of columns, by name.
func byDefinition(g *store.Graph) map[string][]float64 {
	want := map[string][]float64{}
	var allPairs, allNesting float64
	for _, side := range store.Sides() {
		s := plainSideOf(g, side)
		want["clustering"] = append(want["clustering"], s.clustering()...)
		want["redundancy"] = append(want["redundancy"], s.redundancy()...)
		pairs, nesting, checkerboards := s.pairSums()
		allPairs, allNesting = allPairs+pairs, allNesting+nesting
		want[side.String()+"_nodf"] = []float64{nesting / pairs}
		want[side.String()+"_c_score"] = []float64{checkerboards / pairs}
		want[side.String()+"_opsahl"] = []float64{s.opsahl()}
	}
	var lefts, rights []float64
	for e := range g.Edges() {
		lefts, rights = append(lefts, float64(g.Degree(store.Left, e.Left))), append(rights, float64(g.Degree(store.Right, e.Right)))
	}
	diameter, mean := plainDistances(g)
	ranks, singularValue := byLinearAlgebra(g)
	want["nodf"], want["assortativity"] = []float64{allNesting / allPairs}, []float64{stat.Correlation(lefts, rights, nil)}
	want["diameter"], want["mean_distance"] = []float64{diameter}, []float64{mean}
	want["birank"], want["singular_value"] = ranks, []float64{singularValue}
	return want
}

func closeOrBothMissing(a, b float64) bool {
	return math.Abs(a-b) <= 1e-10*math.Abs(b)+1e-14 || math.IsNaN(a) && math.IsNaN(b)
}

// inMemory returns a column of the whole graph, or else of its nodes, without a catalog.
func inMemory(g *store.Graph, name string) []float64 {
	ctx := context.Background()
	if columns, err := Pick(GraphColumns(), name); err == nil {
		return numbers(columns[0], slices.Values([]GraphRow{storetest.Must(Measure(ctx, g, columns))}))
	}
	columns, t := storetest.Must(Pick(NodeColumns(), name)), tableOf(g, communityOptions{})
	for _, r := range inputsOf(columns, store.Left, store.Right).results {
		storetest.Must(0, t.compute(ctx, r, keepUnsaved))
	}
	return numbers(columns[0], t.nodes(store.Left, store.Right))
}

func TestTheOtherMeasuresEqualTheirDefinitions(t *testing.T) {
	forManyGraphs(t, func(t rapid.TB, g *store.Graph, _ *Engine) {
		for name, want := range byDefinition(g) {
			same := closeOrBothMissing
			if name == "birank" {
				same = func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*b }
			}
			if got := inMemory(g, name); !slices.EqualFunc(got, want, same) {
				t.Fatalf("%s of %v is %v, want %v", name, storetest.Pairs(g), got, want)
			}
		}
	})
}

// chain returns the edges of a path through the first so many nodes of each side.
func chain(nodes uint32) (edges []store.Edge) {
	for node := range nodes {
		edges = append(edges, store.Edge{Left: node, Right: node}, store.Edge{Left: node + 1, Right: node})
	}
	return edges[:len(edges)-1]
}

func TestDistancesOfSparseGraphsEqualPlainSearch(t *testing.T) {
	graphs := []*store.Graph{storetest.Numbered(700, 700, append(chain(700), store.Edge{Left: 0, Right: 699}))}
	for seed := range uint64(40) {
		graphs = append(graphs, storetest.Random(seed, 200, 250, 250+15*int(seed)))
	}
	columns := storetest.Must(Pick(GraphColumns(), "diameter", "mean_distance"))
	for i, g := range graphs {
		diameter, mean := plainDistances(g)
		row := storetest.Must(Measure(t.Context(), g, columns))
		if float64(columns[0].Count(row)) != diameter || !near(columns[1].Real(row), mean) {
			t.Errorf("graph %d: got %v and %v, want %v and %v", i, columns[0].Count(row), columns[1].Real(row), diameter, mean)
		}
	}
}

func TestASampledMeanDistanceSeesAThinTailAndSaysThatItIsSampled(t *testing.T) {
	// The first node of a path of 200 has so many leaves that a sample may well miss the path.
	const path, leaves = 200, 200_000
	edges := chain(path / 2)
	for leaf := range uint32(leaves) {
		edges = append(edges, store.Edge{Left: 0, Right: path/2 + leaf})
	}
	engine := engineWith(t, storetest.Numbered(path/2, path/2+leaves, edges))
	const sum = leaves*(leaves-1) + leaves*path*(path+1)/2 + (path-1)*path*(path+1)/6
	const want = sum / ((leaves + path) * (leaves + path - 1) / 2.0)
	for range 2 {
		notices := new(storetest.Notices)
		got := storetest.Must(ask(store.WithObserver(t.Context(), notices), engine, "mean_distance"))[0]
		if math.Abs(got-want) > 0.002*want || !notices.Mention("sampled, with a standard error of") {
			t.Errorf("got %v, want %v, with the notices %q", got, want, notices)
		}
	}
}

func TestAMeanDistanceThatVariesTooMuchToSampleIsExact(t *testing.T) {
	const path = 2200
	engine, notices := engineWith(t, storetest.Numbered(path/2, 20_000, chain(path/2))), new(storetest.Notices)
	if got := storetest.Must(ask(store.WithObserver(t.Context(), notices), engine, "mean_distance"))[0]; !near(got, (path+1)/3.0) || len(notices.All()) > 0 {
		t.Errorf("got %v, with the notices %q", got, notices)
	}
}

func TestTheSingularValueOfALongPathAndOfASmallDenseComponent(t *testing.T) {
	const nodes = 6000
	path := chain(nodes / 2)
	star := append(slices.Clone(path), store.Edge{Left: nodes / 2, Right: nodes / 2})
	for leaf := range uint32(4) {
		star = append(star, store.Edge{Left: nodes / 2, Right: nodes/2 + 1 + leaf})
	}
	for want, edges := range map[float64][]store.Edge{2 * math.Cos(math.Pi/(nodes+1)): path, math.Sqrt(5): star} {
		if got := storetest.Must(singularValue(t.Context(), storetest.Numbered(nodes, nodes, edges))); math.Abs(got-want) > 1e-7*want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestNoColumnDependsOnTheThreads(t *testing.T) {
	engine := engineWith(t, storetest.Random(1, 9000, 12_000, 30_000))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range []string{"clustering", "birank", "mean_distance", "singular_value", "left_opsahl"} {
		runtime.GOMAXPROCS(1)
		want := column(engine, name)
		runtime.GOMAXPROCS(5)
		if !slices.Equal(column(engine, name, Recount()), want) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestLongWorkIsAnnouncedOrLeftOut(t *testing.T) {
	// Every left node is at one hub, and no two are twins.
	const lefts = 300_000
	var edges []store.Edge
	for left := range uint32(lefts) {
		edges = append(edges, store.Edge{Left: left, Right: lefts}, store.Edge{Left: left, Right: left})
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	engine, columns := engineWith(t, storetest.Numbered(lefts, lefts+1, edges)), storetest.Must(Pick(GraphColumns(), "left_opsahl", "nodf"))
	row := storetest.Must(engine.GraphRows(t.Context(), []string{"g"}, columns, Affordable()))[0]
	if row.Has(columns[0]) || !row.Has(columns[1]) {
		t.Errorf("the row has %v", row.table.results)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	notices := &storetest.Notices{OnProgress: func(phase string, _, _ int64) {
		if phase == "counting paths" {
			cancel()
		}
	}}
	_, err := engine.GraphRows(store.WithObserver(ctx, notices), []string{"g"}, columns, Affordable(columns[0]))
	if err == nil || !notices.Mention("left_opsahl will take roughly") {
		t.Errorf("got %v, %q", err, notices)
	}
}
