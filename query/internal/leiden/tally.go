package leiden

import "github.com/bgq/bgq/internal/large"

// A tally adds up the edges that lead to each group.
type tally struct {
	edges  []uint32 // by group
	groups []uint32 // those with an edge
}

func newTally(groups int) *tally {
	return &tally{large.Make[uint32](groups), make([]uint32, 0, groups+1)}
}

// add counts links under the group of their far end. It writes each group down and keeps
// only a new one, since a branch on that could not be predicted.
func (t *tally) add(links []link, group []uint32) {
	edges, groups, count := t.edges, t.groups[:cap(t.groups)], len(t.groups)
	for _, l := range links {
		g := group[l.to]
		groups[count] = g
		if edges[g] == 0 {
			count++
		}
		edges[g] += l.edges
	}
	t.groups = groups[:count]
}

// drain returns the groups with an edge. Each must be taken before the next add.
func (t *tally) drain() []uint32 {
	groups := t.groups
	t.groups = groups[:0]
	return groups
}

// take returns the edges to a group, and forgets them.
func (t *tally) take(group uint32) uint32 {
	edges := t.edges[group]
	t.edges[group] = 0
	return edges
}
