// The working graph. Degrees are known from the start, so each node owns a
// fixed run of slots, and each slot knows its twin at the edge's other end:
// adding, removing and swapping edges take constant time even at a hub.

package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/store"
)

// vacant stands in a slot that holds no edge yet.
const vacant = math.MaxUint32

type graph struct {
	degrees [2][]uint32   // what each node has once the graph is complete
	bins    [2][][]uint32 // the nodes of positive degree, by bin
	rows    [2][]row
	to      [2][]uint32 // by slot: the neighbour
	twin    [2][]uint32 // by slot: the same edge's slot on the other side
	work    int64       // roughly the entries read so far; see effort.go
}

// A row is a node's slots that are in use. They come first, in no order.
type row struct{ start, used uint32 }

func newGraph(degrees [2][]uint32) *graph {
	g := &graph{degrees: degrees}
	for _, s := range store.Sides() {
		g.bins[s], g.rows[s] = byBin(degrees[s]), make([]row, len(degrees[s]))
		var slots uint32
		for node, degree := range degrees[s] {
			g.rows[s][node].start = slots
			slots += degree
		}
		g.to[s], g.twin[s] = make([]uint32, slots), make([]uint32, slots)
	}
	g.clear()
	return g
}

func (g *graph) clear() {
	for _, s := range store.Sides() {
		for node := range g.rows[s] {
			g.rows[s][node].used = 0
		}
		for slot := range g.to[s] {
			g.to[s][slot] = vacant
		}
	}
}

// size is the number of edges of the complete graph.
func (g *graph) size() int { return len(g.to[store.Left]) }

func (g *graph) neighbors(s store.Side, node uint32) []uint32 {
	r := g.rows[s][node]
	return g.to[s][r.start : r.start+r.used]
}

// lacks is the number of edges that a node still needs.
func (g *graph) lacks(s store.Side, node uint32) uint32 {
	return g.degrees[s][node] - g.rows[s][node].used
}

// owner is the node of a slot that is in use.
func (g *graph) owner(s store.Side, slot uint32) uint32 { return g.to[s.Other()][g.twin[s][slot]] }

// caterpillars counts those of the edge from u, of side s, to v in the complete graph.
func (g *graph) caterpillars(s store.Side, u, v uint32) float64 {
	return float64(g.degrees[s][u]-1) * float64(g.degrees[s.Other()][v]-1)
}

// anySlot picks one of a node's edges, of which it must have one.
func (g *graph) anySlot(s store.Side, node uint32, random *rand.Rand) uint32 {
	r := g.rows[s][node]
	return r.start + random.Uint32N(r.used)
}

// joined reports whether u, of side s, has an edge to v.
func (g *graph) joined(s store.Side, u, v uint32) bool {
	if g.rows[s][u].used > g.rows[s.Other()][v].used {
		s, u, v = s.Other(), v, u
	}
	list := g.neighbors(s, u)
	g.work += visitCost + int64(len(list))/2
	return slices.Contains(list, v)
}

// join adds the edge from u, of side s, to v. Both must lack one.
func (g *graph) join(s store.Side, u, v uint32) {
	near, far := &g.rows[s][u], &g.rows[s.Other()][v]
	g.link(s, u, near.start+near.used, v, far.start+far.used)
	near.used++
	far.used++
}

func (g *graph) link(s store.Side, u, uSlot, v, vSlot uint32) {
	g.to[s][uSlot], g.twin[s][uSlot] = v, vSlot
	g.to[s.Other()][vSlot], g.twin[s.Other()][vSlot] = u, uSlot
}

// cut removes the edge in a slot. Its ends' last edges move into the gaps.
func (g *graph) cut(s store.Side, slot uint32) {
	u, v, twin := g.owner(s, slot), g.to[s][slot], g.twin[s][slot]
	g.vacate(s, u, slot)
	g.vacate(s.Other(), v, twin)
}

func (g *graph) vacate(s store.Side, node, slot uint32) {
	r := &g.rows[s][node]
	r.used--
	last := r.start + r.used
	if slot != last {
		g.link(s, node, slot, g.to[s][last], g.twin[s][last])
	}
	g.to[s][last] = vacant
}

// canSwap reports whether swapping two slots leaves the graph simple and changes it.
func (g *graph) canSwap(s store.Side, a, b uint32) bool {
	return !g.joined(s, g.owner(s, a), g.to[s][b]) && !g.joined(s, g.owner(s, b), g.to[s][a])
}

// swap exchanges the far ends of the edges in two slots, which keeps every
// degree. Doing it again undoes it.
func (g *graph) swap(s store.Side, a, b uint32) {
	u, v, vSlot := g.owner(s, a), g.to[s][a], g.twin[s][a]
	x, y, ySlot := g.owner(s, b), g.to[s][b], g.twin[s][b]
	g.link(s, u, a, y, ySlot)
	g.link(s, x, b, v, vSlot)
}

func (g *graph) edges() []store.Edge {
	edges := make([]store.Edge, 0, g.size())
	for u := range uint32(len(g.rows[store.Left])) {
		for _, v := range g.neighbors(store.Left, u) {
			edges = append(edges, store.Edge{Left: u, Right: v})
		}
	}
	return edges
}

// maxBins is the number of bins that degrees can fall in.
const maxBins = 32

// byBin lists a side's nodes of positive degree by bin, up to the last that has one.
func byBin(degreeOf []uint32) [][]uint32 {
	var bins [][]uint32
	for node, degree := range degreeOf {
		if degree == 0 {
			continue
		}
		k := degrees.Bin(degree)
		for len(bins) <= k {
			bins = append(bins, nil)
		}
		bins[k] = append(bins[k], uint32(node))
	}
	return bins
}

func shuffle[T any](items []T, random *rand.Rand) {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}
