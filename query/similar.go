package query

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/store"
)

// A Similarity compares a node with another of its side by their neighbours.
type Similarity struct {
	Label   string // of the other node
	Degree  int    // of the other node
	Shared  int    // neighbours that they have in common
	Jaccard float64
	Cosine  float64
}

// Similar returns the nodes that share a neighbour with the labelled one: the
// most shared first, and of those the most alike. It reads only the bitmaps of
// the node and its neighbours.
func (e *Engine) Similar(ctx context.Context, graph string, side store.Side, label string) ([]Similarity, error) {
	var rows []Similarity
	err := e.catalog.View(ctx, graph, func(v *store.View) error {
		var wanted [2][]string
		wanted[side] = []string{label}
		nodes, _, err := findNodes(v, wanted)
		if err != nil {
			return err
		}
		rows, err = similarTo(ctx, v, nodes[0])
		return err
	})
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(rows, func(a, b Similarity) int { return cmp.Or(b.Shared-a.Shared, a.Degree-b.Degree) })
	return rows, nil
}

func similarTo(ctx context.Context, v *store.View, n node) ([]Similarity, error) {
	own, err := v.Neighbors(n.side, n.number)
	if err != nil {
		return nil, err
	}
	shared := large.Make[uint32](v.Info().Nodes[n.side])
	var found []uint32
	for _, middle := range own {
		others, err := v.Neighbors(n.side.Other(), middle)
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return nil, err
		}
		for _, other := range others {
			shared[other]++
			if shared[other] == 1 && other != n.number {
				found = append(large.Grow(found, 1), other)
			}
		}
	}
	if err := memory.Reserve(rowBytes*int64(len(found)), 0); err != nil {
		return nil, err
	}
	slices.Sort(found)
	labels, err := labelsIn(v, n.side, len(shared), found)
	rows := make([]Similarity, len(found))
	for i := 0; i < len(found) && err == nil; i++ {
		var degree uint32
		degree, err = v.Degree(n.side, found[i])
		both := int(shared[found[i]])
		rows[i] = Similarity{labels[i], int(degree), both,
			jaccard(both, len(own), int(degree)), float64(both) / math.Sqrt(float64(len(own))*float64(degree))}
	}
	return rows, err
}

func jaccard(shared, degree, otherDegree int) float64 {
	return float64(shared) / float64(degree+otherDegree-shared)
}
