package store

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"

	"github.com/bgq/bgq/internal/packed"
	"github.com/bgq/bgq/store/internal/bitmap"
	"github.com/bgq/bgq/store/internal/fault"
	"github.com/bgq/bgq/store/internal/labels"
	"github.com/bgq/bgq/store/internal/series"
)

// Each side of a stored graph is four series:
//
//	bitmaps  a value for each node: its neighbours as a roaring bitmap
//	degrees  a value for each degreesPerValue nodes: a width, then each in that many bytes
//	labels   a value for each labelsPerValue nodes: length and text of each
//	index    a power of two of values, picked by the low bits of a label's hash:
//	         for each label the high half of its hash and its node
const (
	degreesPerValue = 1024
	labelsPerValue  = 256
	indexPerValue   = 256 // at most, on average, when the index is built
	indexEntry      = 6
	stateValueBytes = 1 << 20
)

var errLayout = fault.Damagedf("a stored value has the wrong length")

func valuesFor(nodes, perValue int) int { return (nodes + perValue - 1) / perValue }

// nodesOfValue returns the nodes that value i covers.
func nodesOfValue(i uint32, perValue, nodes int) (from, to uint32) {
	return i * uint32(perValue), uint32(min((int(i)+1)*perValue, nodes))
}

// graphSources returns what fills the series of both sides.
func (r *record) graphSources(g *Graph) []series.Source {
	return append(r.Sides[Left].sources(g, Left), r.Sides[Right].sources(g, Right)...)
}

// sources returns what fills the series of one side.
func (side *sideRecord) sources(g *Graph, s Side) []series.Source {
	rows, names, nodes := g.rows(s), g.Labels(s), g.NumNodes(s)
	containers := min(g.NumEdges(), nodes*valuesFor(g.NumNodes(s.Other()), 1<<16))
	index := sync.OnceValue(func() [][]byte { return buildIndex(names) })
	side.Name = names.Name()
	return []series.Source{
		series.Encoded(&side.Degrees, valuesFor(nodes, degreesPerValue), 2*int64(nodes), func(buffer []byte, i uint32) []byte {
			degrees := make([]uint32, 0, degreesPerValue)
			for node, end := nodesOfValue(i, degreesPerValue, nodes); node < end; node++ {
				degrees = append(degrees, uint32(len(rows.Row(node))))
			}
			return appendDegrees(buffer, degrees)
		}),
		series.Encoded(&side.Labels, valuesFor(nodes, labelsPerValue), 10*int64(nodes), func(buffer []byte, i uint32) []byte {
			for node, end := nodesOfValue(i, labelsPerValue, nodes); node < end; node++ {
				buffer = appendLabel(buffer, names.Label(node))
			}
			return buffer
		}),
		series.Encoded(&side.Bitmaps, nodes, int64(8*nodes+2*g.NumEdges()+6*containers), func(buffer []byte, node uint32) []byte {
			return bitmap.Append(buffer, rows.Row(node))
		}),
		series.Encoded(&side.Index, indexValues(nodes), indexEntry*int64(nodes), func(buffer []byte, i uint32) []byte {
			return append(buffer, index()[i]...)
		}),
	}
}

// appendDegrees packs degrees as narrowly as the largest allows. Most take one byte,
// so the degrees around an update lie on few pages.
func appendDegrees(buffer []byte, degrees []uint32) []byte {
	width := max(packed.Width(degrees), 1)
	return packed.AppendRun(append(buffer, byte(width)), degrees, width)
}

// packedDegrees is a value of the series of degrees.
type packedDegrees []byte

func (p packedDegrees) len() int {
	if len(p) == 0 || p[0] == 0 || p[0] > 4 {
		return 0
	}
	return (len(p) - 1) / int(p[0])
}

func (p packedDegrees) run() packed.Run { return packed.Run{Width: int(p[0]), Data: p[1:]} }

func (p packedDegrees) appendTo(degrees []uint32) []uint32 {
	start, n := len(degrees), p.len()
	if n > 0 {
		degrees = slices.Grow(degrees, n)[:start+n]
		p.run().Decode(degrees[start:])
	}
	return degrees
}

func appendLabel(buffer []byte, label string) []byte {
	return append(binary.AppendUvarint(buffer, uint64(len(label))), label...)
}

// cutLabel splits the first label off a value.
func cutLabel(value []byte) (label, rest []byte, err error) {
	length, n := binary.Uvarint(value)
	if n <= 0 || length > uint64(len(value)-n) {
		return nil, nil, errLayout
	}
	return value[n : n+int(length)], value[n+int(length):], nil
}

func indexValues(nodes int) int {
	if nodes == 0 {
		return 0
	}
	return 1 << bits.Len(uint((nodes-1)/indexPerValue))
}

func appendIndexEntry(buffer []byte, hash, node uint32) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint16(buffer, uint16(hash>>16)), node)
}

func buildIndex(names *Labels) [][]byte {
	values := make([][]byte, indexValues(names.Len()))
	mask := uint32(len(values) - 1)
	hashes, sizes := make([]uint32, names.Len()), make([]int, len(values))
	for node := range hashes {
		hashes[node] = labels.Hash(names.Label(uint32(node)))
		sizes[hashes[node]&mask] += indexEntry
	}
	block := make([]byte, indexEntry*len(hashes))
	for i, size := range sizes {
		values[i], block = block[:0:size], block[size:]
	}
	for node, hash := range hashes {
		values[hash&mask] = appendIndexEntry(values[hash&mask], hash, uint32(node))
	}
	return values
}

func stateSource(ref *series.Ref, state []byte) series.Source {
	return series.Of(ref, slices.Collect(slices.Chunk(state, stateValueBytes)))
}
