package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/bgq/bgq/cmd/bgq/internal/figure"
	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
)

// overview says in plain words what the numbers say of the first graph. One draw of
// a model proves nothing about chance, so it compares and claims no more.
func overview(graphs []figure.Graph) string {
	first, others := graphs[0], graphs[1:]
	stats := first.Summary.Stats
	switch {
	case stats.Edges == 0:
		return fmt.Sprintf("%s has no edges, so there is nothing to measure in it.", shortName(first))
	case stats.Caterpillars == 0:
		return fmt.Sprintf("%s has no path of three edges, so it has no butterflies.", shortName(first))
	case stats.Butterflies == 0:
		return fmt.Sprintf("%s has no butterflies: no two of its nodes share more than one neighbour.", shortName(first))
	}
	return fmt.Sprintf("In %s, %s of the paths of three edges close into butterflies.", shortName(first), closedShare(first.Summary.Stats)) +
		compareWithRandom(first, others) + describeClosest(first, others)
}

// closedShare never rounds a part to all or nothing.
func closedShare(stats query.Stats) string {
	percent := 100 * stats.Metamorphosis()
	switch {
	case stats.Caterpillars == 4*stats.Butterflies:
		return "all"
	case percent > 99.9:
		return "over 99.9%"
	case percent < 0.001:
		return "under 0.001%"
	}
	return strconv.FormatFloat(percent, 'g', 3, 64) + "%"
}

// isBaseline reports whether g was drawn from the present degrees of source alone.
func isBaseline(g, source figure.Graph) bool {
	recipe := g.Info.Recipe
	return recipe != nil && recipe.Source == source.Info.Version && !g.Info.Edited && cmp.Or(recipe.Scale, 1) == 1 &&
		slices.Contains([]gen.Model{gen.ChungLu, gen.Shuffle}, gen.Model(recipe.Model))
}

func compareWithRandom(first figure.Graph, others []figure.Graph) string {
	i := slices.IndexFunc(others, func(g figure.Graph) bool { return isBaseline(g, first) })
	if i < 0 {
		return ""
	}
	baseline := others[i].Summary
	random := shortName(others[i]) + ", a random graph drawn from its degrees alone"
	if baseline.Butterflies == 0 {
		return fmt.Sprintf(" None do in %s.", random)
	}
	ratio := first.Summary.Metamorphosis() / baseline.Metamorphosis()
	switch {
	case ratio > 1.1:
		return fmt.Sprintf(" That is %s times the share in %s.", formatReal(ratio), random)
	case ratio < 0.9:
		return fmt.Sprintf(" That is less than the share in %s.", random)
	}
	return fmt.Sprintf(" That is about the same share as in %s.", random)
}

func describeClosest(first figure.Graph, others []figure.Graph) string {
	if len(others) == 0 {
		return ""
	}
	curveError := func(g figure.Graph) float64 { return g.Summary.CurveError(first.Summary) }
	best := slices.MinFunc(others, func(a, b figure.Graph) int { return cmp.Compare(curveError(a), curveError(b)) })
	if len(others) == 1 {
		return fmt.Sprintf(" The curve error of %s is %s, where 0 is a perfect match.", shortName(best), formatReal(curveError(best)))
	}
	return fmt.Sprintf(" Of the others, none follows the metamorphosis curves of %s more closely than %s, with a curve error of %s.",
		shortName(first), shortName(best), formatReal(curveError(best)))
}
