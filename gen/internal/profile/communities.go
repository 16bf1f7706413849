package profile

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// Communities describe how a graph's nodes with an edge are divided.
type Communities struct {
	List  []Community
	Links []Link
}

// A Community stands for some that look alike. Only closed ones have several copies.
type Community struct {
	Copies int
	// Groups hold its nodes by side and degree bin, or by exact degree if it is closed.
	Groups [2][]Group
}

// A Group is some nodes with the sum of their degrees, and how many of those edges leave the community.
type Group struct{ Nodes, Ends, OuterEnds int }

// Bin is the bin of its nodes' degrees.
func (g Group) Bin() int { return degrees.Bin(uint32(g.Ends / g.Nodes)) }

// A Link is the edges from the left nodes of one community to the right nodes of another.
type Link struct {
	Communities [2]int // by side: their places in the list
	Nodes       [2]int // by side: how many have such an edge
	Edges       int
}

// Total sums the groups of a side.
func (c Community) Total(side store.Side) (total Group) {
	for _, g := range c.Groups[side] {
		total = Group{total.Nodes + g.Nodes, total.Ends + g.Ends, total.OuterEnds + g.OuterEnds}
	}
	return total
}

// Closed reports whether no edge leaves it, so that it is a whole component.
func (c Community) Closed() bool {
	return c.Total(store.Left).OuterEnds+c.Total(store.Right).OuterEnds == 0
}

// CommunitiesOf describes a partition.
func CommunitiesOf(p *query.Partition) *Communities {
	g := p.Graph
	between, open := map[[2]uint32]*Link{}, map[uint32]bool{}
	outerEnds := [2][]uint32{addLinks(p, store.Left, between), addLinks(p, store.Right, between)}
	for pair := range between {
		open[pair[0]], open[pair[1]] = true, true
	}
	members := [2]degrees.Groups{degrees.Group(p.Community[store.Left]), degrees.Group(p.Community[store.Right])}
	degreeOf := [2][]uint32{g.Degrees(store.Left), g.Degrees(store.Right)}
	table, placeOf, placeOfShape := new(Communities), map[uint32]int{}, map[string]int{}
	for number := range uint32(max(members[store.Left].Keys(), members[store.Right].Keys())) {
		c := Community{Copies: 1}
		for side := range c.Groups {
			c.Groups[side] = groupsOf(members[side].Of(int(number)), degreeOf[side], outerEnds[side], open[number])
		}
		if c.Groups[store.Left] == nil && c.Groups[store.Right] == nil {
			continue
		}
		if open[number] {
			placeOf[number] = len(table.List)
		} else {
			shape := fmt.Sprint(c.Groups)
			if place, seen := placeOfShape[shape]; seen {
				table.List[place].Copies++
				continue
			}
			placeOfShape[shape] = len(table.List)
		}
		table.List = append(table.List, c)
	}
	for pair, l := range between {
		l.Communities = [2]int{placeOf[pair[store.Left]], placeOf[pair[store.Right]]}
		table.Links = append(table.Links, *l)
	}
	slices.SortFunc(table.Links, func(a, b Link) int { return slices.Compare(a.Communities[:], b.Communities[:]) })
	return table
}

// addLinks counts a side's nodes in each link, by its communities, and returns their outer ends.
func addLinks(p *query.Partition, side store.Side, links map[[2]uint32]*Link) (outerEnds []uint32) {
	outerEnds = make([]uint32, p.Graph.NumNodes(side))
	var others []uint32
	for node, own := range p.Community[side] {
		others = others[:0]
		for _, neighbor := range p.Graph.Neighbors(side, uint32(node)) {
			if other := p.Community[side.Other()][neighbor]; other != own {
				others = append(others, other)
			}
		}
		outerEnds[node] = uint32(len(others))
		slices.Sort(others)
		for i, other := range others {
			pair := [2]uint32{other, other}
			pair[side] = own
			if links[pair] == nil {
				links[pair] = new(Link)
			}
			if i == 0 || other != others[i-1] {
				links[pair].Nodes[side]++
			}
			if side == store.Left {
				links[pair].Edges++
			}
		}
	}
	return outerEnds
}

func groupsOf(nodes, degreeOf, outerEnds []uint32, binned bool) (list []Group) {
	groups := map[int]Group{}
	for _, node := range nodes {
		degree := degreeOf[node]
		if degree == 0 {
			continue
		}
		key := int(degree)
		if binned {
			key = degrees.Bin(degree)
		}
		g := groups[key]
		groups[key] = Group{g.Nodes + 1, g.Ends + int(degree), g.OuterEnds + int(outerEnds[node])}
	}
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		list = append(list, groups[key])
	}
	return list
}

// check refuses a table that contradicts itself or the degrees.
func (t *Communities) check(classes [2]degrees.Classes) error {
	linked := make([][2]int, len(t.List))
	for i, l := range t.Links {
		for side, c := range l.Communities {
			if c < 0 || c >= len(t.List) || c == l.Communities[1-side] {
				return fmt.Errorf("row %d of the links must give two different communities from 1 to %d", i+1, len(t.List))
			}
			if l.Nodes[side] < 1 || l.Nodes[side] > l.Edges || l.Edges > store.MaxEdges {
				return fmt.Errorf("row %d of the links: %d edges cannot have %d nodes on one side", i+1, l.Edges, l.Nodes[side])
			}
			linked[c][side] += l.Edges
		}
	}
	unused := unusedNodes{byDegree: map[[2]int]int{}}
	for _, row := range slices.Concat(classes[:]...) {
		if row.Degree > 0 {
			unused.byDegree[[2]int{int(row.Side), row.Degree}] = row.Nodes
			bin := &unused.byBin[row.Side][degrees.Bin(uint32(row.Degree))]
			bin.Nodes, bin.Ends = bin.Nodes+row.Nodes, bin.Ends+row.Nodes*row.Degree
		}
	}
	for i, c := range t.List {
		if err := c.check(linked[i], &unused); err != nil {
			return fmt.Errorf("row %d of the communities: %w", i+1, err)
		}
	}
	if unused.byBin != [2][32]Group{} {
		return errors.New("the communities hold fewer nodes or edges than the degrees do")
	}
	return nil
}

// unusedNodes are those that the degrees have, less those that communities have taken.
type unusedNodes struct {
	byBin    [2][32]Group
	byDegree map[[2]int]int // by side and degree; only closed communities take from it
}

func (u *unusedNodes) take(side store.Side, g Group, copies int, exact bool) error {
	bin, class := &u.byBin[side][g.Bin()], [2]int{int(side), g.Ends / g.Nodes}
	if g.Nodes > bin.Nodes/copies || g.Ends > bin.Ends/copies || exact && g.Nodes > u.byDegree[class]/copies {
		return fmt.Errorf("the degrees have too few %v nodes left for %d with %d edges", side, g.Nodes, g.Ends)
	}
	bin.Nodes, bin.Ends = bin.Nodes-copies*g.Nodes, bin.Ends-copies*g.Ends
	if exact {
		u.byDegree[class] -= copies * g.Nodes
	}
	return nil
}

func (c Community) check(linked [2]int, unused *unusedNodes) error {
	if c.Groups[store.Left] == nil && c.Groups[store.Right] == nil {
		return errors.New("it has no nodes")
	}
	closed, nodes := c.Closed(), [2]int{c.Total(store.Left).Nodes, c.Total(store.Right).Nodes}
	if c.Copies < 1 || c.Copies > store.MaxNodes || c.Copies > 1 && !closed {
		return fmt.Errorf("it cannot have %d copies", c.Copies)
	}
	var inner [2]int
	for _, side := range store.Sides() {
		for _, g := range c.Groups[side] {
			if g.Nodes < 1 || g.Ends < g.Nodes || g.Ends > store.MaxEdges || g.OuterEnds < 0 || g.OuterEnds > g.Ends ||
				closed && (g.Ends%g.Nodes != 0 || g.Ends/g.Nodes > nodes[side.Other()]) {
				return fmt.Errorf("%d %v nodes cannot have %d edges with %d of them outside", g.Nodes, side, g.Ends, g.OuterEnds)
			}
			if err := unused.take(side, g, c.Copies, closed); err != nil {
				return err
			}
		}
		total := c.Total(side)
		if total.OuterEnds != linked[side] {
			return fmt.Errorf("%d edges leave its %v nodes, but the links have %d", total.OuterEnds, side, linked[side])
		}
		inner[side] = total.Ends - total.OuterEnds
	}
	if inner[store.Left] != inner[store.Right] {
		return fmt.Errorf("its left nodes have %d edges inside it, but its right nodes %d", inner[store.Left], inner[store.Right])
	}
	return nil
}
