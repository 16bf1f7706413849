// The objective says how far a graph is from the target. The totals and the bins
// of the curve form one short vector, so that tuning and polishing lower one
// loss: the sum of its squared, scaled gaps.

package fit

import (
	"math"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// termValues holds a number for each term: the two totals, then the left side's
// bins, then the right side's.
type termValues []float64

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

// An objective gives the wanted value of each term, and the weight of its gap.
type objective struct {
	source    query.Summary       // its rows with a value
	unknown   map[sideDegree]bool // the rows without
	firstTerm [2]int              // of each side's bins
	want      termValues
	scale     termValues // makes gaps comparable; 0 for a term that is not aimed at
	tolerance float64
}

func newObjective(target Target, tolerance float64) *objective {
	o := &objective{unknown: map[sideDegree]bool{}, tolerance: tolerance}
	for _, row := range target.Curve {
		if math.IsNaN(row.Metamorphosis) {
			o.unknown[sideDegree{row.Side, row.Degree}] = true
		} else {
			o.source.Degrees = append(o.source.Degrees, row)
		}
	}
	o.source.Butterflies, o.source.Caterpillars = target.Butterflies, target.Caterpillars
	terms := totalTerms
	for _, s := range store.Sides() {
		var highest uint32
		for _, degree := range target.Degrees[s] {
			highest = max(highest, degree)
		}
		for _, row := range o.source.Degrees {
			if row.Side == s {
				highest = max(highest, uint32(row.Degree))
			}
		}
		o.firstTerm[s] = terms
		terms += degrees.Bin(highest) + 1
	}
	o.scale = make(termValues, terms)
	o.want = o.valuesOf(&o.source)
	if target.Cells != nil {
		for term, total := range o.want[:totalTerms] {
			o.scale[term] = totalWeight / max(1, total)
		}
	}
	// Below degree 2 every graph has metamorphosis 0, so such rows say nothing.
	if slices.ContainsFunc(o.source.Degrees, func(row query.Degree) bool { return row.Degree >= 2 }) {
		var whole float64
		for _, value := range o.want[totalTerms:] {
			whole += value
		}
		if whole == 0 {
			whole = 1
		}
		for term := totalTerms; term < terms; term++ {
			o.scale[term] = 1 / whole
		}
	}
	return o
}

// none reports whether the target gives nothing but degrees.
func (o *objective) none() bool { return slices.Max(o.scale) == 0 }

// term is the term of the bin of a positive degree.
func (o *objective) term(s store.Side, degree uint32) int {
	return o.firstTerm[s] + degrees.Bin(degree)
}

// bins returns the figures of one side's bins.
func (o *objective) bins(f termValues, s store.Side) []float64 {
	if s == store.Left {
		return f[o.firstTerm[store.Left]:o.firstTerm[store.Right]]
	}
	return f[o.firstTerm[store.Right]:]
}

// known returns a summary less the degrees for which the target has no value.
func (o *objective) known(summary *query.Summary) *query.Summary {
	known := *summary
	known.Degrees = slices.DeleteFunc(slices.Clone(summary.Degrees), func(row query.Degree) bool {
		return o.unknown[sideDegree{row.Side, row.Degree}]
	})
	return &known
}

func (o *objective) valuesOf(summary *query.Summary) termValues {
	f := make(termValues, len(o.scale))
	f[butterflyTerm], f[caterpillarTerm] = float64(summary.Butterflies), float64(summary.Caterpillars)
	for _, bin := range o.known(summary).Bins() {
		f[o.term(bin.Side, uint32(bin.Degree))] = bin.Metamorphosis
	}
	return f
}

// gap is positive where a term is too high.
func (o *objective) gap(f termValues, term int) float64 {
	return (f[term] - o.want[term]) * o.scale[term]
}

func (o *objective) loss(f termValues) float64 {
	var loss float64
	for term := range f {
		gap := o.gap(f, term)
		loss += gap * gap
	}
	return loss
}

// met reports whether the figures are within a share of the tolerance.
func (o *objective) met(f termValues, share float64) bool {
	var curve, total float64
	for term := range f {
		gap := math.Abs(o.gap(f, term))
		if term < totalTerms {
			total = max(total, gap/totalWeight)
		} else {
			curve += gap
		}
	}
	return curve <= share*o.tolerance && total <= 2*share*o.tolerance
}
