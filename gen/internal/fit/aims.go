// What a fit aims at, and how far a graph is from it. The totals and the bins
// of the curve form one short vector, so that tuning and polishing lower one
// loss: the sum of its squared, scaled gaps.

package fit

import (
	"math"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// figures holds a number for each term: the two totals, then the left side's
// bins, then the right side's.
type figures []float64

const (
	butterflyTerm = iota
	caterpillarTerm
	totalTerms
)

// totalWeight is the gap in one bin, as a share of the whole curve, that counts
// as much as missing a total altogether.
const totalWeight = 0.15

type sideDegree struct {
	side   store.Side
	degree int
}

type aims struct {
	source    query.Summary       // its rows with a value
	unknown   map[sideDegree]bool // the rows without
	firstTerm [2]int              // of each side's bins
	want      figures
	scale     figures // makes gaps comparable; 0 for a term that is not aimed at
	tolerance float64
}

func newAims(target Target, tolerance float64) *aims {
	a := &aims{unknown: map[sideDegree]bool{}, tolerance: tolerance}
	for _, row := range target.Curve {
		if math.IsNaN(row.Metamorphosis) {
			a.unknown[sideDegree{row.Side, row.Degree}] = true
		} else {
			a.source.Degrees = append(a.source.Degrees, row)
		}
	}
	a.source.Butterflies, a.source.Caterpillars = target.Butterflies, target.Caterpillars
	terms := totalTerms
	for _, s := range store.Sides() {
		var highest uint32
		for _, degree := range target.Degrees[s] {
			highest = max(highest, degree)
		}
		for _, row := range a.source.Degrees {
			if row.Side == s {
				highest = max(highest, uint32(row.Degree))
			}
		}
		a.firstTerm[s] = terms
		terms += binOf(highest) + 1
	}
	a.scale = make(figures, terms)
	a.want = a.figuresOf(&a.source)
	if target.Cells != nil {
		for term, total := range a.want[:totalTerms] {
			a.scale[term] = totalWeight / max(1, total)
		}
	}
	// Below degree 2 every graph has metamorphosis 0, so such rows say nothing.
	if slices.ContainsFunc(a.source.Degrees, func(row query.Degree) bool { return row.Degree >= 2 }) {
		var whole float64
		for _, value := range a.want[totalTerms:] {
			whole += value
		}
		if whole == 0 {
			whole = 1
		}
		for term := totalTerms; term < terms; term++ {
			a.scale[term] = 1 / whole
		}
	}
	return a
}

// none reports whether the target gives nothing but degrees.
func (a *aims) none() bool { return slices.Max(a.scale) == 0 }

// term is the term of the bin of a positive degree.
func (a *aims) term(s store.Side, degree uint32) int { return a.firstTerm[s] + binOf(degree) }

// bins returns the figures of one side's bins.
func (a *aims) bins(f figures, s store.Side) []float64 {
	if s == store.Left {
		return f[a.firstTerm[store.Left]:a.firstTerm[store.Right]]
	}
	return f[a.firstTerm[store.Right]:]
}

// known returns a summary less the degrees for which the target has no value.
func (a *aims) known(summary *query.Summary) *query.Summary {
	known := *summary
	known.Degrees = slices.DeleteFunc(slices.Clone(summary.Degrees), func(row query.Degree) bool {
		return a.unknown[sideDegree{row.Side, row.Degree}]
	})
	return &known
}

func (a *aims) figuresOf(summary *query.Summary) figures {
	f := make(figures, len(a.scale))
	f[butterflyTerm], f[caterpillarTerm] = float64(summary.Butterflies), float64(summary.Caterpillars)
	for _, bin := range a.known(summary).Bins() {
		f[a.term(bin.Side, uint32(bin.Degree))] = bin.Metamorphosis
	}
	return f
}

// gap is positive where a term is too high.
func (a *aims) gap(f figures, term int) float64 { return (f[term] - a.want[term]) * a.scale[term] }

func (a *aims) loss(f figures) float64 {
	var loss float64
	for term := range f {
		gap := a.gap(f, term)
		loss += gap * gap
	}
	return loss
}

// met reports whether the figures are within a share of the tolerance.
func (a *aims) met(f figures, share float64) bool {
	var curve, total float64
	for term := range f {
		if gap := math.Abs(a.gap(f, term)); term < totalTerms {
			total = max(total, gap/totalWeight)
		} else {
			curve += gap
		}
	}
	return curve <= share*a.tolerance && total <= 2*share*a.tolerance
}
