package store_test

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

var check = storetest.Check

func TestNewGraphSortsAndMergesOnAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	random := rand.New(rand.NewPCG(1, 1))
	edges := make([]store.Edge, 100_000)
	for i := range edges {
		edges[i] = store.Edge{Left: random.Uint32N(300), Right: random.Uint32N(900)}
	}
	want := slices.Compact(slices.SortedFunc(slices.Values(edges), store.Edge.Compare))
	for _, threads := range []int{1, 5} {
		runtime.GOMAXPROCS(threads)
		g, err := store.NewGraph(store.NumberedLabels("", 301), store.NumberedLabels("", 902), edges[:7], nil, edges[7:])
		check(t, err)
		var mirrored []store.Edge
		for right, degree := range g.Degrees(store.Right) {
			neighbors := g.Neighbors(store.Right, uint32(right))
			if !slices.IsSorted(neighbors) || len(neighbors) != int(degree) {
				t.Fatalf("right node %d of degree %d has %v", right, degree, neighbors)
			}
			for _, left := range neighbors {
				mirrored = append(mirrored, store.Edge{Left: left, Right: uint32(right)})
			}
		}
		slices.SortFunc(mirrored, store.Edge.Compare)
		if !slices.Equal(slices.Collect(g.Edges()), want) || !slices.Equal(mirrored, want) {
			t.Errorf("%d threads: wrong edges", threads)
		}
	}
	if _, err := store.NewGraph(store.NumberedLabels("", 1), store.NumberedLabels("", 1), []store.Edge{{Right: 1}}); err == nil {
		t.Error("an edge outside the graph was accepted")
	}
}

func TestLabelsAreText(t *testing.T) {
	labels, err := store.NewLabels("ids", []string{"7", "007", " Zoe\u0308 ", "zoë"})
	check(t, err)
	for label, want := range map[string]uint32{"7": 0, "007": 1, "Zoë": 2, "Zoe\u0308": 2, "zoë ": 3} {
		if got, ok := labels.Find(label); !ok || got != want {
			t.Errorf("%q is node %d, %v; want %d", label, got, ok, want)
		}
	}
	for _, bad := range [][]string{{"a", " a"}, {" "}, {"\xff"}, {strings.Repeat("x", 1<<16+1)}} {
		if _, err := store.NewLabels("", bad); err == nil {
			t.Errorf("%.20q was accepted", bad)
		}
	}
}

func TestLimitsAreNamed(t *testing.T) {
	for want, err := range map[string]error{
		"nodes on one side": store.CheckSize(1, store.MaxNodes+1, 1, 0),
		"edges, and":        store.CheckSize(1, 1, store.MaxEdges+1, 0),
		"MiB of memory":     store.CheckSize(1, 1, 1, 1<<60),
		"graph name":        storetest.Catalog(t, nil).CanPut(t.Context(), strings.Repeat("n", 256), false),
	} {
		if !errors.Is(err, store.ErrLimit) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNotFoundOffersOnlyWhatIsNear(t *testing.T) {
	known := slices.Values([]string{"condmat", "left_degree", "a", "Papers"})
	for name, want := range map[string]string{"condmta": "condmat", "papers": "Papers", "degree": "left_degree", "b": "", "movies": ""} {
		_, offer, _ := strings.Cut(store.NotFound("thing", name, known).Error(), "did you mean ")
		if strings.Trim(offer, `"?`) != want {
			t.Errorf("%s: offered %s, want %s", name, offer, want)
		}
	}
}
