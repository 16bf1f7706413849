// Package leiden divides both sides of a graph into communities of high modularity, as
// Barber defines it for bipartite graphs ("Modularity and community detection in
// bipartite networks", 2007).
//
// The search is that of Traag, Waltman and van Eck ("From Louvain to Leiden", 2019). One
// run of it depends much on its random order, so several short ones run side by side. The
// nodes that all of them keep together are then merged, and that far smaller network is
// solved in the same way, as in Ovelgönne and Geyer-Schulz's core groups (2013).
//
// Each run has a seed of its own and is on one thread, so threads leave no trace.
package leiden

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/bgq/bgq/internal/disjoint"
	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/query/internal/components"
	"github.com/bgq/bgq/store"
)

// Communities returns the community of each left node and then of each right node,
// numbered from 1 by falling number of nodes. Each is connected. A resolution above 1
// gives smaller communities than plain modularity does, and one below gives larger ones.
func Communities(ctx context.Context, g *store.Graph, resolution float64, seed uint64) ([]uint32, error) {
	const nanosecondsPerEdge = 1500
	if err := estimate.Announce(ctx, "finding communities", nanosecondsPerEdge*float64(g.NumEdges())); err != nil {
		return nil, err
	}
	n, part := mergeTwins(ctx, g, resolution)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := newSolver(ctx, n, seed)
	community := s.solve(n)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	lift(part, community)
	// Cutting a community where it is not connected never lowers the modularity.
	return components.Of(ctx, g, part)
}

const (
	// runIterations bring a run near enough to its end to tell what belongs together.
	runIterations = 2
	// leastProgress is the modularity that an iteration must add for another to follow.
	leastProgress = 1e-4
)

// An effort is how many runs a network gets, and at most how many iterations the best partition then.
type effort struct{ runs, finalIterations int }

// effortFor gives a small network many runs, since a single one often misses its optimum,
// and a huge one only what its time and memory allow.
func effortFor(n *network) effort {
	switch size := n.size() + len(n.links); {
	case size > 64<<20:
		return effort{1, 0}
	case size > 8<<20:
		return effort{2, 2}
	default:
		return effort{min(max(6, (1<<17)/(size+1)), 64), 4}
	}
}

// A solver holds what lasts from a network to the smaller ones made from it.
type solver struct {
	ctx      context.Context
	seeds    *rand.Rand
	searches []*search // by worker
	// Progress counts the iterations on the first network, which take most of the time.
	firstSize  int
	iterations atomic.Int64
}

func newSolver(ctx context.Context, n *network, seed uint64) *solver {
	s := &solver{ctx: ctx, seeds: rand.New(rand.NewPCG(seed, 0)), firstSize: n.size()}
	observer, e := store.ObserverFrom(ctx), effortFor(n)
	stopped := func() bool {
		observer.Progress("finding communities", s.iterations.Load(), int64(e.runs*runIterations+e.finalIterations))
		return ctx.Err() != nil
	}
	// A further worker must find room for what all will take as they go.
	const linkBytes, nodeBytes = 16, 128
	for workers := range min(runtime.GOMAXPROCS(0), e.runs) {
		if workers > 0 && !memory.Fits(int64(2*linkBytes*len(n.links)+(workers+1)*nodeBytes*n.size())) {
			break
		}
		s.searches = append(s.searches, newSearch(n, stopped))
	}
	return s
}

// solve returns the best partition that it finds, or nothing of use once the context has ended.
func (s *solver) solve(n *network) []uint32 {
	runs, qualities := s.run(n)
	if s.ctx.Err() != nil {
		return nil
	}
	quality := slices.Max(qualities)
	best := runs[slices.Index(qualities, quality)]
	if merged := s.solveMerged(n, runs); merged != nil {
		if q := n.quality(merged); q > quality {
			best, quality = merged, q
		}
	}
	random := rand.New(rand.NewPCG(s.seeds.Uint64(), 0))
	for i := 0; i < effortFor(n).finalIterations && s.ctx.Err() == nil; i++ {
		s.iterate(0, n, best, random)
		before := quality
		quality = n.quality(best)
		if quality-before < float64(leastProgress*n.edges) {
			break
		}
	}
	return best
}

// run returns the partitions of independent runs, and their qualities.
func (s *solver) run(n *network) (runs [][]uint32, qualities []float64) {
	runs = make([][]uint32, effortFor(n).runs)
	qualities = make([]float64, len(runs))
	seed := s.seeds.Uint64()
	parallel.OnWorkers(s.ctx, len(s.searches), len(runs), func(worker, i int) {
		random := rand.New(rand.NewPCG(seed, uint64(i)))
		runs[i] = identity(n.size())
		// Runs can all make one mistake in what they unite. Some seek smaller communities,
		// so that the merged network can still undo it.
		sought := *n
		if i%3 == 2 {
			sought.penalty *= 3
		}
		for range runIterations {
			s.iterate(worker, &sought, runs[i], random)
		}
		qualities[i] = n.quality(runs[i])
	})
	return runs, qualities
}

func (s *solver) iterate(worker int, n *network, community []uint32, random *rand.Rand) {
	s.searches[worker].iterate(n, community, random, 0)
	if n.size() == s.firstSize {
		s.iterations.Add(1)
	}
}

// solveMerged returns the best partition that keeps together what all the runs do, or
// nil if they agree on too little for that to be a smaller task.
func (s *solver) solveMerged(n *network, runs [][]uint32) []uint32 {
	if len(runs) == 1 {
		return nil
	}
	sets := disjoint.NewSets(n.size())
	for node := range uint32(n.size()) {
		for _, l := range n.linksOf(node) {
			if l.to < node && !slices.ContainsFunc(runs, func(run []uint32) bool { return run[node] != run[l.to] }) {
				sets.Join(node, l.to)
			}
		}
	}
	group, groups := sets.Number()
	merged := s.searches[0].aggregate(n, group, groups, nil)
	if 4*len(merged.links) >= 3*len(n.links) {
		return nil
	}
	community := s.solve(merged)
	if s.ctx.Err() != nil {
		return nil
	}
	lift(group, community)
	return group
}

// lift replaces the group of each node by that group's community.
func lift(group, community []uint32) {
	for node, g := range group {
		group[node] = community[g]
	}
}
