package network

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/storetest"
)

var check = storetest.Check

// nodesOf gives a graph's nodes labels of random widths, and some communities.
func nodesOf(g *store.Graph, widest float64) []Node {
	random := rand.New(rand.NewPCG(1, 2))
	lefts := g.NumNodes(store.Left)
	nodes := make([]Node, lefts+g.NumNodes(store.Right))
	for i := range nodes {
		nodes[i] = Node{Community: 1 + i%3, LabelSize: r2.Vec{X: 2 + widest*random.Float64(), Y: 7}, LabelMayBeShorter: i%9 == 0}
	}
	for e := range g.Edges() {
		a, b := int(e.Left), lefts+int(e.Right)
		nodes[a].Neighbors = append(nodes[a].Neighbors, b)
		nodes[b].Neighbors = append(nodes[b].Neighbors, a)
	}
	return nodes
}

func chain(links int) *store.Graph {
	var edges []store.Edge
	for i := range uint32(links) {
		edges = append(edges, store.Edge{Left: i, Right: i}, store.Edge{Left: i + 1, Right: i})
	}
	return storetest.Numbered(links+1, links, edges)
}

// gap is the distance between two boxes, which is 0 if they touch or overlap.
func gap(a, b r2.Box) float64 {
	return math.Hypot(max(0, a.Min.X-b.Max.X, b.Min.X-a.Max.X), max(0, a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y))
}

func TestNothingOverlapsAndEachLabelIsNearestToItsNode(t *testing.T) {
	for name, nodes := range map[string][]Node{
		"empty":            nil,
		"isolated":         nodesOf(storetest.Numbered(MaxNodes/2, MaxNodes/2, nil), 140),
		"many components":  nodesOf(storetest.Random(1, 150, 150, 170), 140),
		"small and dense":  nodesOf(storetest.Random(2, 18, 14, 120), 60),
		"at the limit":     nodesOf(storetest.Random(3, 200, MaxNodes-200, 2500), 140),
		"complete":         nodesOf(storetest.Complete(40, 40), 10),
		"star":             nodesOf(storetest.Complete(1, 150), 140),
		"chain":            nodesOf(chain(100), 140),
		"one edge and one": nodesOf(storetest.Numbered(2, 1, []store.Edge{{}}), 140),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			size, err := Arrange(t.Context(), nodes, 480)
			check(t, err)
			if !(size.X < 2000 && size.Y < 2000) {
				t.Errorf("the page is %v", size)
			}
			page := grow(r2.Box{Max: size}, 1e-6)
			for i, n := range nodes {
				if !page.Contains(n.extent().Min) || !page.Contains(n.extent().Max) || r2.Norm(r2.Sub(n.Label.Size(), n.LabelSize)) > 1e-6 {
					t.Fatalf("%+v does not lie whole on a page of %v", n, size)
				}
				own := gap(n.Label, n.marker())
				if own == 0 || n.LabelMayBeShorter && n.Label.Min.X < n.At.X {
					t.Fatalf("the label of %+v is misplaced", n)
				}
				for j, other := range nodes {
					if i != j && (gap(n.Label, other.Label) == 0 || gap(n.marker(), other.marker()) == 0 || gap(n.Label, other.marker()) < 2*own) {
						t.Fatalf("%+v is too close to %+v", n, other)
					}
				}
			}
		})
	}
}

func TestAChainIsDrawnInOrder(t *testing.T) {
	const links = 6
	nodes := nodesOf(chain(links), 10)
	for i := range nodes {
		nodes[i].Community = 1
	}
	_, err := Arrange(t.Context(), nodes, 480)
	check(t, err)
	for link := range links {
		before, middle, after := nodes[link].At, nodes[links+1+link].At, nodes[link+1].At
		if r2.Dot(r2.Sub(middle, before), r2.Sub(after, middle)) <= 0 {
			t.Errorf("the chain folds at %v, %v, %v", before, middle, after)
		}
	}
}

func TestNudgingTakesANodeOffAnEdge(t *testing.T) {
	a, b, between := &Node{}, &Node{At: r2.Vec{X: 100}}, &Node{At: r2.Vec{X: 50}}
	c := component{nodes: []*Node{between, a, b}, edges: []edge{{a, b}}}
	c.untangle()
	if math.Abs(between.At.Y) < Radius || a.At.Y != 0 || b.At.Y != 0 {
		t.Errorf("%v lies between %v and %v", between.At, a.At, b.At)
	}
}

func TestArrangingIsReproducibleAndCanBeCancelled(t *testing.T) {
	g := storetest.Random(4, 20, 20, 50)
	first, second := nodesOf(g, 50), nodesOf(g, 50)
	ctx, cancel := context.WithCancel(t.Context())
	for _, nodes := range [][]Node{first, second} {
		_, err := Arrange(ctx, nodes, 480)
		check(t, err)
	}
	if !reflect.DeepEqual(first, second) {
		t.Error("the places differ between runs")
	}
	cancel()
	if _, err := Arrange(ctx, first, 480); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
