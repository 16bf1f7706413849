package regen

import (
	"slices"
	"strconv"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/store"
)

// nodeLists holds the nodes that a graph has and those that it should have.
type nodeLists struct {
	// old lacks the labels of a side where the source begins with them. It is nil
	// if a fresh draw takes nothing from the graph.
	old *nodeset.Set
	// source is nil where only the classes say what degrees the nodes should have.
	source    *nodeset.Set
	classes   [2]degrees.Classes
	sideNames [2]string
}

// A nodeMapping relates one side of a graph to the nodes that it should have. It
// numbers the graph's nodes first and the added ones after them.
type nodeMapping struct {
	added   []string
	degrees []uint32 // the new targets; 0 for a node that leaves
	// labels is the side as it should be, or nil if adding nodes makes it so.
	labels *store.Labels
	// numbers gives each node's place in labels, or degrees.Gone. It is nil if
	// the nodes are numbered as labels has them already.
	numbers []uint32
}

// match maps each side's nodes: by label where the source has nodes, and otherwise
// by degree. For a fresh draw both mappings have their labels.
func match(nodes nodeLists, afresh bool) (mapping [2]nodeMapping, err error) {
	old, source := nodes.old, nodes.source
	if afresh && source == nil && (old == nil || old.IsNumbered()) {
		source = nodeset.Numbered(nodes.classes, nodes.sideNames)
	}
	for _, side := range store.Sides() {
		switch {
		case source == nil:
			mapping[side], err = matchByDegree(old.Labels[side], old.Degrees[side], nodes.classes[side], nodes.sideNames[side], afresh)
		case afresh:
			mapping[side] = nodeMapping{degrees: source.Degrees[side], labels: source.Labels[side]}
		case old.Labels[side] == nil:
			mapping[side] = nodeMapping{added: nodeset.LabelsFrom(source.Labels[side], len(old.Degrees[side])), degrees: source.Degrees[side]}
		default:
			mapping[side] = matchByLabel(old.Labels[side], source.Labels[side], source.Degrees[side])
		}
		if err != nil {
			break
		}
	}
	return mapping, err
}

func matchByLabel(have, want *store.Labels, targets []uint32) nodeMapping {
	var m nodeMapping
	numbers, matched := nodeset.NumbersIn(want, have), make([]bool, want.Len())
	for _, number := range numbers {
		if number != degrees.Gone {
			matched[number] = true
		}
	}
	for number, found := range matched {
		if !found {
			numbers = append(numbers, uint32(number))
			m.added = append(m.added, want.Label(uint32(number)))
		}
	}
	m.degrees = make([]uint32, len(numbers))
	for node, number := range numbers {
		if number != degrees.Gone {
			m.degrees[node] = targets[number]
		}
	}
	if len(numbers) > want.Len() || have.Name() != want.Name() {
		m.labels, m.numbers = want, numbers
	}
	return m
}

// matchByDegree gives nodes the degrees of some classes, changing as few as it can.
// Added nodes are labelled with numbers that are not in use.
func matchByDegree(have *store.Labels, current []uint32, classes degrees.Classes, sideName string, afresh bool) (m nodeMapping, err error) {
	m.degrees = degrees.Retarget(current, classes)
	if len(m.degrees) > have.Len() {
		m.added = unusedNumbers(have, len(m.degrees)-have.Len())
	}
	if !afresh && !slices.Contains(m.degrees, degrees.Gone) && sideName == have.Name() {
		return m, nil
	}
	var staying []string
	m.numbers = make([]uint32, len(m.degrees))
	for node, label := range append(nodeset.LabelsFrom(have, 0), m.added...) {
		if m.degrees[node] == degrees.Gone {
			m.degrees[node] = 0
			m.numbers[node] = degrees.Gone
		} else {
			m.numbers[node] = uint32(len(staying))
			staying = append(staying, label)
		}
	}
	m.labels, err = store.NewLabels(sideName, staying)
	return m, err
}

// unusedNumbers returns the n numbers after the highest that is a label.
func unusedNumbers(labels *store.Labels, n int) []string {
	var last uint64
	for node := range uint32(labels.Len()) {
		label := labels.Label(node)
		if label[0] < '1' || label[0] > '9' {
			continue
		}
		if number, err := strconv.ParseUint(label, 10, 62); err == nil {
			last = max(last, number)
		}
	}
	numbers := make([]string, n)
	for i := range numbers {
		numbers[i] = strconv.FormatUint(last+1+uint64(i), 10)
	}
	return numbers
}

// onlyAdds reports whether a store.Patch can bring a mapping about.
func onlyAdds(mapping [2]nodeMapping) bool {
	return mapping[store.Left].labels == nil && mapping[store.Right].labels == nil
}

// finalNodes returns the nodes that a mapping with labels ends in.
func finalNodes(mapping [2]nodeMapping) *nodeset.Set {
	nodes := new(nodeset.Set)
	for side, m := range mapping {
		nodes.Labels[side], nodes.Degrees[side] = m.labels, m.degrees
		if m.numbers != nil {
			nodes.Degrees[side] = degrees.Renumbered(m.degrees, m.numbers)
		}
	}
	return nodes
}
