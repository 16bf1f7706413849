package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/bgq/bgq/store"
)

// errOverBudget means that patching the counts would pass its budget.
var errOverBudget = errors.New("patching would cost too much")

// A countPatcher brings saved counts up to date. It makes the patch's changes one edge
// at a time on top of the stored graph, and lists the butterflies that each opens
// or closes.
type countPatcher struct {
	ctx   context.Context
	graph storedGraph
	nodes [2]int // before the patch
	// before holds the neighbours read so far, and after those of the patch's nodes
	// as they now stand.
	before, after map[node][]uint32
	// gained holds the change in each edge's butterflies, modulo 2^32.
	gained map[store.Edge]uint32

	readCost, budget int
	// err is the first failure. Once it is set, reads return nothing.
	err error
}

// patchCounts returns the pages of results that a patch changes. Reading a node's
// neighbours is charged at readCost, and all work against the budget.
func patchCounts(ctx context.Context, g storedGraph, nodes [2]int, patch store.Patch, readCost, budget int) (map[int][]byte, error) {
	p := &countPatcher{ctx: ctx, graph: g, nodes: nodes, readCost: readCost, budget: budget,
		before: map[node][]uint32{}, after: map[node][]uint32{}, gained: map[store.Edge]uint32{}}
	if p.leastCost(patch) > budget {
		return nil, cmp.Or(p.err, errOverBudget)
	}
	for i := 0; i < len(patch.Remove) && p.err == nil; i++ {
		p.addButterflies(patch.Remove[i], ^uint32(0))
		p.setEdge(patch.Remove[i], false)
	}
	for i := 0; i < len(patch.Add) && p.err == nil; i++ {
		p.setEdge(patch.Add[i], true)
		p.addButterflies(patch.Add[i], 1)
	}
	saved := newSavedRows(g.Result)
	t, err := saved.summarySums()
	err = cmp.Or(p.err, err)
	if err != nil {
		return nil, err
	}
	for _, side := range store.Sides() {
		t.degree(side, 0).nodes += uint64(len(patch.NewNodes[side]))
	}
	rows := p.updateSums(t, saved)
	if p.err != nil {
		return nil, p.err
	}
	pages, err := changedPages(saved, rows, nodes[store.Left], nodes[store.Left]+len(patch.NewNodes[store.Left]))
	if err != nil {
		return nil, err
	}
	pages[0] = t.encode()
	return pages, nil
}

// leastCost is the work that the degrees of the patch's nodes alone imply. It
// stops adding once past the budget.
func (p *countPatcher) leastCost(patch store.Patch) (cost int) {
	cost = (len(patch.Remove) + len(patch.Add)) * (4*p.readCost + 20*stepCost)
	seen := map[node]bool{}
	for _, edges := range [][]store.Edge{patch.Remove, patch.Add} {
		for i := 0; i < len(edges) && cost <= p.budget; i++ {
			for _, end := range ends(edges[i]) {
				if !seen[end] {
					seen[end] = true
					cost += int(p.oldDegree(end)) * 6 * stepCost
				}
			}
		}
	}
	return cost
}

func (p *countPatcher) spend(cost int) {
	p.budget -= cost
	if p.budget < 0 {
		p.err = cmp.Or(p.err, errOverBudget)
	}
}

func (p *countPatcher) isOld(n node) bool { return int(n.number) < p.nodes[n.side] }

func (p *countPatcher) oldNeighbors(n node) []uint32 {
	neighbors, ok := p.before[n]
	if !ok && p.isOld(n) && p.err == nil {
		p.err = p.ctx.Err()
		if p.err == nil {
			neighbors, p.err = p.graph.Neighbors(n.side, n.number)
		}
		p.before[n] = neighbors
		p.spend(p.readCost + len(neighbors))
	}
	return neighbors
}

func (p *countPatcher) neighbors(n node) []uint32 {
	if neighbors, ok := p.after[n]; ok {
		return neighbors
	}
	return p.oldNeighbors(n)
}

func (p *countPatcher) oldDegree(n node) (degree uint32) {
	if p.isOld(n) && p.err == nil {
		degree, p.err = p.graph.Degree(n.side, n.number)
	}
	return degree
}

// setEdge adds or removes an edge.
func (p *countPatcher) setEdge(e store.Edge, present bool) {
	both := ends(e)
	for side, end := range both {
		neighbors, ok := p.after[end]
		if !ok {
			neighbors = slices.Clone(p.oldNeighbors(end))
		}
		other := both[1-side].number
		at, found := slices.BinarySearch(neighbors, other)
		switch {
		case found == present:
			p.err = cmp.Or(p.err, fmt.Errorf("the patch does not fit the edge %v", e))
		case present:
			p.after[end] = slices.Insert(neighbors, at, other)
		default:
			p.after[end] = slices.Delete(neighbors, at, at+1)
		}
		p.spend(len(neighbors) / 8)
	}
}

// addButterflies adds sign to all four edges of each butterfly through an edge.
func (p *countPatcher) addButterflies(e store.Edge, sign uint32) {
	near, far := ends(e)[store.Left], ends(e)[store.Right]
	if len(p.neighbors(near)) > len(p.neighbors(far)) {
		near, far = far, near
	}
	farNeighbors, total := p.neighbors(far), uint32(0)
	for _, number := range p.neighbors(near) {
		if number == far.number || p.err != nil {
			continue
		}
		beside, closed := near.opposite(number), uint32(0)
		short, long := p.neighbors(beside), farNeighbors
		if len(short) > len(long) {
			short, long = long, short
		}
		for _, opposite := range short {
			at, found := slices.BinarySearch(long, opposite)
			long = long[at:]
			if found && opposite != near.number {
				p.gained[beside.edgeTo(opposite)] += sign
				p.gained[far.edgeTo(opposite)] += sign
				closed++
			}
		}
		if closed > 0 {
			p.gained[near.edgeTo(number)] += sign * closed
		}
		total += closed
		p.spend(stepCost * (1 + len(short)/2 + 2*int(closed)))
	}
	p.gained[e] += sign * total
}

// updateSums moves each affected edge from its old terms in the sums to its new
// ones, and returns the new rows of the left nodes whose rows change.
func (p *countPatcher) updateSums(t *summarySums, saved *savedRows) map[uint32][]uint32 {
	affected := slices.Collect(maps.Keys(p.gained))
	for n, neighbors := range p.after {
		// A new degree changes the caterpillars of all the node's edges.
		if old := p.oldDegree(n); int(old) != len(neighbors) {
			t.degree(n.side, old).nodes--
			t.degree(n.side, uint32(len(neighbors))).nodes++
			for _, other := range neighbors {
				affected = append(affected, n.edgeTo(other))
			}
		}
	}
	p.spend(8 * stepCost * len(affected))
	if p.err != nil {
		return nil
	}
	slices.SortFunc(affected, store.Edge.Compare)
	rows := map[uint32][]uint32{}
	for _, e := range slices.Compact(affected) {
		left := ends(e)[store.Left]
		var old savedRow
		if before := p.oldNeighbors(left); len(before) > 0 && p.err == nil {
			old, p.err = saved.row(e.Left, len(before))
		}
		var was, is [2]uint32
		for side, end := range ends(e) {
			was[side] = p.oldDegree(end)
			is[side] = was[side]
			if neighbors, ok := p.after[end]; ok {
				is[side] = uint32(len(neighbors))
			}
		}
		if p.err != nil {
			return nil
		}
		var butterflies uint32
		if at, found := slices.BinarySearch(p.before[left], e.Right); found {
			butterflies = old.At(at)
			t.change(was, butterflies, (*edgeSum).subtract)
		}
		gain, credited := p.gained[e]
		if _, found := slices.BinarySearch(p.neighbors(left), e.Right); found {
			t.change(is, butterflies+gain, (*edgeSum).add)
		}
		if _, done := rows[e.Left]; credited && !done {
			rows[e.Left] = p.newRow(left, old)
		}
	}
	return rows
}

func (p *countPatcher) newRow(left node, old savedRow) []uint32 {
	before, after := p.before[left], p.neighbors(left)
	counts, at := make([]uint32, len(after)), 0
	for i, right := range after {
		for at < len(before) && before[at] < right {
			at++
		}
		counts[i] = p.gained[left.edgeTo(right)]
		if at < len(before) && before[at] == right {
			counts[i] += old.At(at)
		}
	}
	p.spend(stepCost * len(after))
	return counts
}

// changedPages returns the pages that hold changed rows or new left nodes.
func changedPages(saved *savedRows, changed map[uint32][]uint32, oldLefts, lefts int) (map[int][]byte, error) {
	pages := map[int][]byte{}
	for left := range changed {
		pages[pageOf(left)] = nil
	}
	for left := oldLefts; left < lefts; left++ {
		pages[pageOf(uint32(left))] = nil
	}
	for number := range pages {
		first := (number - 1) * rowsPerPage
		var old []savedRow
		if first < oldLefts {
			var err error
			old, err = saved.rows(number)
			if err != nil || len(old) != min(rowsPerPage, oldLefts-first) {
				return nil, cmp.Or(err, errBadResults)
			}
		}
		var page []byte
		for i := range min(rowsPerPage, lefts-first) {
			if counts, ok := changed[uint32(first+i)]; ok || i >= len(old) {
				page = appendRow(page, counts)
			} else {
				page = old[i].appendTo(page)
			}
		}
		pages[number] = page
	}
	return pages, nil
}
