package leiden

import (
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/internal/large"
)

// A search has the memory for Leiden's iterations on one thread.
type search struct {
	tally *tally
	// spare holds the links of one level while those of the next are written.
	spare [2][]link
	// stopped says when to give up, and leave results that mean nothing.
	stopped func() bool
}

// checkEvery is how many nodes a loop visits before it asks whether to stop.
const checkEvery = 1 << 10

// newSearch returns a search for a network, and any smaller one.
func newSearch(n *network, stopped func() bool) *search {
	return &search{newTally(n.size()), [2][]link{large.Make[link](len(n.links)), large.Make[link](len(n.links))}, stopped}
}

// iterate improves a partition. It moves nodes, splits each community into connected
// groups, makes a node of each group, and goes on with those until no group forms.
func (s *search) iterate(n *network, community []uint32, random *rand.Rand, level int) {
	order := shuffled(n.size(), random)
	s.moveNodes(n, community, order)
	group := s.refine(n, community, order)
	groups := renumber(group, n.size())
	if groups == n.size() || s.stopped() {
		return
	}
	coarse := make([]uint32, groups)
	for node, g := range group {
		coarse[g] = community[node]
	}
	renumber(coarse, n.size())
	s.iterate(s.aggregate(n, group, groups, s.spare[level%2]), coarse, random, level+1)
	lift(group, coarse)
	copy(community, group)
}

// shuffled returns the nodes in random order. In a large network it keeps short runs of
// them together, whose links lie side by side in memory.
func shuffled(nodes int, random *rand.Rand) []uint32 {
	run := min(16, 1+nodes>>10)
	order := make([]uint32, 0, nodes)
	for _, i := range random.Perm((nodes + run - 1) / run) {
		for node := i * run; node < min(nodes, (i+1)*run); node++ {
			order = append(order, uint32(node))
		}
	}
	return order
}

const (
	// leastGain is what a move must add. It is above the rounding error of a gain, so
	// that no moves go round in a circle.
	leastGain = 1e-5
	// aloneGain breaks a tie in favour of joining, so that a star is one community.
	aloneGain = -2 * leastGain
)

// moveNodes takes each node to the community where it gains most, and looks again at
// the neighbours that it leaves outside, until no node gains.
func (s *search) moveNodes(n *network, community, order []uint32) {
	p := newPartition(n, community)
	settled := make([]bool, n.size())
	for len(order) > 0 {
		var again []uint32
		for i, node := range order {
			if i%checkEvery == 0 && s.stopped() {
				return
			}
			settled[node] = true
			if !s.move(n, p, node) {
				continue
			}
			for _, l := range n.linksOf(node) {
				if settled[l.to] && community[l.to] != community[node] {
					settled[l.to] = false
					again = append(again, l.to)
				}
			}
		}
		order = again
	}
}

// move takes a node to its best community, and reports whether that is another.
func (s *search) move(n *network, p *partition, node uint32) bool {
	own, from := n.volumes[node], p.community[node]
	p.remove(node, own)
	s.tally.add(n.linksOf(node), p.community)
	to, best := p.unused[len(p.unused)-1], float64(aloneGain)
	if to == from {
		best += leastGain
	} else if staying := n.gain(s.tally.edges[from], own, p.volumes[from]) + leastGain; staying >= best {
		to, best = from, staying
	}
	for _, c := range s.tally.drain() {
		if gain := n.gain(s.tally.take(c), own, p.volumes[c]); gain > best {
			to, best = c, gain
		}
	}
	p.add(node, own, to)
	return to != from
}

// refine returns groups within the communities. Each node that is still alone joins
// the group where it gains most, which has the number of its first node.
func (s *search) refine(n *network, community, order []uint32) []uint32 {
	group, volumes, joined := identity(n.size()), slices.Clone(n.volumes), make([]bool, n.size())
	for i, node := range order {
		if i%checkEvery == 0 && s.stopped() {
			break
		}
		if joined[node] {
			continue
		}
		s.tally.add(n.linksOf(node), group)
		own, to, best := n.volumes[node], node, float64(aloneGain)
		for _, g := range s.tally.drain() {
			edges := s.tally.take(g)
			if community[g] != community[node] {
				continue
			}
			if gain := n.gain(edges, own, volumes[g]); gain > best {
				to, best = g, gain
			}
		}
		if to != node {
			group[node], joined[to] = to, true
			volumes[to].add(own)
		}
	}
	return group
}

// aggregate returns the network with a node for each group. Its links overwrite spare.
func (s *search) aggregate(n *network, group []uint32, groups int, spare []link) *network {
	starts, members := membersOf(group, groups)
	coarse := &network{make([]int, groups+1), spare[:0], make([]volume, groups), n.edges, n.penalty}
	for g := range uint32(groups) {
		for at := starts[g]; at < starts[g+1]; at++ {
			if at%checkEvery == 0 && s.stopped() {
				return &network{offsets: make([]int, groups+1), volumes: coarse.volumes}
			}
			coarse.volumes[g].add(n.volumes[members[at]])
			s.tally.add(n.linksOf(members[at]), group)
		}
		for _, other := range s.tally.drain() {
			if edges := s.tally.take(other); other != g {
				coarse.links = append(coarse.links, link{other, edges})
			}
		}
		coarse.offsets[g+1] = len(coarse.links)
	}
	return coarse
}
