// Package sweep counts the butterflies of every edge of a bipartite graph.
package sweep

import "context"

// A Graph gives the neighbours of left node u, ascending, in
// Neighbors[Offsets[u]:Offsets[u+1]], and the degree of each right node.
type Graph struct {
	Offsets, Neighbors []uint32
	RightDegrees       []uint32
}

// Count returns the butterflies of each edge, in the order of g.Neighbors.
// progress may be called from several goroutines.
func Count(ctx context.Context, g Graph, progress func(done, total int64)) ([]uint32, error) {
	lefts := len(g.Offsets) - 1
	row := func(u int) []uint32 { return g.Neighbors[g.Offsets[u]:g.Offsets[u+1]] }
	columns := make([][]uint32, len(g.RightDegrees))
	for u := range lefts {
		for _, v := range row(u) {
			columns[v] = append(columns[v], uint32(u))
		}
	}
	counts, shared := make([]uint32, len(g.Neighbors)), make([]uint32, lefts)
	for u := range lefts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, v := range row(u) {
			for _, w := range columns[v] {
				shared[w]++
			}
		}
		shared[u] = 1
		for i, v := range row(u) {
			for _, w := range columns[v] {
				counts[int(g.Offsets[u])+i] += shared[w] - 1
			}
		}
		for _, v := range row(u) {
			for _, w := range columns[v] {
				shared[w] = 0
			}
		}
		progress(int64(u+1), int64(lefts))
	}
	return counts, nil
}
