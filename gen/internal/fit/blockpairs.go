// With blocks, a build draws each block pair as a graph of its own, by the same kind of plan
// and the same shares as a whole graph.

package fit

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A pairGraph is the graph of one BlockPair.
type pairGraph struct {
	*graph
	nodes   [2][]uint32 // their numbers in the whole
	leftOut [2][]uint32 // the ends, by those numbers, that no graph of the pair has room for
	plan    *plan       // nil if it is too small to need one
	random  *rand.Rand
}

const leastPlannedEdges = 64

// newPairBuilder returns the builder of a graph with blocks.
func (f *fitter) newPairBuilder(ctx context.Context, cells []query.Cell, minorSide store.Side) (builder, error) {
	pairs, seed := make([]*pairGraph, len(f.blocks.Pairs)), f.random.Uint64()
	err := parallel.Each(ctx, len(pairs), func(i int) { pairs[i] = f.newPairGraph(f.blocks.Pairs[i], rand.New(rand.NewPCG(seed, uint64(i)))) })
	if err != nil {
		return nil, err
	}
	cells = plannedCells(cells, pairs)
	err = eachPair(ctx, pairs, func(p *pairGraph) (err error) {
		if p.size() >= leastPlannedEdges {
			p.plan, err = newPlan(ctx, p.graph, cells, minorSide, p.random)
		}
		return err
	})
	return func(ctx context.Context, kept *cellTable) error {
		if err := eachPair(ctx, pairs, func(p *pairGraph) error { return p.build(ctx, kept) }); err != nil {
			return err
		}
		return f.assemble(ctx, pairs)
	}, err
}

func eachPair(ctx context.Context, pairs []*pairGraph, do func(*pairGraph) error) error {
	errs := make([]error, len(pairs))
	err := parallel.Each(ctx, len(pairs), func(i int) { errs[i] = do(pairs[i]) })
	return cmp.Or(err, cmp.Or(errs...))
}

// newPairGraph gives the nodes as many of their edges as any graph can.
func (f *fitter) newPairGraph(wanted BlockPair, random *rand.Rand) *pairGraph {
	possible := [2][]uint32{make([]uint32, len(wanted.Nodes[store.Left])), make([]uint32, len(wanted.Nodes[store.Right]))}
	for _, e := range realize(wanted.Degrees) {
		possible[store.Left][e.Left]++
		possible[store.Right][e.Right]++
	}
	p := &pairGraph{graph: newGraph(possible), nodes: wanted.Nodes, random: random}
	for _, s := range store.Sides() {
		whole := make([]uint32, len(p.nodes[s]))
		for i, node := range p.nodes[s] {
			whole[i] = min(possible[s][i], 1) * f.degrees[s][node]
			for range wanted.Degrees[s][i] - possible[s][i] {
				p.leftOut[s] = append(p.leftOut[s], node)
			}
		}
		p.bins[s] = byBin(whole) // the cells are of whole degrees
	}
	return p
}

// plannedCells takes from each cell the edges of the pairs without a plan. Otherwise each plan
// would make its share of the single edges and stars that belong to the small components.
func plannedCells(cells []query.Cell, pairs []*pairGraph) []query.Cell {
	var unplanned cellTable // by left bin and right bin
	for _, p := range pairs {
		if p.size() >= leastPlannedEdges || p.size() == 0 {
			continue
		}
		ends := p.endsByBin()
		for left := range p.bins[store.Left] {
			for right := range p.bins[store.Right] {
				unplanned[left][right] += ends[store.Left][left] * ends[store.Right][right] / float64(p.size())
			}
		}
	}
	cells = slices.Clone(cells)
	for i, cell := range cells {
		left, right := degrees.Bin(uint32(cell.LeftDegree)), degrees.Bin(uint32(cell.RightDegree))
		cells[i].Edges = max(cell.Edges/16, cell.Edges-int(unplanned[left][right]))
	}
	return cells
}

func (p *pairGraph) build(ctx context.Context, kept *cellTable) error {
	if p.plan != nil {
		return p.plan.build(ctx, p.graph, kept, p.random)
	}
	p.clear()
	return p.complete(ctx, p.random)
}

// assemble makes the whole graph from the pairs.
func (f *fitter) assemble(ctx context.Context, pairs []*pairGraph) error {
	f.clear()
	for _, p := range pairs {
		for u, left := range p.nodes[store.Left] {
			for _, v := range p.neighbors(store.Left, uint32(u)) {
				f.join(store.Left, left, p.nodes[store.Right][v])
			}
		}
		f.work, p.work = f.work+p.work, 0
	}
	for _, p := range pairs {
		if err := f.joinKeepingPairs(ctx, [2][]uint32{slices.Clone(p.leftOut[store.Left]), slices.Clone(p.leftOut[store.Right])}); err != nil {
			return err
		}
	}
	return f.completeByRegion(ctx)
}
