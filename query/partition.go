package query

import (
	"context"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/store"
)

// A Partition is a graph with the community of each node.
type Partition struct {
	Graph *store.Graph
	Info  store.Info
	// Community is the column of that name, by side and node.
	Community  [2][]uint32
	Modularity float64 // NaN without edges
}

// Partition loads a graph with its communities, which it finds and saves if need be.
func (e *Engine) Partition(ctx context.Context, graph string, options ...Option) (*Partition, error) {
	t, err := e.table(ctx, graph, inputs{graph: true, results: []*result{communityResult, modularityResult}}, options, nil)
	if err != nil {
		return nil, err
	}
	return t.partition(), nil
}

// PartitionOf is Engine.Partition for a graph in memory, of whose Info it knows only the size.
func PartitionOf(ctx context.Context, g *store.Graph, options ...Option) (*Partition, error) {
	state, err := newQueryState(options)
	if err != nil {
		return nil, err
	}
	t := tableOf(g, state.communities)
	if err := t.compute(ctx, modularityResult, keepUnsaved); err != nil {
		return nil, err
	}
	return t.partition(), nil
}

func (t *table) partition() *Partition {
	community, lefts := communityResult.numbersIn(t), t.info.Nodes[store.Left]
	return &Partition{t.graph, t.info, [2][]uint32{community[:lefts:lefts], community[lefts:]}, modularityResult.realOfGraph(GraphRow{table: t})}
}

// A Community describes the nodes of one community.
type Community struct {
	Number int
	// Stats are of the subgraph that its nodes span.
	Stats
	OuterEdges int // with one end in it
	// Top holds, by side, the labels of the three nodes with most edges inside it.
	Top [2][]string
}

const topNodes = 3

// Communities describes each community, in the order of their numbers. It counts the
// butterflies of the edges inside them.
func (p *Partition) Communities(ctx context.Context) ([]Community, error) {
	inside := p.inside()
	if err := inside.sweep(ctx); err != nil {
		return nil, err
	}
	all := make([]Community, slices.Max(slices.Concat(p.Community[store.Left], p.Community[store.Right], []uint32{0})))
	for left, sum := range inside.nodeSums(store.Left) {
		c := &all[p.Community[store.Left][left]-1]
		c.LeftNodes++
		c.Edges += int(sum.edges)
		c.Caterpillars += sum.caterpillars
		c.Butterflies += sum.butterflies
	}
	for _, number := range p.Community[store.Right] {
		all[number-1].RightNodes++
	}
	for i := range all {
		all[i].Number = i + 1
		all[i].Butterflies /= 4
	}
	for _, side := range store.Sides() {
		for node, degree := range p.Graph.Degrees(side) {
			all[p.Community[side][node]-1].OuterEdges += int(degree - inside.degrees[side][node])
		}
		for i, nodes := range highestOfEach(p.Community[side], len(all), inside.degrees[side]) {
			all[i].Top[side] = pickLabels(p.Graph.Labels(side), nodes)
		}
	}
	return all, ctx.Err()
}

// inside returns the uncounted graph of the edges inside communities.
func (p *Partition) inside() *Counts {
	c := &Counts{offsets: []uint32{0}, neighbors: large.Spillable[uint32](p.Graph.NumEdges())[:0]}
	for _, side := range store.Sides() {
		c.degrees[side] = make([]uint32, p.Graph.NumNodes(side))
	}
	for left, community := range p.Community[store.Left] {
		for _, right := range p.Graph.Neighbors(store.Left, uint32(left)) {
			if p.Community[store.Right][right] == community {
				c.neighbors = append(c.neighbors, right)
				c.degrees[store.Left][left]++
				c.degrees[store.Right][right]++
			}
		}
		c.offsets = append(c.offsets, uint32(len(c.neighbors)))
	}
	return c
}

// highestOfEach returns the few nodes of highest degree in each community. Ties go to the earlier node.
func highestOfEach(community []uint32, communities int, degrees []uint32) [][]uint32 {
	top := make([][]uint32, communities)
	for node, number := range community {
		nodes := top[number-1]
		at := len(nodes)
		for at > 0 && degrees[nodes[at-1]] < degrees[node] {
			at--
		}
		if at < topNodes {
			top[number-1] = slices.Insert(nodes[:min(len(nodes), topNodes-1)], at, uint32(node))
		}
	}
	return top
}
