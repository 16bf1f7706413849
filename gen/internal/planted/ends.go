package planted

import (
	"math/rand/v2"
	"slices"
)

// An endDealer chooses the nodes at which one link leaves one side of a block. As in the
// source, a link has few nodes with several edges each: spread evenly, the same edges would
// close fewer butterflies and shorten more paths.
type endDealer struct {
	random *rand.Rand
	groups []*endGroup
	limit  int // the most edges for one node
	// sizeGap is this block's share of the far side's ends, less the other block's. Modularity
	// draws a node to the smaller one by as many edges as its degree times that.
	sizeGap     float32
	eligibility eligibility
}

// An eligibility says which nodes may be chosen. When no node meets it, the next and looser one applies.
type eligibility int

const (
	withinQuota  eligibility = iota // as staysInBlock, and its group has outer ends to give
	staysInBlock                    // moving to another block would not raise the modularity
	keepsAnEdge                     // it keeps an edge inside its block
)

// An endGroup is a group's nodes.
type endGroup struct {
	quota  int        // the outer ends that it has yet to take
	unused []*endNode // those that the present link has not tried
	tried  []*endNode
	used   []*endNode // those that are in the present link, and may have room for more
}

type endNode struct {
	number, degree uint32
	inner          uint32  // its edges that no link has taken
	inLink         uint32  // those in the present link
	leastInner     float32 // the inner edges that it needs to outweigh the earlier links
}

func (n *endNode) innerShare() float32 { return float32(n.inner) / float32(n.degree) }

func (d *endDealer) innerNeeded(n *endNode, inLink uint32) float32 {
	return max(n.leastInner, float32(inLink)+float32(d.sizeGap*float32(n.degree)))
}

func (d *endDealer) hasRoom(n *endNode) bool {
	return int(n.inLink) < d.limit && n.inner > 1 && (d.eligibility == keepsAnEdge || float32(n.inner-1) >= d.innerNeeded(n, n.inLink+1))
}

// deal returns the nodes of the link, about so many, and their edges in it.
func (d *endDealer) deal(edges, nodes int) (numbers, degrees []uint32) {
	var chosen []*endNode
	for edges > 0 && d.eligibility <= keepsAnEdge {
		isNew := len(chosen) < nodes
		n := d.pick(isNew)
		if n == nil {
			n = d.pick(!isNew)
		}
		if n == nil {
			d.eligibility++
			d.reset()
			continue
		}
		if n.inLink == 0 {
			chosen = append(chosen, n)
		}
		n.inLink++
		n.inner--
		edges--
	}
	for _, n := range chosen {
		numbers, degrees = append(numbers, n.number), append(degrees, n.inLink)
		n.leastInner, n.inLink = d.innerNeeded(n, n.inLink), 0
	}
	d.reset()
	return numbers, degrees
}

// pick returns a node with room that is new to the link, or one that is not, from a group
// chosen by its quota. It returns nil if there is none.
func (d *endDealer) pick(isNew bool) *endNode {
	for {
		g := d.pickGroup(isNew)
		if g == nil {
			return nil
		}
		list := g.list(isNew)
		i := d.random.IntN(len(*list))
		// Of three nodes it takes the one that has given least, so that all stay mostly inside.
		for range 2 {
			if j := d.random.IntN(len(*list)); (*list)[j].innerShare() > (*list)[i].innerShare() {
				i = j
			}
		}
		n := (*list)[i]
		hasRoom := d.hasRoom(n)
		if isNew || !hasRoom {
			(*list)[i] = (*list)[len(*list)-1]
			*list = (*list)[:len(*list)-1]
		}
		if isNew {
			g.tried = append(g.tried, n)
		}
		if hasRoom {
			if isNew {
				g.used = append(g.used, n)
			}
			g.quota--
			return n
		}
	}
}

func (g *endGroup) list(isNew bool) *[]*endNode {
	if isNew {
		return &g.unused
	}
	return &g.used
}

func (d *endDealer) pickGroup(isNew bool) *endGroup {
	weight := func(g *endGroup) int {
		if len(*g.list(isNew)) == 0 {
			return 0
		}
		if d.eligibility > withinQuota {
			return max(1, g.quota)
		}
		return max(0, g.quota)
	}
	var total int
	for _, g := range d.groups {
		total += weight(g)
	}
	if total == 0 {
		return nil
	}
	total = d.random.IntN(total)
	return d.groups[slices.IndexFunc(d.groups, func(g *endGroup) bool {
		total -= weight(g)
		return total < 0
	})]
}

// reset makes the nodes that were tried available again, to the present link or the next.
func (d *endDealer) reset() {
	for _, g := range d.groups {
		tried := g.tried
		g.tried, g.used = nil, g.used[:0]
		for _, n := range tried {
			if n.inLink > 0 {
				g.tried, g.used = append(g.tried, n), append(g.used, n)
			} else if n.inner > 1 {
				g.unused = append(g.unused, n)
			}
		}
	}
}
