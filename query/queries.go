package query

import (
	"context"
	"fmt"
	"slices"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// Summary returns the measures of a whole graph and of each of its degrees, and
// the revision that they are of. With counts saved it reads none of the graph.
func (e *Engine) Summary(ctx context.Context, graph string, options ...Option) (s *Summary, info store.Info, err error) {
	info, err = e.run(ctx, graph, options, queryRoutes{fromSums: func(t *summarySums) { s = t.summary() }})
	return s, info, err
}

// Counts loads the measures of all the edges and nodes of a graph into memory.
func (e *Engine) Counts(ctx context.Context, graph string, options ...Option) (counts *Counts, info store.Info, err error) {
	info, err = e.run(ctx, graph, options, queryRoutes{fromCounts: func(c *Counts) error {
		counts = c
		return nil
	}})
	return counts, info, err
}

// pointRoutes returns the routes of a query that any countSource can answer.
func pointRoutes(locate func(*store.View) error, cost func(*localCounter, int) (int, error), answer func(countSource) error) queryRoutes {
	return queryRoutes{locate: locate, localCost: cost,
		local:      func(n *localCounter) error { return answer(n) },
		fromCounts: func(c *Counts) error { return answer(c) },
	}
}

// Edge returns the measures of the edge between a left and a right label, or a
// store.ErrNotFound.
func (e *Engine) Edge(ctx context.Context, graph, left, right string, options ...Option) (Edge, error) {
	var at store.Edge
	var result Edge
	locate := func(v *store.View) error {
		var degrees [2]uint32
		nodes, labels, err := findNodes(v, [2][]string{{left}, {right}})
		for i := 0; i < len(nodes) && err == nil; i++ {
			degrees[i], err = v.Degree(nodes[i].side, nodes[i].number)
		}
		if err != nil {
			return err
		}
		at = nodes[store.Left].edgeTo(nodes[store.Right].number)
		result = Edge{Left: labels[store.Left], Right: labels[store.Right], LeftDegree: int(degrees[store.Left]), RightDegree: int(degrees[store.Right])}
		return checkJoined(v, at, labels)
	}
	cost := func(n *localCounter, _ int) (int, error) { return n.edgeCost(at) }
	_, err := e.run(ctx, graph, options, pointRoutes(locate, cost, func(m countSource) error {
		butterflies, err := m.edge(at)
		result.Butterflies = uint64(butterflies)
		return err
	}))
	if err != nil {
		return Edge{}, err
	}
	return result, nil
}

// checkJoined returns a store.ErrNotFound unless there is an edge, whose ends have the labels.
func checkJoined(v *store.View, e store.Edge, labels []string) error {
	neighbors, err := v.Bitmap(store.Left, e.Left)
	if err == nil && !neighbors.Contains(e.Right) {
		return fmt.Errorf("edge %w: %q and %q are both nodes of %q, but there is no edge between them",
			store.ErrNotFound, labels[store.Left], labels[store.Right], v.Info().Name)
	}
	return err
}

// eachNode visits the edges of each labelled node. After damage it starts again
// with i at 0.
func (e *Engine) eachNode(ctx context.Context, graph string, wanted [2][]string, options []Option,
	visit func(m countSource, i int, n node, label string, s *incidentEdges) error) error {
	var nodes []node
	var labels []string
	locate := func(v *store.View) (err error) {
		nodes, labels, err = findNodes(v, wanted)
		return err
	}
	cost := func(n *localCounter, limit int) (int, error) { return n.nodesCost(nodes, limit) }
	_, err := e.run(ctx, graph, options, pointRoutes(locate, cost, func(m countSource) error {
		for i, n := range nodes {
			s, err := m.edgesOf(n)
			if err == nil {
				err = visit(m, i, n, labels[i], s)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}))
	return err
}

// EdgesOf returns the measures of the edges of one node.
func (e *Engine) EdgesOf(ctx context.Context, graph string, side store.Side, label string, options ...Option) ([]Edge, error) {
	var wanted [2][]string
	var edges []Edge
	wanted[side] = []string{label}
	err := e.eachNode(ctx, graph, wanted, options, func(m countSource, _ int, _ node, label string, s *incidentEdges) error {
		if err := memory.Reserve(rowBytes*int64(len(s.neighbors)), 0); err != nil {
			return err
		}
		others, err := m.labelsOf(side.Other(), s.neighbors)
		edges = make([]Edge, len(others))
		for i, other := range others {
			labels, degrees := [2]string{label, other}, [2]int{len(others), int(s.degrees[i])}
			edges[i] = Edge{labels[side], labels[side.Other()], degrees[side], degrees[side.Other()], uint64(s.butterflies[i])}
		}
		return err
	})
	return edges, err
}

// Nodes returns the measures of the nodes with the given left and right labels,
// in that order.
func (e *Engine) Nodes(ctx context.Context, graph string, left, right []string, options ...Option) ([]Node, error) {
	nodes := make([]Node, len(left)+len(right))
	err := e.eachNode(ctx, graph, [2][]string{left, right}, options, func(_ countSource, i int, n node, label string, s *incidentEdges) error {
		nodes[i] = s.sum().node(n.side, label)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return nodes, nil
}

// Degree returns the measures of the nodes that have one degree, in a row for each
// of the given sides that has any.
func (e *Engine) Degree(ctx context.Context, graph string, degree int, of []store.Side, options ...Option) ([]Degree, error) {
	var rows []Degree
	var nodes []node
	report := func(t *summarySums) {
		rows = slices.DeleteFunc(t.summary().Degrees, func(d Degree) bool { return d.Degree != degree || !slices.Contains(of, d.Side) })
	}
	// The nodes are only looked for if the saved counts do not answer.
	locate := func(n *localCounter) error {
		nodes = []node{}
		for _, side := range slices.Compact(slices.Sorted(slices.Values(of))) {
			degrees, err := n.view.Degrees(side)
			if err != nil {
				return err
			}
			for number, d := range degrees {
				if int(d) == degree {
					nodes = append(nodes, node{side, uint32(number)})
				}
			}
		}
		return nil
	}
	_, err := e.run(ctx, graph, options, queryRoutes{
		fromSums: report,
		localCost: func(n *localCounter, limit int) (int, error) {
			if err := locate(n); err != nil {
				return 0, err
			}
			return n.nodesCost(nodes, limit)
		},
		local: func(n *localCounter) error {
			if nodes == nil {
				if err := locate(n); err != nil {
					return err
				}
			}
			t := newSummarySums()
			for _, of := range nodes {
				s, err := n.edgesOf(of)
				if err != nil {
					return err
				}
				sum := t.degree(of.side, uint32(degree))
				sum.nodes++
				sum.metamorphosis.add(s.sum().metamorphosis)
			}
			report(t)
			return nil
		},
	})
	return rows, err
}

// findNodes returns the nodes with the given labels, by side, and their labels as stored.
func findNodes(v *store.View, wanted [2][]string) (nodes []node, labels []string, err error) {
	for _, side := range store.Sides() {
		for _, label := range wanted[side] {
			number, ok, err := v.Find(side, label)
			if err == nil && !ok {
				err = noNode(v, side, label)
			}
			if err == nil {
				label, err = v.Label(side, number)
			}
			if err != nil {
				return nil, nil, err
			}
			nodes, labels = append(nodes, node{side, number}), append(labels, label)
		}
	}
	return nodes, labels, nil
}

func noNode(v *store.View, side store.Side, label string) error {
	kind := side.String() + " node"
	if _, opposite, err := v.Find(side.Other(), label); err == nil && opposite {
		return fmt.Errorf("%w; a %v node has that label", store.NotFound(kind, label, slices.Values([]string(nil))), side.Other())
	}
	all, err := v.Labels(side)
	if err != nil {
		return err
	}
	return store.NotFound(kind, label, func(yield func(string) bool) {
		for number := range uint32(all.Len()) {
			if !yield(all.Label(number)) {
				return
			}
		}
	})
}
