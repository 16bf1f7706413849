package query

import "github.com/bgq/bgq/store"

// cScore is the mean of (d(u) − s)·(d(v) − s) over a side's pairs, where s is the neighbours
// that they share (Stone and Roberts, 1990). Multiplied out, every term is in the summary:
//
//	Σ s·(d(u) + d(v)) = caterpillars + 2·wedges
//	Σ s²              = 2·butterflies + wedges
func cScore(side store.Side) func(GraphRow) float64 {
	return func(g GraphRow) float64 {
		s := g.table.summary
		var squares, wedges uint64
		for _, row := range s.Degrees {
			degree, nodes := uint64(row.Degree), uint64(row.Nodes)
			if row.Side == side {
				squares += nodes * degree * degree
			} else {
				wedges += nodes * pairsOf(degree)
			}
		}
		// A term may wrap around, but the total is at most the first.
		products := (uint64(s.Edges)*uint64(s.Edges) - squares) / 2
		total := products - s.Caterpillars - wedges + 2*s.Butterflies
		return share(float64(total), g.pairs(side))
	}
}
