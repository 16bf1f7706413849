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
	// A hub gives up next to nothing in a trade with one small node. So the
	// largest nodes are the hosts, each with random guests of as many edges in all.
	hubsRound = iota
	// Random pairs let any two nodes meet.
	randomRound
	// In a nested graph only nodes of about the same degree have anything to trade.
	peersRound
	kindsOfRound
)

// Shuffle rewrites the edges of a simple graph on so many nodes.
//
// In a round each node is in one party, whose host trades with each of its guests
// in turn. Who meets whom depends on the degrees alone, never on the edges, which
// keeps the result uniform.
func Shuffle(ctx context.Context, seed rng.Seed, edges []store.Edge, nodes [2]int, rounds int) error {
	side := store.Left // the smaller one: fewer, longer rows
	if nodes[store.Right] < nodes[store.Left] {
		side = store.Right
	}
	g := newRows(edges, side, nodes[side])
	blanks := sync.Pool{New: func() any { return new(make(set, nodes[side.Other()]/64+1)) }}
	for round := range rounds {
		seed := seed.Sub(uint64(round))
		parties := g.invite(seed.Stream(), round%kindsOfRound)
		err := parallel.Each(ctx, len(parties.chunks)-1, func(i int) {
			marks := blanks.Get().(*set)
			defer blanks.Put(marks)
			random := seed.Sub(uint64(i)).Stream()
			for party := parties.chunks[i]; party < parties.chunks[i+1]; party++ {
				g.trade(&random, *marks, parties.nodes[parties.starts[party]:parties.starts[party+1]])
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

// rows holds the neighbours of one side's nodes, in no order.
type rows struct {
	degrees.Groups
	largest []uint32 // the nodes with an edge, by descending degree
}

func ends(e *store.Edge, side store.Side) (own, other *uint32) {
	if side == store.Left {
		return &e.Left, &e.Right
	}
	return &e.Right, &e.Left
}

func newRows(edges []store.Edge, side store.Side, nodes int) *rows {
	owners, sizes := make([]uint32, len(edges)), make([]uint32, nodes)
	for i := range edges {
		own, _ := ends(&edges[i], side)
		owners[i] = *own
		sizes[*own]++
	}
	g := &rows{Groups: degrees.Group(owners)}
	for i, edge := range g.Items {
		_, other := ends(&edges[edge], side)
		g.Items[i] = *other
	}
	bySize := degrees.Group(sizes)
	g.largest = bySize.Items[len(bySize.Of(0)):]
	slices.Reverse(g.largest)
	return g
}

func (g *rows) write(edges []store.Edge, side store.Side) {
	for node := range g.Keys() {
		for i := g.Starts[node]; i < g.Starts[node+1]; i++ {
			own, other := ends(&edges[i], side)
			*own, *other = uint32(node), g.Items[i]
		}
	}
}

// parties lists a round's nodes party by party, hosts first.
type parties struct {
	nodes  []uint32
	starts []uint32 // of each party in nodes, and the end
	chunks []uint32 // of each chunk of work in starts, and the end
}

func (g *rows) invite(random rng.Stream, kind int) parties {
	queue := slices.Clone(g.largest)
	hosts, reach := queue, len(queue)
	switch kind {
	case hubsRound:
		hosts = g.largest
	case randomRound:
	case peersRound:
		reach = 4
	}
	for i := range queue {
		j := i - int(random.Below(uint64(min(reach, i+1))))
		queue[i], queue[j] = queue[j], queue[i]
	}
	p := parties{nodes: make([]uint32, 0, len(queue)), starts: []uint32{0}, chunks: []uint32{0}}
	invited, work := make(set, g.Keys()/64+1), 0
	join := func(node uint32) (edges int) {
		if invited.has(node) {
			return 0
		}
		invited.flip(node)
		p.nodes = append(p.nodes, node)
		return len(g.Of(int(node)))
	}
	for _, host := range hosts {
		wanted := join(host)
		if wanted == 0 {
			continue
		}
		if work += wanted; kind != hubsRound {
			wanted = 1
		}
		for ; wanted > 0 && len(queue) > 0; queue = queue[1:] {
			wanted -= join(queue[0])
		}
		if p.starts = append(p.starts, uint32(len(p.nodes))); work > 1<<14 {
			p.chunks, work = append(p.chunks, uint32(len(p.starts)-1)), 0
		}
	}
	p.chunks = append(p.chunks, uint32(len(p.starts)-1))
	return p
}

// trade lets the first node of a party trade with each of the others. With the
// host's neighbours marked, a trade costs only the degree of the guest. The marks
// are blank before and after.
func (g *rows) trade(random *rng.Stream, marks set, party []uint32) {
	if len(party) == 2 && len(g.Of(int(party[0]))) < len(g.Of(int(party[1]))) {
		party[0], party[1] = party[1], party[0]
	}
	host := g.Of(int(party[0]))
	marks.flipAll(host)
	for _, node := range party[1:] {
		guest, own := g.Of(int(node)), 0
		for i, neighbor := range guest {
			if !marks.has(neighbor) {
				guest[i], guest[own] = guest[own], neighbor
				own++
			}
		}
		// The shared neighbours are unmarked while the guest draws its own
		// again, one by one, from those that are left and the host's.
		marks.flipAll(guest[own:])
		for i := 0; i < own; {
			if j := int(random.Below(uint64(len(host) + own - i))); j >= len(host) {
				j += i - len(host)
				guest[i], guest[j] = guest[j], guest[i]
				i++
			} else if marks.has(host[j]) {
				marks.flip(host[j])
				marks.flip(guest[i])
				host[j], guest[i] = guest[i], host[j]
				i++
			}
		}
		marks.flipAll(guest[own:])
	}
	marks.flipAll(host)
}

// A set holds nodes as bits, without the checks of a set that can grow.
type set []uint64

func (b set) has(i uint32) bool { return b[i/64]>>(i%64)&1 == 1 }
func (b set) flip(i uint32)     { b[i/64] ^= 1 << (i % 64) }

func (b set) flipAll(list []uint32) {
	for _, i := range list {
		b.flip(i)
	}
}
