// Package profile holds all that a model knows of its source, and checks, scales
// and encodes it.
package profile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A Profile gives, for each side and degree, the number of nodes and their
// metamorphosis. It never changes.
type Profile struct {
	Classes [2]degrees.Classes // a metamorphosis is NaN where not given
	Totals
	Communities *Communities // nil unless given; never scaled
	unscaled    *Profile     // nil unless it was scaled from that
}

// Totals are the counts of a whole graph and of its cells. All are given or none.
type Totals struct {
	Cells                     []query.Cell
	Caterpillars, Butterflies uint64
}

// Of returns the profile of a summary.
func Of(s *query.Summary) (*Profile, error) {
	return newProfile(s.Degrees, degreeRow, Totals{s.Cells, s.Caterpillars, s.Butterflies})
}

// degreeRow names a row of a summary or of JSON for the user.
func degreeRow(i int) string { return fmt.Sprintf("row %d of the degrees", i+1) }

// newProfile returns the profile of some rows, or an error that names the wrong one by place.
func newProfile(rows []query.Degree, place func(row int) string, totals Totals) (*Profile, error) {
	if err := checkDegrees(rows, place); err != nil {
		return nil, err
	}
	p := &Profile{Classes: degrees.Split(rows)}
	for _, classes := range p.Classes {
		for i := 0; i < len(classes) && classes[i].Degree < 2; i++ {
			classes[i].Metamorphosis = 0
		}
	}
	if len(totals.Cells) > 0 {
		p.Totals = totals
		p.Cells = slices.Clone(totals.Cells)
	}
	return p, p.checkCells()
}

// Rows lists the classes of the left side and then those of the right.
func (p *Profile) Rows() []query.Degree { return slices.Concat(p.Classes[:]...) }

// Edges returns the sum of either side's degrees.
func (p *Profile) Edges() int { return p.Classes[store.Left].Edges() }

// Equal reports whether two profiles give the same numbers, and leave out the same.
func (p *Profile) Equal(other *Profile) bool {
	return p.Caterpillars == other.Caterpillars && p.Butterflies == other.Butterflies && slices.Equal(p.Cells, other.Cells) &&
		reflect.DeepEqual(p.Communities, other.Communities) &&
		slices.EqualFunc(p.Rows(), other.Rows(), func(a, b query.Degree) bool {
			return a.Side == b.Side && a.Degree == b.Degree && a.Nodes == b.Nodes && cmp.Compare(a.Metamorphosis, b.Metamorphosis) == 0
		})
}

// Unscaled returns the profile that p was scaled from, or p itself.
func (p *Profile) Unscaled() *Profile { return cmp.Or(p.unscaled, p) }

// noticeableShare is the share of the edge ends that scaling may move without a notice.
const noticeableShare = 0.01

// Scaled returns the profile of a graph k times the size, with the same curves.
func (p *Profile) Scaled(ctx context.Context, k float64) (*Profile, error) {
	if k == 1 {
		return p, nil
	}
	size := func(n int) int64 { return int64(min(math.Round(k*float64(n)), 1<<62)) }
	err := store.CheckSize(size(p.Classes[store.Left].Nodes()), size(p.Classes[store.Right].Nodes()), size(p.Edges()), 0)
	if err != nil {
		return nil, fmt.Errorf("at scale %v: %w", k, err)
	}
	classes, movedShare := degrees.Scale(p.Classes, k)
	times := func(n uint64) uint64 { return uint64(min(math.Round(k*float64(n)), 1<<63)) }
	scaled := &Profile{classes, Totals{slices.Clone(p.Cells), times(p.Caterpillars), times(p.Butterflies)}, p.Communities, p}
	if scaled.Edges() == 0 && p.Edges() > 0 {
		return nil, fmt.Errorf("at scale %v no edge is left of %d; choose a larger scale", k, p.Edges())
	}
	for i, cell := range p.Cells {
		cell.Edges, cell.Caterpillars, cell.Butterflies = int(size(cell.Edges)), times(cell.Caterpillars), times(cell.Butterflies)
		scaled.Cells[i] = cell
	}
	if movedShare > noticeableShare {
		message.Noticef(ctx, "scale %v bends the profile: %.1f%% of the edge ends were moved to fit the degrees to the new size", k, 100*movedShare)
	}
	return scaled, nil
}
