// The evaluator tells what one swap does to every term. Degrees never change, so a
// butterfly is worth a fixed amount to the bins of its four nodes, and listing
// the butterflies through the two old and the two new edges gives the whole
// change. At hubs that list is too expensive, and an even sample of it stands in.

package fit

import (
	"math/rand/v2"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/store"
)

// A swapEvaluator measures swaps on a complete graph.
type swapEvaluator struct {
	*graph
	nodes  [2][]nodeWeights
	marked [2][]bool
	limit  int64 // the work for one edge beyond which it samples
	random *rand.Rand
	values termValues // what addEdge adds to
}

// nodeWeights belong to one node. A butterfly adds to the node's term its worth
// times the sum of the inverses of the butterfly's two nodes on the other side.
type nodeWeights struct {
	inverse         float32 // 1/(degree-1)
	worth           float32
	neighborDegrees uint32 // the sum of its neighbours' degrees
	term            uint32
}

func newSwapEvaluator(g *graph, o *objective, limit int64, random *rand.Rand) *swapEvaluator {
	e := &swapEvaluator{graph: g, limit: limit, random: random, values: make(termValues, len(o.want))}
	for _, s := range store.Sides() {
		e.nodes[s], e.marked[s] = make([]nodeWeights, len(g.rows[s])), make([]bool, len(g.rows[s]))
		nodesOfDegree := map[uint32]float64{}
		for _, degree := range g.degrees[s] {
			nodesOfDegree[degree]++
		}
		for node, degree := range g.degrees[s] {
			w := &e.nodes[s][node]
			for _, other := range g.neighbors(s, uint32(node)) {
				w.neighborDegrees += g.degrees[s.Other()][other]
			}
			if degree < 2 {
				continue
			}
			w.inverse, w.term = 1/float32(degree-1), uint32(o.term(s, degree))
			if !o.unknown[sideDegree{s, int(degree)}] {
				width := float64(uint32(1) << degrees.Bin(degree))
				w.worth = w.inverse / float32(float64(degree)*nodesOfDegree[degree]*width)
			}
		}
	}
	return e
}

// exchange swaps two slots and keeps the neighborDegrees of the four nodes true.
func (e *swapEvaluator) exchange(s store.Side, a, b uint32) {
	t := s.Other()
	u, v, x, y := e.owner(s, a), e.to[s][a], e.owner(s, b), e.to[s][b]
	e.swap(s, a, b)
	far, near := e.rows[t][y].used-e.rows[t][v].used, e.rows[s][x].used-e.rows[s][u].used
	e.nodes[s][u].neighborDegrees += far
	e.nodes[s][x].neighborDegrees -= far
	e.nodes[t][v].neighborDegrees += near
	e.nodes[t][y].neighborDegrees -= near
}

// addEdge adds to the values what the edge in a slot contributes, times a sign,
// and returns the edge's metamorphosis.
func (e *swapEvaluator) addEdge(s store.Side, slot uint32, sign float64) float32 {
	u, v := e.owner(s, slot), e.to[s][slot]
	caterpillars := e.caterpillars(s, u, v)
	if caterpillars == 0 {
		return 0
	}
	e.values[caterpillarTerm] += sign * caterpillars
	// Marking one end's neighbours cannot be sampled, so the limit must cover it.
	limit := max(e.limit, 3*int64(min(e.rows[s][u].used, e.rows[s.Other()][v].used)))
	share, otherShare := e.affordable(s, u, v, limit), e.affordable(s.Other(), v, u, limit)
	if otherShare > share {
		s, u, v, share = s.Other(), v, u, otherShare
	}
	const leastSample = 4
	stride := uint32(min(1/share, float64(e.rows[s][u].used-1)/leastSample)) + 1
	return float32(e.addButterflies(s, u, v, stride, sign*float64(stride)) * float64(stride) / caterpillars)
}

// affordable is the share of addButterflies(s, u, v) that fits in the limit.
func (e *swapEvaluator) affordable(s store.Side, u, v uint32, limit int64) float64 {
	own, other := int64(e.rows[s][u].used), int64(e.rows[s.Other()][v].used)
	return float64(limit-2*other) / float64(int64(e.nodes[s][u].neighborDegrees)-other+visitCost*(own-1))
}

// addButterflies finds the butterflies through u, v and every stride-th other
// neighbour y of u, adds each to the values with a weight, and returns their number.
func (e *swapEvaluator) addButterflies(s store.Side, u, v, stride uint32, weight float64) float64 {
	t := s.Other()
	marked, near, far, values := e.marked[s], e.nodes[s], e.nodes[t], e.values
	around := e.neighbors(t, v)
	for _, x := range around {
		marked[x] = true
	}
	marked[u] = false
	work := 2*len(around) + 4*visitCost
	wu, wv := near[u], far[v]
	var butterflies float64
	ys := e.neighbors(s, u)
	for i := int(e.random.Uint32N(stride)); i < len(ys); i += int(stride) {
		y := ys[i]
		if y == v {
			continue
		}
		xs := e.neighbors(t, y)
		work += visitCost + len(xs)
		farInverses := weight * float64(wv.inverse+far[y].inverse)
		var found int
		var nearInverses float32
		for _, x := range xs {
			if marked[x] {
				wx := &near[x]
				found++
				nearInverses += wu.inverse + wx.inverse
				values[wx.term] += float64(wx.worth) * farInverses
			}
		}
		if found > 0 {
			values[wu.term] += float64(wu.worth) * farInverses * float64(found)
			values[wv.term] += float64(wv.worth*nearInverses) * weight
			values[far[y].term] += float64(far[y].worth*nearInverses) * weight
			butterflies += float64(found)
			work += 4 * found
		}
	}
	for _, x := range around {
		marked[x] = false
	}
	values[butterflyTerm] += weight * butterflies
	e.work += int64(work)
	return butterflies
}
