// Package curveball shuffles a bipartite graph without changing any degree, by
// Curveball trades: two nodes of one side pool the neighbours that only one of
// them has, and deal them out again at random. Each trade leaves the uniform
// distribution over such graphs as it is, and trades lead to every one of them.
package curveball

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// Rounds returns how many rounds shuffle a graph of so many edges from any
// start. The traces of the start fade geometrically, and must sink below a noise
// that shrinks as the graph grows. Small graphs can afford more.
func Rounds(edges int) int { return max(2*bits.Len(uint(edges)), min(120, 1<<20/(edges+1))) }

// The kinds of round, which take turns.
const (
	// A hub gives up next to nothing in a trade with one small node. So the largest
	// nodes are the leaders, each with random partners of as many edges in all.
	hubsRound = iota
	// Random pairs let any two nodes meet.
	randomRound
	// In a nested graph only nodes of about the same degree have anything to trade.
	peersRound
	kindsOfRound
)

// Shuffle rewrites the edges of a simple graph on so many nodes.
//
// In a round each node is in one group, whose leader trades with each of its partners
// in turn. Who meets whom depends on the degrees alone, never on the edges, which
// keeps the result uniform.
func Shuffle(ctx context.Context, seed rng.Seed, edges []store.Edge, nodes [2]int, rounds int) error {
	side := store.Left // the smaller one: fewer, longer rows
	if nodes[store.Right] < nodes[store.Left] {
		side = store.Right
	}
	g := newAdjacency(edges, side, nodes[side])
	markPool := sync.Pool{New: func() any { return new(make(bitSet, nodes[side.Other()]/64+1)) }}
	for round := range rounds {
		seed := seed.Sub(uint64(round))
		groups := g.formGroups(seed.Stream(), round%kindsOfRound)
		err := parallel.Each(ctx, len(groups.chunks)-1, func(i int) {
			marks := markPool.Get().(*bitSet)
			defer markPool.Put(marks)
			random := seed.Sub(uint64(i)).Stream()
			for group := groups.chunks[i]; group < groups.chunks[i+1]; group++ {
				g.trade(&random, *marks, groups.nodes[groups.starts[group]:groups.starts[group+1]])
			}
		})
		if err != nil {
			return err
		}
		store.ObserverFrom(ctx).Progress("shuffling", int64(round+1), int64(rounds))
	}
	g.write(edges, side)
	return nil
}

// adjacency holds the neighbours of one side's nodes, in no order.
type adjacency struct {
	degrees.Groups
	largest []uint32 // the nodes with an edge, by descending degree
}

func ends(e *store.Edge, side store.Side) (own, other *uint32) {
	if side == store.Left {
		return &e.Left, &e.Right
	}
	return &e.Right, &e.Left
}

func newAdjacency(edges []store.Edge, side store.Side, nodes int) *adjacency {
	owners, sizes := make([]uint32, len(edges)), make([]uint32, nodes)
	for i := range edges {
		own, _ := ends(&edges[i], side)
		owners[i] = *own
		sizes[*own]++
	}
	g := &adjacency{Groups: degrees.Group(owners)}
	for i, edge := range g.Items {
		_, other := ends(&edges[edge], side)
		g.Items[i] = *other
	}
	bySize := degrees.Group(sizes)
	g.largest = bySize.Items[len(bySize.Of(0)):]
	slices.Reverse(g.largest)
	return g
}

func (g *adjacency) write(edges []store.Edge, side store.Side) {
	for node := range g.Keys() {
		for i := g.Starts[node]; i < g.Starts[node+1]; i++ {
			own, other := ends(&edges[i], side)
			*own, *other = uint32(node), g.Items[i]
		}
	}
}

// tradeGroups lists a round's nodes group by group, leaders first.
type tradeGroups struct {
	nodes  []uint32
	starts []uint32 // of each group in nodes, and the end
	chunks []uint32 // of each chunk of work in starts, and the end
}

func (g *adjacency) formGroups(random rng.Stream, kind int) tradeGroups {
	queue := slices.Clone(g.largest)
	leaders, reach := queue, len(queue)
	switch kind {
	case hubsRound:
		leaders = g.largest
	case randomRound:
	case peersRound:
		reach = 4
	}
	for i := range queue {
		j := i - int(random.Below(uint64(min(reach, i+1))))
		queue[i], queue[j] = queue[j], queue[i]
	}
	p := tradeGroups{nodes: make([]uint32, 0, len(queue)), starts: []uint32{0}, chunks: []uint32{0}}
	grouped, work := make(bitSet, g.Keys()/64+1), 0
	join := func(node uint32) (edges int) {
		if grouped.has(node) {
			return 0
		}
		grouped.flip(node)
		p.nodes = append(p.nodes, node)
		return len(g.Of(int(node)))
	}
	for _, leader := range leaders {
		wanted := join(leader)
		if wanted == 0 {
			continue
		}
		work += wanted
		if kind != hubsRound {
			wanted = 1
		}
		for ; wanted > 0 && len(queue) > 0; queue = queue[1:] {
			wanted -= join(queue[0])
		}
		p.starts = append(p.starts, uint32(len(p.nodes)))
		if work > 1<<14 {
			p.chunks = append(p.chunks, uint32(len(p.starts)-1))
			work = 0
		}
	}
	p.chunks = append(p.chunks, uint32(len(p.starts)-1))
	return p
}

// trade lets the first node of a group trade with each of the others. With the
// leader's neighbours marked, a trade costs only the degree of the partner. The marks
// are clear before and after.
func (g *adjacency) trade(random *rng.Stream, marks bitSet, group []uint32) {
	if len(group) == 2 && len(g.Of(int(group[0]))) < len(g.Of(int(group[1]))) {
		group[0], group[1] = group[1], group[0]
	}
	leader := g.Of(int(group[0]))
	marks.flipAll(leader)
	for _, node := range group[1:] {
		partner, own := g.Of(int(node)), 0
		for i, neighbor := range partner {
			if !marks.has(neighbor) {
				partner[i], partner[own] = partner[own], neighbor
				own++
			}
		}
		// The shared neighbours are unmarked while the partner draws its own
		// again, one by one, from those that are left and the leader's.
		marks.flipAll(partner[own:])
		for i := 0; i < own; {
			j := int(random.Below(uint64(len(leader) + own - i)))
			if j >= len(leader) {
				j += i - len(leader)
				partner[i], partner[j] = partner[j], partner[i]
				i++
			} else if marks.has(leader[j]) {
				marks.flip(leader[j])
				marks.flip(partner[i])
				leader[j], partner[i] = partner[i], leader[j]
				i++
			}
		}
		marks.flipAll(partner[own:])
	}
	marks.flipAll(leader)
}

// A bitSet holds nodes as bits, without the checks of a set that can grow.
type bitSet []uint64

func (b bitSet) has(i uint32) bool { return b[i/64]>>(i%64)&1 == 1 }
func (b bitSet) flip(i uint32)     { b[i/64] ^= 1 << (i % 64) }

func (b bitSet) flipAll(list []uint32) {
	for _, i := range list {
		b.flip(i)
	}
}
