// Completion gives every node the edges that it still lacks. Random moves do
// nearly all of it and disturb at most one edge each. Where the degrees leave
// little choice they fail, and a graph that is known to have the degrees shows
// the way, so completion always ends, in time near linear in the edges.

package fit

import (
	"context"
	"math/rand/v2"

	"github.com/bgq/bgq/store"
)

const (
	// directTries is how often two open ends are picked at random before other means are tried.
	directTries = 8
	// The work that random moves may waste before the guide takes over.
	patiencePerEdge, leastPatience = 256, 1 << 16
)

func (g *graph) complete(ctx context.Context, random *rand.Rand) error {
	ends := [2][]uint32{g.openEnds(store.Left, g.bins[store.Left]...), g.openEnds(store.Right, g.bins[store.Right]...)}
	anySlot := func(uint32) uint32 { return random.Uint32N(uint32(g.size())) }
	done, err := g.joinAtRandom(ctx, ends, anySlot, leastPatience+patiencePerEdge*int64(g.size()), random)
	if done || err != nil {
		return err
	}
	return g.completeFromGuide(ctx, realize(g.degrees))
}

// joinAtRandom joins open ends until one side has none, or it has wasted its patience.
// slotFor picks an edge that may give way to a left node.
func (g *graph) joinAtRandom(ctx context.Context, ends [2][]uint32, slotFor func(u uint32) uint32, patience int64, random *rand.Rand) (done bool, err error) {
	lefts, rights := ends[store.Left], ends[store.Right]
	for failures := 0; len(lefts) > 0 && len(rights) > 0; {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		i, j, before := random.IntN(len(lefts)), random.IntN(len(rights)), g.work
		u, v := lefts[i], rights[j]
		if !g.joined(store.Left, u, v) {
			g.join(store.Left, u, v)
			failures = 0
		} else {
			failures++
			if failures < directTries || !g.joinThrough(u, v, slotFor(u)) {
				patience -= g.work - before
				if patience < 0 {
					return false, nil
				}
				continue
			}
		}
		lefts, rights = without(lefts, i), without(rights, j)
	}
	return true, nil
}

// openEnds lists each node of some bins as often as it lacks an edge.
func (g *graph) openEnds(s store.Side, bins ...[]uint32) []uint32 {
	var total uint32
	for _, nodes := range bins {
		for _, node := range nodes {
			total += g.lacks(s, node)
		}
	}
	ends := make([]uint32, 0, total)
	for _, nodes := range bins {
		for _, node := range nodes {
			for range g.lacks(s, node) {
				ends = append(ends, node)
			}
		}
	}
	return ends
}

// without removes an item by moving the last into its place.
func without[T any](items []T, i int) []T {
	items[i] = items[len(items)-1]
	return items[:len(items)-1]
}

// joinThrough gives an edge each to left node u and right node v, which are
// joined already, by replacing the edge (x,y) of a left slot with (u,y) and (x,v).
func (g *graph) joinThrough(u, v, slot uint32) bool {
	y := g.to[store.Left][slot]
	if y == vacant {
		return false
	}
	x := g.owner(store.Left, slot)
	if g.joined(store.Left, u, y) || g.joined(store.Left, x, v) {
		return false
	}
	g.cut(store.Left, slot)
	g.join(store.Left, u, y)
	g.join(store.Left, x, v)
	return true
}

// completeFromGuide completes g with the help of a guide that has its degrees. A left
// node that lacks an edge takes one that only the guide has. If that overfills
// the right node, it gives up one that the guide has not, and the lack moves on
// to another left node. Each step brings g nearer to the guide, so this ends.
func (g *graph) completeFromGuide(ctx context.Context, guideEdges []store.Edge) error {
	guide := newGraph(g.degrees)
	for _, e := range guideEdges {
		if err := ctx.Err(); err != nil {
			return err
		}
		guide.join(store.Left, e.Left, e.Right)
	}
	missing, surplus := guide.slotsBeyond(g, store.Left), g.slotsBeyond(guide, store.Right)
	for _, u := range g.openEnds(store.Left, g.bins[store.Left]...) {
		if err := ctx.Err(); err != nil {
			return err
		}
		// The lack travels as an open slot, so that no other edge moves.
		r := &g.rows[store.Left][u]
		slot := r.start + r.used
		r.used++
		for {
			v := guide.to[store.Left][missing[u][0]]
			missing[u] = missing[u][1:]
			if g.lacks(store.Right, v) > 0 {
				r := &g.rows[store.Right][v]
				g.link(store.Left, u, slot, v, r.start+r.used)
				r.used++
				break
			}
			taken := surplus[v][0]
			surplus[v] = surplus[v][1:]
			loser, lost := g.to[store.Right][taken], g.twin[store.Right][taken]
			g.link(store.Left, u, slot, v, taken)
			u, slot = loser, lost
		}
	}
	return nil
}

// slotsBeyond lists for each node of a side the slots of its edges that other has not.
func (g *graph) slotsBeyond(other *graph, s store.Side) [][]uint32 {
	slots := make([][]uint32, len(g.rows[s]))
	seenBy := make([]uint32, len(g.rows[s.Other()])) // a node's number plus 1
	for u := range uint32(len(slots)) {
		for _, v := range other.neighbors(s, u) {
			seenBy[v] = u + 1
		}
		for i, v := range g.neighbors(s, u) {
			if seenBy[v] != u+1 {
				slots[u] = append(slots[u], g.rows[s][u].start+uint32(i))
			}
		}
	}
	return slots
}
