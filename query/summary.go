package query

import (
	"math"
	"math/bits"

	"github.com/bgq/bgq/store"
)

// A Summary is all that is known of a graph above the level of single nodes.
type Summary struct {
	Stats
	Degrees []Degree // the degrees that occur, 0 included: left then right, ascending
	Cells   []Cell   // the cells that hold an edge, by left bin and then right bin
}

// A Cell sums up the edges between a bin of left degrees and a bin of right
// degrees. A bin runs from a power of two up to the next.
type Cell struct {
	LeftDegree, RightDegree   int // the bins' lower ends
	Edges                     int
	Caterpillars, Butterflies uint64  // sums over the edges
	Metamorphosis             float64 // the mean over the edges
}

// A Bin holds the paper's binned values for the degrees of one side from a
// power of two up to the next: their sum divided by the width of the bin, so
// that a degree that does not occur counts as 0.
type Bin struct {
	Side          store.Side
	Degree        int // the lower end, which is also the width
	Nodes         float64
	Metamorphosis float64
}

// Bins returns the bins of the left side and then of the right, each from
// degree 1 to its last that holds a node. Degree 0 is in no bin.
func (s *Summary) Bins() []Bin {
	var bins [2][]Bin
	for _, d := range s.Degrees {
		if d.Degree == 0 {
			continue
		}
		k := binOf(uint32(d.Degree))
		for len(bins[d.Side]) <= k {
			bins[d.Side] = append(bins[d.Side], Bin{Side: d.Side, Degree: 1 << len(bins[d.Side])})
		}
		bin := &bins[d.Side][k]
		bin.Nodes += float64(d.Nodes) / float64(bin.Degree)
		bin.Metamorphosis += d.Metamorphosis / float64(bin.Degree)
	}
	return append(bins[store.Left], bins[store.Right]...)
}

func binOf(degree uint32) int { return bits.Len32(degree) - 1 }

// CurveError is the distance between the binned metamorphosis of s and of a
// source, summed over the bins of both sides, as a share of the source's sum.
// It is NaN if the source has no butterflies.
func (s *Summary) CurveError(source *Summary) float64 {
	var gaps [2][32]float64
	var distance, whole float64
	for _, bin := range source.Bins() {
		gaps[bin.Side][binOf(uint32(bin.Degree))] = bin.Metamorphosis
		whole += bin.Metamorphosis
	}
	for _, bin := range s.Bins() {
		gaps[bin.Side][binOf(uint32(bin.Degree))] -= bin.Metamorphosis
	}
	for _, side := range gaps {
		for _, gap := range side {
			distance += math.Abs(gap)
		}
	}
	return share(distance, whole)
}

// DegreeError is the distance between the numbers of nodes of each side and
// degree in s and in a source, as a share of twice the source's nodes. It is NaN
// if the source has no nodes.
func (s *Summary) DegreeError(source *Summary) float64 {
	gaps := [2]map[int]int{{}, {}}
	for _, d := range source.Degrees {
		gaps[d.Side][d.Degree] = d.Nodes
	}
	for _, d := range s.Degrees {
		gaps[d.Side][d.Degree] -= d.Nodes
	}
	distance := 0
	for _, side := range gaps {
		for _, gap := range side {
			distance += max(gap, -gap)
		}
	}
	return share(float64(distance), 2*float64(source.LeftNodes+source.RightNodes))
}

func share(part, whole float64) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return part / whole
}
