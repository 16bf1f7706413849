package profile

import (
	"fmt"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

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
	// One wrong row can put others over as well, so the furthest over is named.
	worst, most := 0, 0
	for i, row := range rows {
		over := row.Degree - nodes[row.Side.Other()]
		if over > most && row.Nodes > 0 {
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
	if p.Butterflies > p.Caterpillars/4 {
		return fmt.Errorf("%d butterflies need four times as many caterpillars, and there are %d", p.Butterflies, p.Caterpillars)
	}
	isBin := func(degree int) bool { return degree > 0 && degree <= store.MaxNodes && degree&(degree-1) == 0 }
	for i, cell := range p.Cells {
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
