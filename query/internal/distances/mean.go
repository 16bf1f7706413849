package distances

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/store"
)

const (
	// exactNodes is the size up to which a graph's mean is exact.
	exactNodes = 20_000
	// A sample starts with so many searches, and grows until four standard errors are within 1%.
	firstSearches = 16
	wantedError   = 0.01 / 4
	// exactComponent is the size up to which a sample would save little.
	exactComponent = 2 * firstSearches * width
	// usualLength stands in for the length of paths, in an estimate.
	usualLength = 8
)

const meanPhase = "measuring distances"

// Mean returns the mean length of a shortest path between two connected nodes, given the
// component of each node. The standard error is 0 if the mean is exact.
func Mean(ctx context.Context, source *store.Graph, componentOf []uint32) (mean, standardError float64, err error) {
	g := newGraph(source)
	return g.mean(ctx, g.components(componentOf))
}

// firstNoticeOnly is an observer that drops every notice after the first.
type firstNoticeOnly struct {
	store.Observer
	once sync.Once
}

func (o *firstNoticeOnly) Notice(text string) { o.once.Do(func() { o.Observer.Notice(text) }) }

func (g *graph) mean(ctx context.Context, components []component) (mean, standardError float64, err error) {
	// Each round of a sample is announced, so that a limit can decline it, but one notice is enough.
	ctx = store.WithObserver(ctx, &firstNoticeOnly{Observer: store.ObserverFrom(ctx)})
	nodes := g.NumNodes(store.Left) + g.NumNodes(store.Right)
	var exact []uint32
	var sampled []component
	var pairs, cost float64
	for _, c := range components {
		pairs += float64(len(c.nodes)) * float64(len(c.nodes)-1)
		if nodes <= exactNodes || len(c.nodes) <= exactComponent {
			exact = append(exact, c.nodes...)
			cost += c.cost(1+len(c.nodes)/width, usualLength)
		} else {
			sampled = append(sampled, c)
			cost += c.cost(firstSearches, usualLength)
		}
	}
	if err := estimate.Announce(ctx, "mean_distance", cost); err != nil {
		return 0, 0, err
	}
	sum := g.exactSum(ctx, exact)
	var variance float64
	depths := make([]uint32, nodes)
	for _, c := range sampled {
		part, partError, err := g.sampleSum(ctx, c, depths)
		if err != nil {
			return 0, 0, err
		}
		sum += part
		variance += partError * partError
	}
	return sum / pairs, math.Sqrt(variance) / pairs, ctx.Err()
}

func (g *graph) exactSum(ctx context.Context, sources []uint32) (sum float64) {
	for _, part := range g.sums(ctx, slices.Collect(slices.Chunk(sources, width))) {
		sum += part
	}
	return sum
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
func (g *graph) sampleSum(ctx context.Context, c component, depths []uint32) (sum, standardError float64, err error) {
	n := float64(len(c.nodes))
	meanDepth := func(nodes []uint32) (sum float64) {
		for _, node := range nodes {
			sum += float64(depths[node])
		}
		return sum / float64(len(nodes))
	}
	order := g.distancesFrom(ctx, c.hub, depths)
	depth, length := meanDepth(order), int(depths[order[len(order)-1]])
	random := rand.New(rand.NewPCG(1, 1))
	var means []float64
	for searches := firstSearches; ; {
		if err := estimate.Announce(ctx, "mean_distance", c.cost(min(searches, len(c.nodes)/width), length)); err != nil {
			return 0, 0, err
		}
		if searches*width >= len(c.nodes) {
			return g.exactSum(ctx, order), 0, nil
		}
		batches := make([][]uint32, searches)
		for i := range searches * width {
			batches[i/width] = append(batches[i/width], c.nodes[random.IntN(len(c.nodes))])
		}
		for i, sum := range g.sums(ctx, batches) {
			means = append(means, sum/width/(n-1)-meanDepth(batches[i])+depth)
		}
		mean, standardError := meanAndError(means)
		if standardError <= wantedError*mean || ctx.Err() != nil {
			// A sample that does not vary has still missed some nodes.
			return mean * n * (n - 1), max(standardError, 1/n) * n * (n - 1), nil
		}
		// The error falls with the root of the sample.
		excess := standardError / mean / wantedError
		searches = max(firstSearches/2, int(float64(len(means))*(excess*excess-1)))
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
