package gen

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/bgq/bgq/gen/internal/degrees"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// A Profile is all that a model knows of its source: for each side and degree
// the number of nodes and their metamorphosis, and, unless it was read from a
// table, the totals and the cells of a query.Summary. It holds no labels and no
// edges. It never changes, and its JSON gives it back exactly.
type Profile struct {
	classes                   [2]degrees.Classes // a metamorphosis is NaN where not given
	cells                     []query.Cell       // nil if the totals are not given either
	caterpillars, butterflies uint64
	unscaled                  *Profile // nil unless it was scaled from that
}

// ProfileOf returns the profile of a summary. That of a graph never fails; one
// made up by the caller is refused as a table is by ReadProfile.
func ProfileOf(s *query.Summary) (*Profile, error) {
	return newProfile(s.Degrees, degreeRow, s.Cells, s.Caterpillars, s.Butterflies)
}

func degreeRow(i int) string { return fmt.Sprintf("row %d of the degrees", i+1) }

// newProfile checks its rows, which place names for the user.
func newProfile(rows []query.Degree, place func(row int) string, cells []query.Cell, caterpillars, butterflies uint64) (*Profile, error) {
	if err := checkDegrees(rows, place); err != nil {
		return nil, err
	}
	p := &Profile{classes: degrees.Split(rows)}
	for _, classes := range p.classes {
		for i := 0; i < len(classes) && classes[i].Degree < 2; i++ {
			classes[i].Metamorphosis = 0
		}
	}
	if len(cells) > 0 {
		p.cells, p.caterpillars, p.butterflies = slices.Clone(cells), caterpillars, butterflies
	}
	return p, p.checkCells()
}

func checkDegrees(rows []query.Degree, place func(row int) string) error {
	var nodes, ends, last [2]int
	seen := [2]map[int]int{{}, {}}
	for i, row := range rows {
		if err := checkRow(row); err != nil {
			return fmt.Errorf("%s: %w", place(i), err)
		}
		if first, repeated := seen[row.Side][row.Degree]; repeated {
			return fmt.Errorf("%s: %v degree %d is already given in %s", place(i), row.Side, row.Degree, place(first))
		}
		seen[row.Side][row.Degree], last[row.Side] = i, i
		nodes[row.Side] += row.Nodes
		ends[row.Side] += row.Nodes * row.Degree
		if err := store.CheckSize(int64(nodes[store.Left]), int64(nodes[store.Right]), int64(ends[row.Side]), 0); err != nil {
			return fmt.Errorf("%s: %w", place(i), err)
		}
	}
	// One wrong row can put others over as well, so the furthest over is blamed.
	worst, most := 0, 0
	for i, row := range rows {
		if over := row.Degree - nodes[row.Side.Other()]; over > most && row.Nodes > 0 {
			worst, most = i, over
		}
	}
	if most > 0 {
		row := rows[worst]
		return fmt.Errorf("%s: a %v node cannot have degree %d, since there are only %d %v nodes",
			place(worst), row.Side, row.Degree, nodes[row.Side.Other()], row.Side.Other())
	}
	if ends[store.Left] != ends[store.Right] {
		return fmt.Errorf("the degrees sum to %d on the left (up to %s) and to %d on the right (up to %s); degree times nodes must add up to the same on both sides",
			ends[store.Left], place(last[store.Left]), ends[store.Right], place(last[store.Right]))
	}
	return nil
}

func checkRow(row query.Degree) error {
	switch {
	case row.Side > store.Right:
		return fmt.Errorf("there is no side %d", row.Side)
	case row.Degree < 0 || row.Nodes < 0:
		return fmt.Errorf("degree %d with %d nodes: neither can be negative", row.Degree, row.Nodes)
	case row.Metamorphosis < 0 || row.Metamorphosis > 1:
		return fmt.Errorf("the metamorphosis %v of %v degree %d is outside 0 to 1", row.Metamorphosis, row.Side, row.Degree)
	}
	return store.CheckSize(int64(row.Degree), int64(row.Nodes), 0, 0)
}

func (p *Profile) checkCells() error {
	if p.butterflies > p.caterpillars/4 {
		return fmt.Errorf("%d butterflies need four times as many caterpillars, and there are %d", p.butterflies, p.caterpillars)
	}
	isBin := func(degree int) bool { return degree > 0 && degree <= store.MaxNodes && degree&(degree-1) == 0 }
	for i, cell := range p.cells {
		switch {
		case !isBin(cell.LeftDegree) || !isBin(cell.RightDegree):
			return fmt.Errorf("row %d of the cells: the degrees %d and %d must be powers of two", i+1, cell.LeftDegree, cell.RightDegree)
		case cell.Edges < 0 || cell.Edges > store.MaxEdges:
			return fmt.Errorf("row %d of the cells: there cannot be %d edges", i+1, cell.Edges)
		case !(cell.Metamorphosis >= 0 && cell.Metamorphosis <= 1):
			return fmt.Errorf("row %d of the cells: the metamorphosis %v is outside 0 to 1", i+1, cell.Metamorphosis)
		}
	}
	return nil
}

func (p *Profile) rows() []query.Degree {
	return slices.Concat(p.classes[store.Left], p.classes[store.Right])
}

func (p *Profile) equal(other *Profile) bool {
	return p.caterpillars == other.caterpillars && p.butterflies == other.butterflies && slices.Equal(p.cells, other.cells) &&
		slices.EqualFunc(p.rows(), other.rows(), func(a, b query.Degree) bool {
			return a.Side == b.Side && a.Degree == b.Degree && a.Nodes == b.Nodes && cmp.Compare(a.Metamorphosis, b.Metamorphosis) == 0
		})
}

func (p *Profile) edges() int { return p.classes[store.Left].Edges() }

// noticeableBend is the share of the edge ends that scaling may move without a notice.
const noticeableBend = 0.01

// scaled returns the profile of a graph k times the size, with the same curves.
func (p *Profile) scaled(ctx context.Context, k float64) (*Profile, error) {
	if k == 1 {
		return p, nil
	}
	size := func(n int) int64 { return int64(min(math.Round(k*float64(n)), 1<<62)) }
	err := store.CheckSize(size(p.classes[store.Left].Nodes()), size(p.classes[store.Right].Nodes()), size(p.edges()), 0)
	if err != nil {
		return nil, fmt.Errorf("at scale %v: %w", k, err)
	}
	classes, bent := degrees.Scale(p.classes, k)
	times := func(n uint64) uint64 { return uint64(min(math.Round(k*float64(n)), 1<<63)) }
	scaled := &Profile{classes, slices.Clone(p.cells), times(p.caterpillars), times(p.butterflies), p}
	if scaled.edges() == 0 && p.edges() > 0 {
		return nil, fmt.Errorf("at scale %v no edge is left of %d; choose a larger scale", k, p.edges())
	}
	for i, cell := range p.cells {
		cell.Edges, cell.Caterpillars, cell.Butterflies = int(size(cell.Edges)), times(cell.Caterpillars), times(cell.Butterflies)
		scaled.cells[i] = cell
	}
	if bent > noticeableBend {
		store.ObserverFrom(ctx).Notice(fmt.Sprintf(
			"scale %v bends the profile: %.1f%% of the edge ends were moved to fit the degrees to the new size", k, 100*bent))
	}
	return scaled, nil
}
