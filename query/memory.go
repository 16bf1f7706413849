package query

import (
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// The costs are upper figures for the peak, on graphs with few nodes for their edges and with many.
var (
	// countCosts are those of the butterflies by each method, with the graph's edges.
	countCosts = map[Method]memory.Cost{
		Saved:  {Node: 8, Spillable: 12},
		Sweep:  {Node: 48, Spillable: 24},
		Bitmap: {Node: 240, Edge: 72},
	}
	// labelCost is that of short labels, and of the sums by node.
	labelCost = memory.Cost{Node: 24}
	// resultCost is that of most results, with the graph, which they read at random.
	resultCost = memory.Cost{Node: 96, Edge: 16}
	// subgraphCost is that of a graph and of a subgraph that keeps all of it.
	subgraphCost = memory.Cost{Node: 128, Edge: 8, Spillable: 24}
)

// The costs of a query on one node.
const (
	rowBytes    = 192 // for a row of the answer, with its label
	bitmapBytes = 320 // for a neighbour's bitmap
)

func reserve(cost memory.Cost, info store.Info) error {
	return cost.Reserve(int64(info.Nodes[store.Left]+info.Nodes[store.Right]), int64(info.Edges))
}

// reserveFor prepares for the most expensive of the results that a table has yet to compute.
func (t *table) reserveFor(wanted []*result) error {
	nodes, edges := int64(t.info.Nodes[store.Left]+t.info.Nodes[store.Right]), int64(t.info.Edges)
	var most, kept int64
	for _, r := range wanted {
		kept += 4 * int64(r.length(t.info))
		for ; r != nil && !t.has(r); r = r.from {
			most = max(most, resultCost.Plus(r.extraCost).Bytes(nodes, edges))
		}
	}
	if most == 0 {
		return nil
	}
	return memory.Reserve(most+kept, 0)
}
