package store

import (
	"slices"
	"sort"

	"github.com/bgq/bgq/internal/packed"
	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/csr"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/frontcode"
	"github.com/bgq/bgq/store/internal/series"
)

// Each side of a stored graph is four series:
//
//	bitmaps  runs of consecutive nodes: the neighbours of each as a roaring bitmap
//	degrees  a value for each numbersPerValue nodes, as packedNumbers
//	labels   a value for each labelsPerValue nodes, front-coded
//	index    what finds a label's node; see index.go
const (
	numbersPerValue = 1024
	labelsPerValue  = 64
	stateValueBytes = 1 << 20
)

var errLayout = fault.Damagedf("a stored value has the wrong length")

func valuesFor(nodes, perValue int) int { return (nodes + perValue - 1) / perValue }

// nodesOfValue returns the nodes that value i covers.
func nodesOfValue(i uint32, perValue, nodes int) (from, to uint32) {
	return i * uint32(perValue), uint32(min((int(i)+1)*perValue, nodes))
}

// graphSources makes the record describe a graph, and returns what fills the series of both sides.
// Those that need long preparation come last, so that the disk has work meanwhile.
func (r *record) graphSources(g *Graph) []series.Source {
	r.Edges = g.NumEdges()
	for _, s := range Sides() {
		names := g.Labels(s)
		r.Sides[s] = sideRecord{Name: names.Name(), Nodes: names.Len(), LabelsPerValue: labelsPerValue, LabelBytes: names.table().Bytes()}
	}
	left, right := &r.Sides[Left], &r.Sides[Right]
	return []series.Source{
		left.labelSource(g.Labels(Left)), right.labelSource(g.Labels(Right)),
		left.degreeSource(g, Left), left.bitmapSource(g, Left),
		left.indexSource(g.Labels(Left)), right.indexSource(g.Labels(Right)),
		right.degreeSource(g, Right), right.bitmapSource(g, Right),
	}
}

func (side *sideRecord) degreeSource(g *Graph, s Side) series.Source {
	return series.Encoded(&side.Degrees, valuesFor(side.Nodes, numbersPerValue), 2*int64(side.Nodes), func(buffer []byte, i uint32) []byte {
		var degrees [numbersPerValue]uint32
		rows := g.rows(s)
		from, to := nodesOfValue(i, numbersPerValue, rows.Len())
		for n, start := range rows.Offsets[from:to] {
			degrees[n] = rows.Offsets[int(from)+n+1] - start
		}
		return appendNumbers(buffer, degrees[:to-from])
	})
}

func (side *sideRecord) labelSource(names *Labels) series.Source {
	bytes := int64(side.LabelBytes + side.Nodes)
	return series.Encoded(&side.Labels, valuesFor(side.Nodes, labelsPerValue), bytes, func(buffer []byte, i uint32) []byte {
		previous := ""
		for node, end := nodesOfValue(i, labelsPerValue, names.Len()); node < end; node++ {
			label := names.Label(node)
			buffer, previous = frontcode.Append(buffer, previous, label), label
		}
		return buffer
	})
}

func (side *sideRecord) bitmapSource(g *Graph, s Side) series.Source {
	return series.Source{Ref: &side.Bitmaps, Bytes: bitmapBytes(g.NumEdges(), side.Nodes), Parts: func(yield func(series.Part) bool) {
		rows := g.rows(s)
		for _, nodes := range cutRows(rows, series.PartBytes) {
			if !yield(func(b *series.Batch) error { return addRows(b, rows, nodes) }) {
				return
			}
		}
	}}
}

// addRows adds the bitmaps of some nodes to a batch, as runs.
func addRows(b *series.Batch, rows *csr.Rows, nodes nodeRange) error {
	run := bitmap.Run{First: nodes.first}
	for node := nodes.first; node < nodes.end; node++ {
		if len(run.Entries) >= bitmap.RunBytes {
			if err := run.Store(node-1, b.Add); err != nil {
				return err
			}
			run = bitmap.Run{First: node, Entries: run.Entries[:0]}
		}
		run.Entries = bitmap.AppendEntry(run.Entries, rows.Row(node))
	}
	return run.Store(nodes.lastKey, b.Add)
}

// bitmapBytes estimates the size of the bitmaps of some nodes.
func bitmapBytes(edges, nodes int) int64 { return 3*int64(edges) + int64(nodes) }

// A nodeRange is the nodes from first up to end, and the highest key that belongs to them.
type nodeRange struct{ first, end, lastKey uint32 }

// cutRows cuts the rows into at least one range, each with about so many bytes of bitmaps.
func cutRows(rows *csr.Rows, bytes int64) (cuts []nodeRange) {
	before := func(node int) int64 { return bitmapBytes(int(rows.Offsets[node]), node) }
	for first := 0; ; {
		limit := before(first) + bytes
		end := sort.Search(rows.Len(), func(i int) bool { return before(i) >= limit })
		if end == rows.Len() {
			return append(cuts, nodeRange{uint32(first), uint32(end), bitmap.LastKey})
		}
		cuts = append(cuts, nodeRange{uint32(first), uint32(end), uint32(end - 1)})
		first = end
	}
}

// appendNumbers packs numbers as narrowly as the largest allows. Most degrees take one
// byte, so those around an update lie on few pages.
func appendNumbers(buffer []byte, numbers []uint32) []byte {
	width := max(packed.Width(numbers), 1)
	return packed.AppendRun(append(buffer, byte(width)), numbers, width)
}

// packedNumbers is a width, and then each number in that many bytes.
type packedNumbers []byte

func (p packedNumbers) len() int {
	if len(p) == 0 || p[0] == 0 || p[0] > 4 {
		return 0
	}
	return (len(p) - 1) / int(p[0])
}

func (p packedNumbers) run() packed.Run { return packed.Run{Width: int(p[0]), Data: p[1:]} }

func (p packedNumbers) appendTo(numbers []uint32) []uint32 {
	start, n := len(numbers), p.len()
	if n > 0 {
		numbers = slices.Grow(numbers, n)[:start+n]
		p.run().Decode(numbers[start:])
	}
	return numbers
}

func stateSource(ref *series.Ref, state []byte) series.Source {
	return series.Of(ref, slices.Collect(slices.Chunk(state, stateValueBytes)))
}
