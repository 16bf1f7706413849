// Package disjoint keeps sets of nodes that only ever merge: union-find.
package disjoint

import "github.com/bgq/bgq/internal/large"

// Sets are disjoint sets of nodes. Each node points to a lower one of its set, or to itself.
type Sets []uint32

// NewSets returns a set for each of so many nodes.
func NewSets(nodes int) Sets {
	s := large.Make[uint32](nodes)
	for node := range s {
		s[node] = uint32(node)
	}
	return s
}

// Join unites the sets of two nodes, and reports whether they were apart.
func (s Sets) Join(a, b uint32) bool {
	a, b = s.Lowest(a), s.Lowest(b)
	s[max(a, b)] = min(a, b)
	return a != b
}

// Lowest returns the lowest node in the set of one.
func (s Sets) Lowest(node uint32) uint32 {
	for s[node] != node {
		s[node] = s[s[node]]
		node = s[node]
	}
	return node
}

// Number returns the set of each node, numbered from 0 in the order of their lowest
// nodes, and how many there are. It uses the sets up.
func (s Sets) Number() (set []uint32, count int) {
	for node, lower := range s {
		if int(lower) == node {
			s[node] = uint32(count)
			count++
		} else {
			s[node] = s[lower]
		}
	}
	return s, count
}
