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

func drawPlanted(ctx context.Context, r *drawRequest) ([][]store.Edge, Data, error) {
	return plant(ctx, r, r.degreesByRank())
}

// plant also takes nodes that the profile lacks, with degree 0.
func plant(ctx context.Context, r *drawRequest, byRank [2][]uint32) ([][]store.Edge, Data, error) {
	goal := fitTarget(r.profile, byRank)
	var err error
	goal.Blocks, err = planted.Lay(ctx, r.profile.Communities, goal.Degrees, plantedOptions(r.seed, r.recipe))
	if err != nil {
		return nil, nil, err
	}
	result, err := fit.Draw(ctx, goal, fitOptions(r.seed, r.recipe))
	if err != nil {
		return nil, nil, err
	}
	reportPlanted(ctx, r.profile, r.recipe, result, goal.Blocks.Of)
	blocks := new(blockData)
	for side, order := range r.order {
		blocks[side] = degrees.Renumbered(goal.Blocks.Of[side], order)
	}
	return r.toNodes(result.Edges), blocks, nil
}

// A change that moves more than this share of the edge ends leaves too little worth keeping.
const largestFollowed = 0.25

func followPlanted(ctx context.Context, r *followRequest) (edgeset.Change, Data, error) {
	blocks, err := blocksOfPlanted(r.data, [2]int{len(r.to.Degrees[store.Left]), len(r.to.Degrees[store.Right])})
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	table, options := r.to.Profile.Communities, plantedOptions(r.round, r.recipe)
	if float64(degrees.Moved(r.from.Degrees, r.to.Degrees)) <= largestFollowed*2*float64(r.from.Profile.Edges()) {
		goal, current := fitTarget(r.to.Profile, r.to.Degrees), edgeset.All(r.graph)
		change := planted.Change{Edges: current, Blocks: blocks, From: r.from.Degrees, To: r.to.Degrees}
		goal.Blocks = change.Follow(table, options)
		result, err := fit.Repair(ctx, current, goal, fitOptions(r.round, r.recipe))
		if err != nil {
			return edgeset.Change{}, nil, err
		}
		if change.StillFits(table, result.Edges, options) {
			reportPlanted(ctx, r.to.Profile, r.recipe, result, blocks)
			return edgeset.Between(r.graph, result.Edges), (*blockData)(&blocks), nil
		}
	}
	message.Noticef(ctx, "the old blocks no longer fit the source, so they are planted afresh")
	request, byRank := &drawRequest{recipe: r.recipe, seed: r.round, profile: r.to.Profile}, [2][]uint32{}
	for side, byNode := range r.to.Degrees {
		request.order[side], byRank[side] = degrees.Group(byNode).Items, slices.Sorted(slices.Values(byNode))
	}
	edges, data, err := plant(ctx, request, byRank)
	if err != nil {
		return edgeset.Change{}, nil, err
	}
	return edgeset.Between(r.graph, edges[0]), data, nil
}

func plantedOptions(seed rng.Seed, r store.Recipe) planted.Options {
	o := planted.Options{Seed: uint64(seed), Scale: r.Scale}
	if r.HasMixing {
		o.Mixing = &r.Mixing
	}
	return o
}

// reportPlanted is reportFit with a warning if the mixing was missed.
func reportPlanted(ctx context.Context, p *profile.Profile, recipe store.Recipe, result fit.Result, blocks [2][]uint32) {
	reportFit(ctx, p, recipe, result)
	var outer float64
	for _, e := range result.Edges {
		if blocks[store.Left][e.Left] != blocks[store.Right][e.Right] {
			outer++
		}
	}
	if mixing := outer / float64(len(result.Edges)); recipe.HasMixing && math.Abs(mixing-recipe.Mixing) > 0.02 {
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
