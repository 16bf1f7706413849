package network

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A component is a connected part of the graph.
type component struct {
	nodes []*Node // by falling degree
	edges []edge
	pairs []pair
}

type edge struct{ a, b *Node }

func (e edge) endsAt(n *Node) bool { return e.a == n || e.b == n }

// A pair is two nodes, with the number of edges on a shortest path between them.
type pair struct {
	a, b *Node
	hops int
}

// findComponents returns the components by falling size, and then by community.
func findComponents(nodes []Node) (components []component) {
	hops := make([][]int, len(nodes))
	for i := range nodes {
		hops[i] = hopsFrom(nodes, i)
	}
	for first := range nodes {
		var members []int
		for node, distance := range hops[first] {
			if distance != unreachable {
				members = append(members, node)
			}
		}
		if members[0] == first {
			components = append(components, newComponent(nodes, members, hops))
		}
	}
	slices.SortStableFunc(components, func(a, b component) int {
		return cmp.Or(cmp.Compare(len(b.nodes), len(a.nodes)), cmp.Compare(a.nodes[0].Community, b.nodes[0].Community))
	})
	return components
}

func newComponent(nodes []Node, members []int, hops [][]int) (c component) {
	for k, i := range members {
		c.nodes = append(c.nodes, &nodes[i])
		for _, j := range members[:k] {
			c.pairs = append(c.pairs, pair{&nodes[i], &nodes[j], hops[i][j]})
			if hops[i][j] == 1 {
				c.edges = append(c.edges, edge{&nodes[i], &nodes[j]})
			}
		}
	}
	slices.SortStableFunc(c.nodes, func(a, b *Node) int { return cmp.Compare(len(b.Neighbors), len(a.Neighbors)) })
	return c
}

const unreachable = -1

// hopsFrom returns the length of the shortest path to each node.
func hopsFrom(nodes []Node, start int) []int {
	hops := slices.Repeat([]int{unreachable}, len(nodes))
	hops[start] = 0
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range nodes[queue[0]].Neighbors {
			if hops[next] == unreachable {
				hops[next] = hops[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return hops
}

// bounds returns the smallest box around a box of each node.
func (c component) bounds(boxOf func(*Node) r2.Box) r2.Box {
	all := boxOf(c.nodes[0])
	for _, n := range c.nodes {
		all = all.Union(boxOf(n))
	}
	return all
}

func (c component) move(by r2.Vec) {
	for _, n := range c.nodes {
		n.At = r2.Add(n.At, by)
		n.Label = n.Label.Add(by)
	}
}
