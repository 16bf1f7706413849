package build

import (
	"cmp"
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// Sharing describes the labels that both sides have.
type Sharing struct {
	Labels, Words int // Words are those that are no numbers
	Example       string
	// TwoSided says that with each such pair as one node, the graph still has two sides,
	// and Cyclic that it then has a cycle.
	TwoSided, Cyclic bool
}

// Sharing compares the sides so far. On a graph that has no two sides it stops at the
// first odd cycle, so it seldom looks at many edges.
func (b *Builder) Sharing() (s Sharing) {
	left, right := b.sides[store.Left], b.sides[store.Right]
	// Left nodes keep their numbers, and right nodes follow them or become their twins.
	merged := make([]uint32, right.table.Len())
	for node := range uint32(len(merged)) {
		label := right.table.Label(node)
		twin, found := left.find(label)
		if !found {
			merged[node] = uint32(left.table.Len()) + node
			continue
		}
		merged[node] = twin
		s.Labels++
		if _, isNumber := text.Number(label); !isNumber {
			s.Words++
		}
		s.Example = cmp.Or(s.Example, label)
	}
	if s.Labels == 0 {
		return s
	}
	s.TwoSided, s.Cyclic = HasTwoSides(left.table.Len()+len(merged), func(yield func(store.Edge) bool) {
		for _, batch := range append(slices.Clip(b.batches), b.batch) {
			for _, e := range batch {
				if !yield(store.Edge{Left: e.Left, Right: merged[e.Right]}) {
					return
				}
			}
		}
	})
	return s
}

// HasTwoSides reports whether a graph whose edges' ends are numbered together has no
// odd cycle, and if so whether it has any cycle.
func HasTwoSides(nodes int, edges iter.Seq[store.Edge]) (twoSided, cyclic bool) {
	// Each node has a copy for either side, and an edge joins copies of different sides.
	// There are two sides unless a node's two copies come to be joined.
	sets := make(disjointSets, 2*nodes)
	for e := range edges {
		u, v := 2*e.Left, 2*e.Right
		if sets.root(u) == sets.root(v) {
			return false, true
		}
		cyclic = !sets.join(u, v+1) || cyclic
		sets.join(u+1, v)
	}
	return true, cyclic
}

// disjointSets holds each member's parent plus one, or 0 for a root.
type disjointSets []uint32

func (d disjointSets) root(member uint32) uint32 {
	for d[member] != 0 {
		parent := d[member] - 1
		if d[parent] != 0 {
			d[member] = d[parent]
		}
		member = parent
	}
	return member
}

// join reports whether two members were in different sets.
func (d disjointSets) join(a, b uint32) bool {
	a, b = d.root(a), d.root(b)
	if a != b {
		d[max(a, b)] = min(a, b) + 1
	}
	return a != b
}
