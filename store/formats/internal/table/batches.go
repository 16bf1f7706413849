package table

import (
	"slices"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// An EdgeBatch is rows on consecutive lines that each have one label for either side.
// Its text is valid until the next row or batch is read.
type EdgeBatch struct {
	Line        int
	Left, Right []string
	Weights     []string // nil if the table has none
}

// NextBatch returns as many of the next rows as need no closer look, perhaps none, and
// leaves the first that does to Next. The table must be Streaming, and split no side.
func (t *Table) NextBatch() EdgeBatch {
	source, ok := t.rows.(text.Batcher)
	if !ok || !t.moreRows {
		return EdgeBatch{}
	}
	if t.wanted == nil {
		t.wanted = make([]bool, len(t.Names))
		for _, c := range []int{0, t.Sides[store.Left], t.Sides[store.Right], max(0, t.Weight)} {
			t.wanted[c] = true
		}
	}
	ahead := source.Peek(t.wanted)
	if ahead.Rows == 0 {
		return EdgeBatch{}
	}
	left, right := ahead.Columns[t.Sides[store.Left]], ahead.Columns[t.Sides[store.Right]]
	rows := 0
	for rows < ahead.Rows && t.isPlainLabel(left[rows]) && t.isPlainLabel(right[rows]) && left[rows] != t.Names[t.Sides[store.Left]] {
		rows++
	}
	// Of these rows only the last can turn out to end the table.
	if rows > 0 && IsFooterLabel(ahead.Columns[0][rows-1]) {
		rows--
	}
	source.Skip(rows)
	batch := EdgeBatch{Line: ahead.Line, Left: left[:rows], Right: right[:rows]}
	if t.Weight >= 0 {
		batch.Weights = ahead.Columns[t.Weight][:rows]
	}
	return batch
}

// isPlainLabel reports whether LabelsIn takes a cell for a label, with quotes or without.
func (t *Table) isPlainLabel(cell string) bool {
	return cell != "" && cell != `\N` && cell != "NA" && !text.IsNested(cell) && !slices.Contains(t.options.Missing, cell)
}
