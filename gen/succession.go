package gen

import (
	"slices"
	"strconv"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/store"
)

// A succession relates one side of a generated graph to the nodes that it
// should have. It numbers the graph's nodes first and the newcomers after them.
type succession struct {
	newcomers []string
	degrees   []uint32 // the new targets; 0 for a node that leaves
	// Only if a node leaves, or the side is renamed: the side as it should be,
	// and each node's number there or degrees.Gone.
	labels  *store.Labels
	numbers []uint32
}

// succeedByLabel matches the nodes of a graph with those of its source.
func succeedByLabel(have, want *store.Labels, targets []uint32) succession {
	var s succession
	numbers, matched := numbersIn(want, have), make([]bool, want.Len())
	for _, number := range numbers {
		if number != degrees.Gone {
			matched[number] = true
		}
	}
	for number, found := range matched {
		if !found {
			numbers, s.newcomers = append(numbers, uint32(number)), append(s.newcomers, want.Label(uint32(number)))
		}
	}
	s.degrees = make([]uint32, len(numbers))
	for node, number := range numbers {
		if number != degrees.Gone {
			s.degrees[node] = targets[number]
		}
	}
	if len(numbers) > want.Len() || have.Name() != want.Name() {
		s.labels, s.numbers = want, numbers
	}
	return s
}

// succeedByDegree gives the nodes of a graph the degrees of a profile, changing
// as few as it can. Newcomers are labelled with numbers that are not in use.
func succeedByDegree(have *store.Labels, current []uint32, classes degrees.Classes, sideName string) (succession, error) {
	s := succession{degrees: degrees.Retarget(current, classes)}
	if len(s.degrees) > have.Len() {
		s.newcomers = unusedNumbers(have, len(s.degrees)-have.Len())
	}
	if !slices.Contains(s.degrees, degrees.Gone) && sideName == have.Name() {
		return s, nil
	}
	var staying []string
	s.numbers = make([]uint32, len(s.degrees))
	for node, label := range append(labelsFrom(have, 0), s.newcomers...) {
		if s.degrees[node] == degrees.Gone {
			s.degrees[node], s.numbers[node] = 0, degrees.Gone
		} else {
			s.numbers[node], staying = uint32(len(staying)), append(staying, label)
		}
	}
	var err error
	s.labels, err = store.NewLabels(sideName, staying)
	return s, err
}

func labelsFrom(labels *store.Labels, first int) []string {
	list := make([]string, labels.Len()-first)
	for i := range list {
		list[i] = labels.Label(uint32(first + i))
	}
	return list
}

// unusedNumbers returns the n numbers after the highest that is a label.
func unusedNumbers(labels *store.Labels, n int) []string {
	var last uint64
	for node := range uint32(labels.Len()) {
		if label := labels.Label(node); label[0] <= '9' && label[0] >= '1' {
			if number, err := strconv.ParseUint(label, 10, 62); err == nil {
				last = max(last, number)
			}
		}
	}
	numbers := make([]string, n)
	for i := range numbers {
		numbers[i] = strconv.FormatUint(last+1+uint64(i), 10)
	}
	return numbers
}

// A lineup is the succession of both sides.
type lineup [2]succession

// patchable reports whether a store.Patch can bring the nodes about.
func (l *lineup) patchable() bool { return l[store.Left].labels == nil && l[store.Right].labels == nil }

func (l *lineup) degrees() [2][]uint32 {
	return [2][]uint32{l[store.Left].degrees, l[store.Right].degrees}
}

// settle returns a graph after a patch and without the nodes that leave, which
// then have no edges, and the new numbers and targets of the nodes.
func (l *lineup) settle(before *store.Graph, patch store.Patch) (g *store.Graph, numbers, targets [2][]uint32, err error) {
	patched, err := before.Apply(patch)
	if err != nil {
		return nil, numbers, targets, err
	}
	var labels [2]*store.Labels
	for _, side := range store.Sides() {
		s := l[side]
		if labels[side], numbers[side] = s.labels, s.numbers; s.labels == nil {
			labels[side], numbers[side] = patched.Labels(side), make([]uint32, len(s.degrees))
			for node := range numbers[side] {
				numbers[side][node] = uint32(node)
			}
		}
		targets[side] = degrees.Renumbered(s.degrees, numbers[side])
	}
	edges := make([]store.Edge, 0, patched.NumEdges())
	for e := range patched.Edges() {
		edges = append(edges, store.Edge{Left: numbers[store.Left][e.Left], Right: numbers[store.Right][e.Right]})
	}
	g, err = store.NewGraph(labels[store.Left], labels[store.Right], edges)
	return g, numbers, targets, err
}
