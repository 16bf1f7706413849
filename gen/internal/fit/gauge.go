// The gauge tells what one swap does to every term. Degrees never change, so a
// butterfly is worth a fixed amount to the bins of its four nodes, and listing
// the butterflies through the two old and the two new edges gives the whole
// change. At hubs that list is too dear, and an even sample of it stands in.

package fit

import (
	"math/rand/v2"

	"github.com/bgq/bgq/store"
)

// A gauge measures swaps on a complete graph.
type gauge struct {
	*graph
	nodes   [2][]weights
	marked  [2][]bool
	limit   int64 // the work for one edge beyond which it samples
	random  *rand.Rand
	figures figures // what tally adds to
}

// The weights of a node. A butterfly adds to the node's term its worth times
// the sum of the inverses of the butterfly's two nodes on the other side.
type weights struct {
	inverse float32 // 1/(degree-1)
	worth   float32
	reach   uint32 // the sum of its neighbours' degrees
	term    uint32
}

func newGauge(g *graph, a *aims, limit int64, random *rand.Rand) *gauge {
	m := &gauge{graph: g, limit: limit, random: random, figures: make(figures, len(a.want))}
	for _, s := range store.Sides() {
		m.nodes[s], m.marked[s] = make([]weights, len(g.rows[s])), make([]bool, len(g.rows[s]))
		peers := map[uint32]float64{}
		for _, degree := range g.degrees[s] {
			peers[degree]++
		}
		for node, degree := range g.degrees[s] {
			w := &m.nodes[s][node]
			for _, other := range g.neighbors(s, uint32(node)) {
				w.reach += g.degrees[s.Other()][other]
			}
			if degree < 2 {
				continue
			}
			w.inverse, w.term = 1/float32(degree-1), uint32(a.term(s, degree))
			if !a.unknown[sideDegree{s, int(degree)}] {
				width := float64(uint32(1) << binOf(degree))
				w.worth = w.inverse / float32(float64(degree)*peers[degree]*width)
			}
		}
	}
	return m
}

// exchange swaps two slots and keeps the reach of the four nodes true.
func (m *gauge) exchange(s store.Side, a, b uint32) {
	t := s.Other()
	u, v, x, y := m.owner(s, a), m.to[s][a], m.owner(s, b), m.to[s][b]
	m.swap(s, a, b)
	far, near := m.rows[t][y].used-m.rows[t][v].used, m.rows[s][x].used-m.rows[s][u].used
	m.nodes[s][u].reach += far
	m.nodes[s][x].reach -= far
	m.nodes[t][v].reach += near
	m.nodes[t][y].reach -= near
}

// tally adds to the figures what the edge in a slot contributes, times a sign,
// and returns the edge's metamorphosis.
func (m *gauge) tally(s store.Side, slot uint32, sign float64) float32 {
	u, v := m.owner(s, slot), m.to[s][slot]
	caterpillars := m.caterpillars(s, u, v)
	if caterpillars == 0 {
		return 0
	}
	m.figures[caterpillarTerm] += sign * caterpillars
	// Marking one end's neighbours cannot be sampled, so the limit must cover it.
	limit := max(m.limit, 3*int64(min(m.rows[s][u].used, m.rows[s.Other()][v].used)))
	share, otherShare := m.affordable(s, u, v, limit), m.affordable(s.Other(), v, u, limit)
	if otherShare > share {
		s, u, v, share = s.Other(), v, u, otherShare
	}
	const leastSample = 4
	stride := uint32(min(1/share, float64(m.rows[s][u].used-1)/leastSample)) + 1
	return float32(m.list(s, u, v, stride, sign*float64(stride)) * float64(stride) / caterpillars)
}

// affordable is the share of list(s, u, v) that fits in the limit.
func (m *gauge) affordable(s store.Side, u, v uint32, limit int64) float64 {
	own, other := int64(m.rows[s][u].used), int64(m.rows[s.Other()][v].used)
	return float64(limit-2*other) / float64(int64(m.nodes[s][u].reach)-other+visitCost*(own-1))
}

// list finds the butterflies through u, v and every stride-th other neighbour y
// of u, adds each to the figures with a weight, and returns their number.
func (m *gauge) list(s store.Side, u, v, stride uint32, weight float64) float64 {
	t := s.Other()
	marked, near, far, figures := m.marked[s], m.nodes[s], m.nodes[t], m.figures
	around := m.neighbors(t, v)
	for _, x := range around {
		marked[x] = true
	}
	marked[u] = false
	work := 2*len(around) + 4*visitCost
	wu, wv := near[u], far[v]
	var butterflies float64
	ys := m.neighbors(s, u)
	for i := int(m.random.Uint32N(stride)); i < len(ys); i += int(stride) {
		y := ys[i]
		if y == v {
			continue
		}
		xs := m.neighbors(t, y)
		work += visitCost + len(xs)
		farInverses := weight * float64(wv.inverse+far[y].inverse)
		var found int
		var nearInverses float32
		for _, x := range xs {
			if marked[x] {
				wx := &near[x]
				found++
				nearInverses += wu.inverse + wx.inverse
				figures[wx.term] += float64(wx.worth) * farInverses
			}
		}
		if found > 0 {
			figures[wu.term] += float64(wu.worth) * farInverses * float64(found)
			figures[wv.term] += float64(wv.worth*nearInverses) * weight
			figures[far[y].term] += float64(far[y].worth*nearInverses) * weight
			butterflies += float64(found)
			work += 4 * found
		}
	}
	for _, x := range around {
		marked[x] = false
	}
	figures[butterflyTerm] += weight * butterflies
	m.work += int64(work)
	return butterflies
}
