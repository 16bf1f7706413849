package formats

import (
	"github.com/bgq/bgq/internal/batch"
	"github.com/bgq/bgq/internal/large"
	"github.com/bgq/bgq/internal/textwriter"
	"github.com/bgq/bgq/store"
)

// writeNumbered writes the edges as pairs of numbers from 1, for formats that
// hold no labels. A side labelled 1 to n, in any order, keeps those numbers.
func (out *outputFile) writeNumbered(separator byte) {
	var numbers [2][]uint32
	lost := false
	for _, s := range store.Sides() {
		numbers[s] = large.Make[uint32](out.labels[s].Len())
		own := true
		for node, label := range out.nodes(s) {
			i, err := parseIndex(len(numbers[s]), label, "")
			own = err == nil && label[0] > '0'
			if !own {
				break
			}
			numbers[s][node] = uint32(i) + 1
		}
		for node := 0; !own && node < len(numbers[s]); node++ {
			numbers[s][node], lost = uint32(node)+1, true
		}
	}
	if lost {
		out.notef("%s cannot hold labels, so nodes are numbered from 1 in the graph's order; pajek, graphml and hif keep them", out.format)
	}
	out.putPairs(separator,
		func(e store.Edge) uint64 { return uint64(numbers[store.Left][e.Left]) },
		func(e store.Edge) uint64 { return uint64(numbers[store.Right][e.Right]) })
}

// putPairs writes each edge as a line of two numbers.
func (out *outputFile) putPairs(separator byte, left, right func(store.Edge) uint64) {
	style := textwriter.Style{Before: []string{"", string(separator)}, Ending: "\n"}
	putRows(out, style, []batch.Column[store.Edge]{{Count: left}, {Count: right}}, out.edges())
}
