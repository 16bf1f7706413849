// Package sweep counts the butterflies of every edge of a bipartite graph.
package sweep

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// A Graph gives the neighbours of left node u, ascending, in
// Neighbors[Offsets[u]:Offsets[u+1]], and the degree of each right node.
type Graph struct {
	Offsets, Neighbors []uint32
	RightDegrees       []uint32
}

// Count returns the butterflies of each edge, in the order of g.Neighbors.
// progress may be called from several goroutines.
func Count(ctx context.Context, g Graph, progress func(done, total int64)) ([]uint32, error) {
	r := rankNodes(g)
	nodes := len(r.start) - 1
	partial := make([][]uint32, min(runtime.GOMAXPROCS(0), 4))
	var next atomic.Int64
	var group sync.WaitGroup
	for w := range partial {
		group.Go(func() {
			partial[w] = make([]uint32, len(r.adjacent))
			paths := make([]uint32, nodes)
			for ctx.Err() == nil {
				first := int(next.Add(64)) - 64
				if first >= nodes {
					return
				}
				for s := first; s < min(first+64, nodes); s++ {
					r.sweep(uint32(s), paths, partial[w])
				}
				progress(int64(min(first+64, nodes)), int64(nodes))
			}
		})
	}
	group.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	counts := make([]uint32, len(g.Neighbors))
	for _, slots := range partial {
		for i, count := range slots {
			counts[r.edge[i]] += count
		}
	}
	return counts, nil
}

// ranked holds both sides in one id space, highest degree first.
type ranked struct {
	start          []int
	adjacent, edge []uint32
}

func rankNodes(g Graph) *ranked {
	lefts := len(g.Offsets) - 1
	degrees := make([]uint32, lefts, lefts+len(g.RightDegrees))
	for u := range degrees {
		degrees[u] = g.Offsets[u+1] - g.Offsets[u]
	}
	degrees = append(degrees, g.RightDegrees...)
	order, rank := make([]uint32, len(degrees)), make([]uint32, len(degrees))
	for i := range order {
		order[i] = uint32(i)
	}
	slices.SortFunc(order, func(a, b uint32) int { return cmp.Compare(degrees[b], degrees[a]) })
	slots := 2 * len(g.Neighbors)
	r := &ranked{make([]int, len(order)+1), make([]uint32, slots), make([]uint32, slots)}
	for i, node := range order {
		rank[node], r.start[i+1] = uint32(i), r.start[i]+int(degrees[node])
	}
	loose, next := make([][2]uint32, slots), slices.Clone(r.start)
	for u := range lefts {
		for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
			a, b := rank[u], rank[lefts+int(g.Neighbors[e])]
			loose[next[a]], loose[next[b]] = [2]uint32{b, e}, [2]uint32{a, e}
			next[a]++
			next[b]++
		}
	}
	copy(next, r.start)
	for a := range order {
		for _, to := range loose[r.start[a]:r.start[a+1]] {
			r.adjacent[next[to[0]]], r.edge[next[to[0]]] = uint32(a), to[1]
			next[to[0]]++
		}
	}
	return r
}

// sweep credits the butterflies whose highest-ranked node is opposite s.
func (r *ranked) sweep(s uint32, paths, slots []uint32) {
	mids := r.adjacent[r.start[s]:r.start[s+1]]
	for _, mid := range mids {
		for j, limit := r.start[mid], min(s, mid); r.adjacent[j] < limit; j++ {
			paths[r.adjacent[j]]++
		}
	}
	for i, mid := range mids {
		var sum uint32
		for j, limit := r.start[mid], min(s, mid); r.adjacent[j] < limit; j++ {
			others := paths[r.adjacent[j]] - 1
			slots[j] += others
			sum += others
		}
		slots[r.start[s]+i] += sum
	}
	for _, mid := range mids {
		for j, limit := r.start[mid], min(s, mid); r.adjacent[j] < limit; j++ {
			paths[r.adjacent[j]] = 0
		}
	}
}
