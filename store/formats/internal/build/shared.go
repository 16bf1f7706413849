package build

import (
	"cmp"
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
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
	twins := twinsOf(right, left)
	for node, twin := range twins {
		if twin == 0 {
			continue
		}
		label := right.table.Label(uint32(node))
		s.Labels++
		s.Example = cmp.Or(s.Example, label)
		if right.hasWords() && !isNumber(label) {
			s.Words++
		}
	}
	if s.Labels == 0 {
		return s
	}
	s.TwoSided, s.Cyclic = HasTwoSides(left.count()+right.count(), func(yield func(store.Edge) bool) {
		for _, batch := range append(slices.Clip(b.batches), b.batch) {
			for _, e := range batch {
				// Left nodes keep their numbers, and right nodes follow them or become their twins.
				merged := cmp.Or(twins[e.Right], uint32(left.count())+e.Right+1) - 1
				if !yield(store.Edge{Left: e.Left, Right: merged}) {
					return
				}
			}
		}
	})
	return s
}

func isNumber(label string) bool {
	_, ok := text.Number(label)
	return ok
}

// twinsOf returns, for each node of a side, that of the other with its label plus one, or 0.
// It looks up the labels of whichever side has fewer.
func twinsOf(side, other *nodeIndex) []uint32 {
	twins := large.Make[uint32](side.count())
	if side.count() <= other.count() {
		eachTwin(side, other, func(node, twin uint32) { twins[node] = twin + 1 })
	} else {
		eachTwin(other, side, func(twin, node uint32) { twins[node] = twin + 1 })
	}
	return twins
}

func eachTwin(side, other *nodeIndex, visit func(node, twin uint32)) {
	var room [labels.Group]string
	var found [labels.Group]uint32
	for from := 0; from < side.count(); from += labels.Group {
		group := room[:min(labels.Group, side.count()-from)]
		for i := range group {
			group[i] = side.table.Label(uint32(from + i))
		}
		other.findGroup(group, &found)
		for i, twin := range found[:len(group)] {
			if twin != 0 {
				visit(uint32(from+i), twin-1)
			}
		}
	}
}

// HasTwoSides reports whether a graph whose edges' ends are numbered together has no
// odd cycle, and if so whether it has any cycle.
func HasTwoSides(nodes int, edges iter.Seq[store.Edge]) (twoSided, cyclic bool) {
	// Each node has a copy for either side, and an edge joins copies of different sides.
	// There are two sides unless a node's two copies come to be joined.
	sets := disjointSets(large.Make[uint32](2 * nodes))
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
