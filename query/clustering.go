package query

import (
	"context"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/query/internal/pairs"
	"github.com/bgq/bgq/store"
)

var clusteringResults = realsBySide("clustering", clustering)

// clustering is each node's mean Jaccard index with the nodes that it shares a neighbour
// with (Latapy, Magnien and Del Vecchio, 2008).
func clustering(ctx context.Context, g *store.Graph, side store.Side) ([]float64, error) {
	s, err := pairs.Of(ctx, g, side)
	if err != nil {
		return nil, err
	}
	if err := estimate.Announce(ctx, "clustering", wedgeCost*s.Wedges); err != nil {
		return nil, err
	}
	ofClass := make([]float64, len(s.Classes))
	err = s.Each(ctx, "clustering", func(w *pairs.Walker) func(pairs.Task) {
		return func(task pairs.Task) {
			for u := task.From; u < task.To; u++ {
				var sum, nodes float64
				for _, v := range w.Walk(u, 0) {
					others := float64(s.Others(u, v))
					sum += others * jaccard(int(w.Shared[v]), int(s.Classes[u].Degree), int(s.Classes[v].Degree))
					nodes += others
				}
				ofClass[u] = sum / max(1, nodes)
			}
		}
	})
	values := make([]float64, len(s.ClassOf))
	for node, class := range s.ClassOf {
		values[node] = ofClass[class]
	}
	return values, err
}
