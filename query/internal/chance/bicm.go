package chance

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/store"
)

// A degreeClass is the nodes of one side that have one degree.
type degreeClass struct{ degree, nodes float64 }

// classesOf returns the positive degrees that occur, falling.
func classesOf(degrees []uint32) []degreeClass {
	nodes := map[uint32]float64{}
	for _, degree := range degrees {
		nodes[degree]++
	}
	delete(nodes, 0)
	var classes []degreeClass
	for _, degree := range slices.Backward(slices.Sorted(maps.Keys(nodes))) {
		classes = append(classes, degreeClass{float64(degree), nodes[degree]})
	}
	return classes
}

// MaximumEntropy makes every edge an independent trial, with the chances that give each
// node its degree on average and are otherwise the most random: the bipartite configuration
// model (Saracco et al., 2015). It takes the degrees of the side and of the other, and how
// many tails will be asked for.
func MaximumEntropy(ctx context.Context, degrees, otherDegrees []uint32, tails int) (Tail, error) {
	const nanosecondsPerBinomial = 700
	rows, columns := classesOf(degrees), classesOf(otherDegrees)
	if err := estimate.Announce(ctx, "testing the pairs", nanosecondsPerBinomial*float64(tails)*float64(len(columns))); err != nil {
		return nil, err
	}
	chances, err := edgeChances(ctx, rows, columns)
	if err != nil {
		return nil, err
	}
	byDegree := map[uint32][]float64{}
	for i, row := range rows {
		byDegree[uint32(row.degree)] = chances[i]
	}
	return func(a, b, s uint32) float64 {
		ofA, ofB, terms := byDegree[a], byDegree[b], make([]binomial, len(columns))
		for j, column := range columns {
			terms[j] = binomial{column.nodes, ofA[j] * ofB[j]}
		}
		return atLeast(terms, float64(s))
	}, nil
}

// edgeChances returns the chance of an edge for each class of rows and of columns.
//
// If the k highest rows have all the edges that the columns can give to k rows, then the
// columns of degree k or more are joined to all of them, and the others to no further row
// (Gale and Ryser). Such cuts settle every edge that is forced or forbidden, and leave
// blocks that are solved apart.
func edgeChances(ctx context.Context, rows, columns []degreeClass) ([][]float64, error) {
	chances := make([][]float64, len(rows))
	var first int                   // the first class of rows after the last cut
	var above, nodes, edges float64 // the rows above that cut; the rows so far, and their edges
	for i, row := range rows {
		chances[i] = make([]float64, len(columns))
		nodes, edges = nodes+row.nodes, edges+row.nodes*row.degree
		var most float64
		for _, column := range columns {
			most += column.nodes * min(column.degree, nodes)
		}
		if edges < most {
			continue
		}
		b := blockBetween(rows[first:i+1], columns, above, nodes, chances[first:i+1])
		if err := b.solve(ctx); err != nil {
			return nil, err
		}
		first, above = i+1, nodes
	}
	return chances, nil
}

// A block is classes between which no edge is forced or forbidden.
type block struct {
	classes []degreeClass // the rows and then the columns, with their degrees inside the block
	chances [][]float64   // by row and column
}

// blockBetween writes the forced edges of the rows between two cuts, and returns the rest.
func blockBetween(rows, columns []degreeClass, upperCut, lowerCut float64, chances [][]float64) *block {
	var full, free []degreeClass
	var forced float64
	for _, column := range columns {
		if column.degree >= lowerCut {
			full, forced = append(full, column), forced+column.nodes
		} else if column.degree > upperCut {
			free = append(free, degreeClass{column.degree - upperCut, column.nodes})
		}
	}
	b := new(block)
	for i, row := range rows {
		for j := range full {
			chances[i][j] = 1
		}
		if len(free) > 0 {
			b.classes = append(b.classes, degreeClass{row.degree - forced, row.nodes})
			b.chances = append(b.chances, chances[i][len(full):][:len(free)])
		}
	}
	b.classes = append(b.classes, free...)
	return b
}

// solve finds the chances by Newton's method. The log odds of an edge are the sum of a
// number for its row and one for its column.
func (b *block) solve(ctx context.Context) error {
	const tolerance, maxSteps = 1e-11, 1000
	rows := len(b.chances)
	var edges float64
	for _, row := range b.classes[:rows] {
		edges += row.nodes * row.degree
	}
	logOdds := make([]float64, len(b.classes))
	for i, class := range b.classes {
		logOdds[i] = math.Log(class.degree / math.Sqrt(edges))
	}
	for steps := range int64(maxSteps) {
		store.ObserverFrom(ctx).Progress("fitting the null model, step", steps, 0)
		lacking, worst := b.setChances(logOdds)
		if worst <= tolerance || ctx.Err() != nil {
			return ctx.Err()
		}
		step := b.newtonStep(ctx, lacking)
		// Shortened so, a step always gains (Bach, 2010).
		longest := max(slices.Max(step[:rows])+slices.Max(step[rows:]), -slices.Min(step[:rows])-slices.Min(step[rows:]))
		for i := range logOdds {
			logOdds[i] += step[i] * math.Log1p(longest) / longest
		}
	}
	return errors.New("the maximum-entropy model of these degrees does not converge")
}

// setChances returns the gradient, which is the edges that each class then lacks on average, and the worst such share.
func (b *block) setChances(logOdds []float64) (lacking []float64, worst float64) {
	lacking = make([]float64, len(logOdds))
	for i, class := range b.classes {
		lacking[i] = class.nodes * class.degree
	}
	rows := len(b.chances)
	for i, chances := range b.chances {
		for j := range chances {
			chances[j] = 1 / (1 + math.Exp(-logOdds[i]-logOdds[rows+j])) // either alone may overflow
			edges := b.classes[i].nodes * b.classes[rows+j].nodes * chances[j]
			lacking[i] -= edges
			lacking[rows+j] -= edges
		}
	}
	for i, class := range b.classes {
		worst = max(worst, math.Abs(lacking[i])/(class.nodes*class.degree))
	}
	return lacking, worst
}

// gained returns, to first order, the edges that each class gains from a step in the log
// odds: the Hessian times the step.
func (b *block) gained(step []float64) []float64 {
	gains, rows := make([]float64, len(step)), len(b.chances)
	for i, chances := range b.chances {
		for j, chance := range chances {
			gain := b.classes[i].nodes * b.classes[rows+j].nodes * chance * (1 - chance) * (step[i] + step[rows+j])
			gains[i] += gain
			gains[rows+j] += gain
		}
	}
	return gains
}

// newtonStep finds roughly the step that gains what is lacking, by conjugate gradients. It overwrites that.
func (b *block) newtonStep(ctx context.Context, lacking []float64) []float64 {
	step, direction := make([]float64, len(lacking)), make([]float64, len(lacking))
	diagonal := b.gained(slices.Repeat([]float64{0.5}, len(lacking)))
	var firstSize, lastSize float64
	for round := range lacking {
		var size float64
		for i, lack := range lacking {
			size += lack * lack / diagonal[i]
		}
		if round == 0 {
			firstSize, lastSize = size, size
		} else if size < 1e-4*firstSize || ctx.Err() != nil {
			break
		}
		for i, lack := range lacking {
			direction[i] = lack/diagonal[i] + direction[i]*size/lastSize
		}
		gains := b.gained(direction)
		var curvature float64
		for i, gain := range gains {
			curvature += gain * direction[i]
		}
		for i, gain := range gains {
			step[i] += direction[i] * size / curvature
			lacking[i] -= gain * size / curvature
		}
		lastSize = size
	}
	return step
}
