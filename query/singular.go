package query

import (
	"context"
	"errors"
	"math"
	"slices"

	lapack "gonum.org/v1/gonum/lapack/gonum"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

var singularValueResult = realOfGraph("singular_value", singularValue)

// singularValue is the largest of the biadjacency matrix B: the root of the largest
// eigenvalue of B·Bᵀ, by Lanczos's method. Its start is positive, and so is that
// eigenvalue's vector on its component, so it cannot be missed.
func singularValue(ctx context.Context, g *store.Graph) (float64, error) {
	const (
		usualSteps = 30
		// Even on a long path the error falls with the square of the steps, to 1e-7 by these.
		maxSteps  = 4000
		tolerance = 1e-14
	)
	if err := estimate.Announce(ctx, "singular_value", usualSteps*2*productCost*float64(g.NumEdges())); err != nil || g.NumEdges() == 0 {
		return 0, err
	}
	l := newLanczos(g)
	var largest float64
	for steps := 4; ; steps += max(2, steps/8) {
		for len(l.diagonal) < steps && !l.exhausted {
			store.ObserverFrom(ctx).Progress("singular value, step", int64(len(l.diagonal)), 0)
			if err := l.step(ctx); err != nil {
				return 0, err
			}
		}
		eigenvalues := slices.Clone(l.diagonal)
		if !(lapack.Implementation{}).Dsterf(len(eigenvalues), eigenvalues, slices.Clone(l.offDiagonal[1:])) {
			return 0, errors.New("the singular value does not converge")
		}
		before := largest
		largest = slices.Max(eigenvalues)
		if l.exhausted || largest-before <= tolerance*largest || steps >= maxSteps {
			return math.Sqrt(largest), nil
		}
	}
}

// A lanczos builds a tridiagonal matrix whose largest eigenvalue rises to that of B·Bᵀ.
type lanczos struct {
	graph *store.Graph
	side  store.Side // that of the vectors, which is the smaller
	// offDiagonal starts with a 0.
	diagonal, offDiagonal           []float64
	previous, current, next, across []float64
	exhausted                       bool // no further step can add anything
}

func newLanczos(g *store.Graph) *lanczos {
	l := &lanczos{graph: g, offDiagonal: []float64{0}}
	if g.NumNodes(store.Right) < g.NumNodes(store.Left) {
		l.side = store.Right
	}
	n := g.NumNodes(l.side)
	l.previous, l.next, l.across = make([]float64, n), make([]float64, n), make([]float64, g.NumNodes(l.side.Other()))
	l.current = slices.Repeat([]float64{1 / math.Sqrt(float64(n))}, n)
	return l
}

func (l *lanczos) step(ctx context.Context) error {
	if err := sumOverNeighbors(ctx, l.graph, l.side.Other(), l.current, l.across); err != nil {
		return err
	}
	if err := sumOverNeighbors(ctx, l.graph, l.side, l.across, l.next); err != nil {
		return err
	}
	var alpha, squares float64
	beta := l.offDiagonal[len(l.offDiagonal)-1]
	for i, x := range l.current {
		l.next[i] -= beta * l.previous[i]
		alpha += x * l.next[i]
	}
	for i, x := range l.current {
		l.next[i] -= alpha * x
		squares += l.next[i] * l.next[i]
	}
	beta = math.Sqrt(squares)
	l.diagonal, l.offDiagonal = append(l.diagonal, alpha), append(l.offDiagonal, beta)
	l.exhausted = beta <= 1e-12*l.diagonal[0]
	for i := range l.next {
		l.next[i] /= beta
	}
	l.previous, l.current, l.next = l.current, l.next, l.previous
	return nil
}

// sumOverNeighbors gives each node of a side the sum of its neighbours' values.
func sumOverNeighbors(ctx context.Context, g *store.Graph, side store.Side, values, sums []float64) error {
	const edgesPerTask = 1 << 16
	offsets, neighbors := g.Adjacency(side)
	return parallel.Ranges(ctx, len(sums), 1+len(sums)/(1+len(neighbors)/edgesPerTask), func(from, to int) {
		for node := from; node < to; node++ {
			var sum float64
			for _, neighbor := range neighbors[offsets[node]:offsets[node+1]] {
				sum += values[neighbor]
			}
			sums[node] = sum
		}
	})
}
