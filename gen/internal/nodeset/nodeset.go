// Package nodeset lists the nodes of a generated graph, and compares lists of labels.
package nodeset

import (
	"math/bits"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/store"
)

// A Set lists the nodes of each side with their target degrees.
type Set struct {
	Labels  [2]*store.Labels
	Degrees [2][]uint32
}

// Numbered returns nodes that are labelled from "1" in ascending order of degree.
func Numbered(classes [2]degrees.Classes, sideNames [2]string) *Set {
	s := new(Set)
	for _, side := range store.Sides() {
		s.Labels[side] = store.NumberedLabels(sideNames[side], classes[side].Nodes())
		s.Degrees[side] = classes[side].Expand()
	}
	return s
}

// IsNumbered reports whether these are the nodes that Numbered gives for their degrees.
func (s *Set) IsNumbered() bool {
	for side, labels := range s.Labels {
		if !slices.IsSorted(s.Degrees[side]) || !StartsWith(labels, store.NumberedLabels("", labels.Len())) {
			return false
		}
	}
	return true
}

// LabelsFrom lists the labels from that of one node on.
func LabelsFrom(labels *store.Labels, first int) []string {
	list := make([]string, labels.Len()-first)
	for i := range list {
		list[i] = labels.Label(uint32(first + i))
	}
	return list
}

// Digest returns a number that tells the first n labels, in their order, from
// any others.
func Digest(labels *store.Labels, n int) (digest uint64) {
	for node := range uint32(n) {
		digest = ExtendDigest(digest, labels.Label(node))
	}
	return digest
}

// ExtendDigest returns the digest of one more label.
func ExtendDigest(digest uint64, label string) uint64 {
	return bits.RotateLeft64(digest, 29)*0x9e3779b97f4a7c15 + xxhash.Sum64String(label)
}

// StartsWith reports whether some labels begin with others, far more quickly than
// looking each of those up.
func StartsWith(labels, first *store.Labels) bool {
	if first.Len() > labels.Len() {
		return false
	}
	for node := range uint32(first.Len()) {
		if first.Label(node) != labels.Label(node) {
			return false
		}
	}
	return true
}

// NumbersIn returns, for each of some nodes, its number among others or degrees.Gone.
func NumbersIn(others, some *store.Labels) []uint32 {
	numbers, inPlace := make([]uint32, some.Len()), StartsWith(others, some)
	for node := range uint32(len(numbers)) {
		number, found := node, inPlace
		if !inPlace {
			number, found = others.Find(some.Label(node))
		}
		if !found {
			number = degrees.Gone
		}
		numbers[node] = number
	}
	return numbers
}
