package distances

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/store"
)

const (
	// exactNodes is the size up to which a graph's mean is exact.
	exactNodes = 20_000
	// A sample grows by so many searches, until four standard errors are within 1%.
	searchesPerRound = 16
	wantedError      = 0.01 / 4
	// exactComponent is the size up to which a sample would save little.
	exactComponent = 2 * searchesPerRound * width
	// usualLength stands in for the length of paths, in an estimate.
	usualLength = 8
)

const meanPhase = "measuring distances"

// Mean returns the mean length of a shortest path between two connected nodes, given the
// component of each node. The standard error is NaN unless the mean is sampled.
func Mean(ctx context.Context, source *store.Graph, componentOf []uint32) (mean, standardError float64, err error) {
	g := newGraph(source)
	var exact []uint32
	var sampled []component
	var pairs, cost float64
	for _, c := range g.components(componentOf) {
		pairs += float64(len(c.nodes)) * float64(len(c.nodes)-1)
		if len(componentOf) <= exactNodes || len(c.nodes) <= exactComponent {
			exact = append(exact, c.nodes...)
			cost += c.cost(1+len(c.nodes)/width, usualLength)
		} else {
			sampled = append(sampled, c)
			cost += c.cost(searchesPerRound, usualLength)
		}
	}
	if err := estimate.Announce(ctx, "mean_distance", cost); err != nil {
		return 0, 0, err
	}
	var sum float64
	for _, part := range g.sums(ctx, slices.Collect(slices.Chunk(exact, width))) {
		sum += part
	}
	if len(sampled) == 0 {
		return sum / pairs, math.NaN(), ctx.Err()
	}
	var variance float64
	depths := make([]uint32, len(componentOf))
	for _, c := range sampled {
		part, partError := g.sampleSum(ctx, c, depths)
		sum += part
		variance += partError * partError
	}
	return sum / pairs, math.Sqrt(variance) / pairs, ctx.Err()
}

// sums returns the sum of the distances from each batch of sources.
func (g *graph) sums(ctx context.Context, batches [][]uint32) []float64 {
	sums := make([]float64, len(batches))
	var done atomic.Int64
	_ = g.each(ctx, len(batches), func(s *search, i int) {
		sum, _ := s.from(ctx, batches[i], nil)
		sums[i] = float64(sum)
		store.ObserverFrom(ctx).Progress(meanPhase, done.Add(1), int64(len(batches)))
	})
	return sums
}

// sampleSum estimates the sum of the distances between a component's ordered pairs.
//
// A node's mean distance is about its depth below the hub plus a constant. The depths are
// summed exactly and only the rest is sampled, so a thin tail that no sample hits still counts.
func (g *graph) sampleSum(ctx context.Context, c component, depths []uint32) (sum, standardError float64) {
	n := float64(len(c.nodes))
	meanDepth := func(nodes []uint32) (sum float64) {
		for _, node := range nodes {
			sum += float64(depths[node])
		}
		return sum / float64(len(nodes))
	}
	depth := meanDepth(g.distancesFrom(ctx, c.hub, depths))
	random := rand.New(rand.NewPCG(1, 1))
	var means []float64
	for {
		batches := make([][]uint32, searchesPerRound)
		for i := range searchesPerRound * width {
			batches[i/width] = append(batches[i/width], c.nodes[random.IntN(len(c.nodes))])
		}
		for i, sum := range g.sums(ctx, batches) {
			means = append(means, sum/width/(n-1)-meanDepth(batches[i])+depth)
		}
		mean, standardError := meanAndError(means)
		if standardError <= wantedError*mean || ctx.Err() != nil {
			return mean * n * (n - 1), standardError * n * (n - 1)
		}
	}
}

func meanAndError(values []float64) (mean, standardError float64) {
	n := float64(len(values))
	for _, value := range values {
		mean += value / n
	}
	var squares float64
	for _, value := range values {
		squares += (value - mean) * (value - mean)
	}
	return mean, math.Sqrt(squares / (n - 1) / n)
}
