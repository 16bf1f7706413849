package model

import (
	"context"
	"math"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/gen/internal/planted"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/packed"
	"github.com/bgq/bgq/store"
)

// A planting is a graph with its blocks.
type planting struct {
	fit.Result
	blocks blockData
}

func drawPlanted(ctx context.Context, r *drawRequest) ([][]store.Edge, Data, error) {
	p, err := plant(ctx, r, r.degreesByRank())
	if err != nil {
		return nil, nil, err
	}
	p.report(ctx, r.profile, r.recipe)
	return [][]store.Edge{p.Edges}, &p.blocks, nil
}

// plant also takes nodes that the profile lacks, with degree 0.
func plant(ctx context.Context, r *drawRequest, byRank [2][]uint32) (p *planting, err error) {
	p, goal := new(planting), fitTarget(r.profile, byRank)
	goal.Blocks, err = planted.NewBlocks(ctx, r.profile.Communities, byRank, plantedOptions(r.seed, r.recipe))
	if err != nil {
		return nil, err
	}
	p.Result, err = fit.Draw(ctx, goal, fitOptions(r.seed, r.recipe))
	r.toNodes(p.Edges)
	for side, order := range r.order {
		p.blocks[side] = degrees.Renumbered(goal.Blocks.Of[side], order)
	}
	return p, err
}

// followPlanted plants afresh if the old blocks no longer fit, or give far worse curves than new ones.
func followPlanted(ctx context.Context, r *followRequest) (edgeset.Change, Data, error) {
	p, err := repairPlanted(ctx, r)
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	if p == nil || p.CurveError > 2*r.recipe.Tolerance {
		request, byRank := &drawRequest{recipe: r.recipe, seed: r.round, profile: r.to.Profile}, [2][]uint32{}
		for side, byNode := range r.to.Degrees {
			request.order[side], byRank[side] = degrees.Group(byNode).Items, slices.Sorted(slices.Values(byNode))
		}
		fresh, err := plant(ctx, request, byRank)
		if err != nil {
			return edgeset.Change{}, nil, err
		}
		if p == nil || fresh.CurveError < p.CurveError/2 {
			message.Noticef(ctx, "the old blocks no longer fit the source, so they are planted afresh")
			p = fresh
		}
	}
	p.report(ctx, r.to.Profile, r.recipe)
	return edgeset.Between(r.graph, p.Edges), &p.blocks, nil
}

// repairPlanted returns nil if the old blocks are not worth keeping.
func repairPlanted(ctx context.Context, r *followRequest) (*planting, error) {
	blocks, err := blocksOfPlanted(r.data, [2]int{len(r.to.Degrees[store.Left]), len(r.to.Degrees[store.Right])})
	if ends := 2 * r.from.Profile.Edges(); err != nil || degrees.Moved(r.from.Degrees, r.to.Degrees) > ends/4 {
		return nil, err
	}
	options := plantedOptions(r.round, r.recipe)
	want := planted.StructureOf(r.to.Profile.Communities, options)
	goal, current := fitTarget(r.to.Profile, r.to.Degrees), edgeset.All(r.graph)
	goal.Blocks = planted.Change{Edges: current, Blocks: blocks, From: r.from.Degrees, To: r.to.Degrees}.Follow(want, options)
	result, err := fit.Repair(ctx, current, goal, fitOptions(r.round, r.recipe))
	if err != nil || !planted.StillFits(want, goal, result.Edges, options) {
		return nil, err
	}
	return &planting{result, goal.Blocks.Of}, nil
}

func plantedOptions(seed rng.Seed, r store.Recipe) planted.Options {
	o := planted.Options{Seed: uint64(seed), Scale: r.Scale}
	if r.HasMixing {
		o.Mixing = &r.Mixing
	}
	return o
}

// report is reportFit with a warning if the mixing was missed.
func (p *planting) report(ctx context.Context, source *profile.Profile, recipe store.Recipe) {
	reportFit(ctx, source, recipe, p.Result)
	if !recipe.HasMixing {
		return
	}
	var outer float64
	for _, e := range p.Edges {
		if p.blocks[store.Left][e.Left] != p.blocks[store.Right][e.Right] {
			outer++
		}
	}
	if mixing := outer / float64(len(p.Edges)); math.Abs(mixing-recipe.Mixing) > 0.02 {
		message.Warnf(ctx, "with these degrees and blocks the mixing got no nearer to %v than %.3f", recipe.Mixing, mixing)
	}
}

// blockData is the block of each node, by side.
type blockData [2][]uint32

func (b *blockData) Renumber(numbers [2][]uint32) {
	for side := range b {
		b[side] = degrees.Renumbered(b[side], numbers[side])
	}
}

func (b *blockData) AppendTo(state []byte) []byte {
	w := packed.Writer(state)
	for _, blocks := range b {
		w.Uint(uint64(len(blocks)))
		w.Uints(blocks)
	}
	return w
}

// blocksOfPlanted gives no block to the nodes that have come since the data was written.
func blocksOfPlanted(data []byte, nodes [2]int) (blocks [2][]uint32, err error) {
	r := packed.NewReader(data)
	for side := range blocks {
		count := r.Count()
		r.Check(count <= nodes[side])
		blocks[side] = make([]uint32, nodes[side])
		r.Uints(blocks[side][:min(count, nodes[side])])
	}
	if r.Close() != nil {
		return blocks, ErrState
	}
	return blocks, nil
}
