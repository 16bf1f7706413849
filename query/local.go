package query

import (
	"context"
	"fmt"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// A localCounter measures single edges and nodes of a stored graph, reading only
// what lies around them: from saved counts if it has them, else by intersections.
type localCounter struct {
	intersector
	view  *store.View
	cache revisionCache
	saved *savedRows // nil for the bitmap method
}

var errSidesDisagree = fmt.Errorf("its two sides disagree on an edge, so one is %w", store.ErrDamaged)

func newLocalCounter(ctx context.Context, v *store.View, cache revisionCache, saved bool, work *Explanation) *localCounter {
	n := &localCounter{view: v, cache: cache}
	n.intersector = intersector{ctx, n, cache.nodes, work}
	if saved {
		n.saved = newSavedRows(v.Result)
	}
	return n
}

func (n *localCounter) bitmap(of node) (*roaring.Bitmap, error) {
	if cached, ok := n.cache.get(bitmapItem, of); ok {
		n.work.CacheHits++
		return cached.bitmap, nil
	}
	n.work.BitmapsRead++
	bitmap, err := n.view.Bitmap(of.side, of.number)
	if err == nil {
		n.cache.put(bitmapItem, of, cacheItem{bitmap: bitmap})
	}
	return bitmap, err
}

func (n *localCounter) degree(of node) (uint32, error) { return n.view.Degree(of.side, of.number) }

func (n *localCounter) edge(e store.Edge) (uint32, error) {
	if n.saved == nil {
		return n.intersector.edge(e)
	}
	neighbors, err := n.bitmap(node{store.Left, e.Left})
	if err != nil {
		return 0, err
	}
	row, err := n.saved.row(e.Left, int(neighbors.GetCardinality()))
	if err != nil {
		return 0, err
	}
	if !neighbors.Contains(e.Right) {
		return 0, errSidesDisagree
	}
	return row.At(int(neighbors.Rank(e.Right)) - 1), nil
}

func (n *localCounter) edgeCost(e store.Edge) (int, error) {
	if n.saved != nil {
		return fetchCost, nil
	}
	return n.intersector.edgeCost(e)
}

func (n *localCounter) edgesOf(of node) (*incidentEdges, error) {
	if n.saved != nil {
		return n.savedEdgesOf(of)
	}
	if cached, ok := n.cache.get(edgesItem, of); ok {
		n.work.CacheHits++
		return cached.edges, nil
	}
	degree, err := n.degree(of)
	if err == nil {
		err = memory.Reserve(bitmapBytes*int64(degree), 0)
	}
	if err != nil {
		return nil, err
	}
	s, err := n.intersector.edgesOf(of)
	if err == nil {
		n.cache.put(edgesItem, of, cacheItem{edges: s})
	}
	return s, err
}

func (n *localCounter) savedEdgesOf(of node) (*incidentEdges, error) {
	_, s, err := n.uncountedEdgesOf(of)
	if err != nil {
		return nil, err
	}
	if of.side == store.Left {
		row, err := n.saved.row(of.number, len(s.neighbors))
		if err == nil {
			row.Decode(s.butterflies)
		}
		return s, err
	}
	for i := 0; i < len(s.neighbors) && err == nil; i++ {
		s.butterflies[i], err = n.edge(of.edgeTo(s.neighbors[i]))
		if err == nil {
			err = n.ctx.Err()
		}
	}
	return s, err
}

// nodesCost estimates the work for the edges of some nodes, up to a limit.
func (n *localCounter) nodesCost(nodes []node, limit int) (cost int, err error) {
	for _, of := range nodes {
		_, s, err := n.uncountedEdgesOf(of)
		if err != nil {
			return 0, err
		}
		switch {
		case n.saved == nil:
			pairs, twoHops := n.nodeCosts(of, s)
			cost += min(pairs, twoHops)
		case of.side == store.Right:
			cost += 2 * fetchCost * len(s.neighbors)
		}
		cost += fetchCost
		if cost > limit {
			break
		}
	}
	return cost, nil
}

func (n *localCounter) labelsOf(side store.Side, nodes []uint32) ([]string, error) {
	return labelsIn(n.view, side, n.nodes[side], nodes)
}

// labelsIn reads the labels of some of a side's nodes.
func labelsIn(v *store.View, side store.Side, total int, nodes []uint32) (labels []string, err error) {
	// Fetching one label costs about as much as loading a hundred in a row.
	if 100*len(nodes) > total {
		all, err := v.Labels(side)
		if err != nil {
			return nil, err
		}
		return pickLabels(all, nodes), nil
	}
	labels = make([]string, len(nodes))
	for i := 0; i < len(nodes) && err == nil; i++ {
		labels[i], err = v.Label(side, nodes[i])
	}
	return labels, err
}
