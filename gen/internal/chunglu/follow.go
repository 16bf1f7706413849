package chunglu

import (
	"cmp"
	"context"
	"math"

	"golang.org/x/sync/errgroup"

	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/store"
)

// Intensities give the intensity λ of every pair of nodes: how often Draw is
// expected to draw it. The pair is an edge with probability about 1 - e^-λ.
type Intensities struct {
	weights [2][]uint32
	scale   float64
}

// NewIntensities returns the intensities of so many draws with the given weights, by node.
func NewIntensities(weights [2][]uint32, draws int) Intensities {
	f := Intensities{weights: weights}
	var sums [2]uint64
	for side := range weights {
		for _, weight := range weights[side] {
			sums[side] += uint64(weight)
		}
	}
	if draws > 0 && min(sums[store.Left], sums[store.Right]) > 0 {
		f.scale = float64(draws) / float64(sums[store.Left]) / float64(sums[store.Right])
	}
	return f
}

func (f Intensities) intensity(e store.Edge) float64 {
	return float64(f.weights[store.Left][e.Left]) * float64(f.weights[store.Right][e.Right]) * f.scale
}

// Chance returns the probability that a pair is drawn at least once.
func (f Intensities) Chance(e store.Edge) float64 { return -math.Expm1(-f.intensity(e)) }

// Follow returns the least change that turns a draw at some intensities into a draw
// at others over the same nodes, some of which g may still lack. Its cost is
// a few passes over the nodes, and the neighbourhoods that it changes.
func Follow(ctx context.Context, seed rng.Seed, g edgeset.Graph, from, to Intensities) (edgeset.Change, error) {
	var add []store.Edge
	var group errgroup.Group
	group.Go(func() (err error) {
		add, err = edgesToAdd(ctx, seed.Sub(1), from, to)
		return err
	})
	remove, err := edgesToRemove(ctx, seed.Sub(0).Stream(), g, from, to)
	err = cmp.Or(err, group.Wait())
	return edgeset.Change{Remove: remove, Add: add}, err
}

// edgesToAdd draws the intensity that is missing. That is no product of weights,
// but a sum of three bounds it: one for a rise on each side, and one for a rise
// of the scale. Pairs are drawn from those and accepted by their share.
func edgesToAdd(ctx context.Context, seed rng.Seed, from, to Intensities) ([]store.Edge, error) {
	rise := func(side store.Side, node uint32) uint32 {
		return to.weights[side][node] - min(from.weights[side][node], to.weights[side][node])
	}
	var rises, risen [2][]uint32
	for side, weights := range to.weights {
		for node, weight := range weights {
			old := from.weights[side][node]
			if weight > old {
				rises[side] = append(rises[side], weight-old)
				risen[side] = append(risen[side], uint32(node))
			}
		}
	}
	all, err := newSamplers(ctx, to.weights, [2][]uint32{})
	if err != nil {
		return nil, err
	}
	scaleRise := max(0, to.scale-from.scale)
	terms := []struct {
		samplers [2]*sampler
		scale    float64
	}{
		{[2]*sampler{newSampler(rises[store.Left], risen[store.Left]), all[store.Right]}, to.scale},
		{[2]*sampler{all[store.Left], newSampler(rises[store.Right], risen[store.Right])}, to.scale},
		{all, scaleRise},
	}
	var add []store.Edge
	random := seed.Stream()
	for i, term := range terms {
		mass := float64(term.samplers[store.Left].total) * float64(term.samplers[store.Right].total) * term.scale
		pairs, err := drawPairs(ctx, seed.Sub(uint64(i)), term.samplers, int(mass+random.Float()), Whole)
		if err != nil {
			return nil, err
		}
		for _, e := range pairs {
			left, right := float64(to.weights[store.Left][e.Left]), float64(to.weights[store.Right][e.Right])
			bound := to.scale*(float64(rise(store.Left, e.Left))*right+left*float64(rise(store.Right, e.Right))) + scaleRise*left*right
			if random.Float()*bound < to.intensity(e)-from.intensity(e) {
				add = append(add, e)
			}
		}
	}
	return add, nil
}
