package store

import (
	"slices"
	"sort"
	"sync"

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
func (r *record) graphSources(g *Graph) (sources []series.Source) {
	r.Edges = g.NumEdges()
	// The work that cannot be cut into parts is done here, before the file is locked.
	var indexes [2]series.Source
	var bytes [2]int
	var group sync.WaitGroup
	for _, s := range Sides() {
		group.Go(func() { indexes[s], bytes[s] = r.Sides[s].indexSource(g.Labels(s)), textBytes(g.Labels(s)) })
	}
	rows := [2]*csr.Rows{g.rows(Left), g.rows(Right)}
	group.Wait()
	for _, s := range Sides() {
		side, names := &r.Sides[s], g.Labels(s)
		*side = sideRecord{Name: names.Name(), Nodes: names.Len(), LabelsPerValue: labelsPerValue, LabelBytes: bytes[s]}
		sources = append(sources, side.degreeSource(rows[s]), side.labelSource(names), side.bitmapSource(rows[s]), indexes[s])
	}
	return sources
}

func textBytes(names *Labels) (bytes int) {
	for node := range uint32(names.Len()) {
		bytes += len(names.Label(node))
	}
	return bytes
}

func (side *sideRecord) degreeSource(rows *csr.Rows) series.Source {
	return series.Encoded(&side.Degrees, valuesFor(side.Nodes, numbersPerValue), 2*int64(side.Nodes), func(buffer []byte, i uint32) []byte {
		degrees := make([]uint32, 0, numbersPerValue)
		for node, end := nodesOfValue(i, numbersPerValue, rows.Len()); node < end; node++ {
			degrees = append(degrees, uint32(len(rows.Row(node))))
		}
		return appendNumbers(buffer, degrees)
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

func (side *sideRecord) bitmapSource(rows *csr.Rows) series.Source {
	cuts := cutRows(rows, series.PartBytes)
	return series.Source{Ref: &side.Bitmaps, Bytes: bitmapBytes(rows, rows.Len()), Parts: func(yield func(series.Part) bool) {
		for _, nodes := range cuts {
			part := func(b *series.Batch) error {
				return addRuns(b, nodes.first, nodes.lastKey, func(entries []byte) ([]byte, error) {
					for node := nodes.first; node < nodes.end; node++ {
						entries = bitmap.AppendEntry(entries, rows.Row(node))
					}
					return entries, nil
				})
			}
			if !yield(part) {
				return
			}
		}
	}}
}

var entryBuffers = sync.Pool{New: func() any { return new([]byte) }}

// addRuns adds to a batch, as runs, the entries that fill appends for the nodes from first on.
func addRuns(b *series.Batch, first, lastKey uint32, fill func(entries []byte) ([]byte, error)) (err error) {
	buffer, _ := entryBuffers.Get().(*[]byte)
	defer entryBuffers.Put(buffer)
	*buffer, err = fill((*buffer)[:0])
	if err != nil {
		return err
	}
	return bitmap.Run{First: first, Entries: *buffer}.Store(lastKey, func(key uint32, head, entries []byte) { b.Add(key, head, entries) })
}

// bitmapBytes estimates the size of the bitmaps of the first so many rows.
func bitmapBytes(rows *csr.Rows, nodes int) int64 { return 3*int64(rows.Offsets[nodes]) + int64(nodes) }

// A nodeRange is the nodes from first up to end, and the highest key that belongs to them.
type nodeRange struct{ first, end, lastKey uint32 }

// cutRows cuts the rows into at least one range, each with about so many bytes of bitmaps.
func cutRows(rows *csr.Rows, bytes int64) (cuts []nodeRange) {
	for first := 0; ; {
		limit := bitmapBytes(rows, first) + bytes
		end := sort.Search(rows.Len(), func(i int) bool { return bitmapBytes(rows, i) >= limit })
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
