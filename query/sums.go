package query

import (
	"maps"
	"runtime"
	"slices"
	"sync"

	"github.com/bgq/bgq/internal/parallel"
	"github.com/bgq/bgq/store"
)

// summarySums are the exact sums behind a Summary. Every edge adds one term to a
// cell and one to a degree on each side, so an update takes out the old terms
// of the edges that it affects and puts in the new.
type summarySums struct {
	degrees [2]map[uint32]*degreeSum
	cells   cellSums
}

type cellSums [32][32]edgeSum

// A degreeSum covers the nodes of one degree. They all have equally many
// edges, so the mean over the nodes is the mean over those edges.
type degreeSum struct {
	nodes         uint64
	metamorphosis fixedSum
}

func (d degreeSum) row(side store.Side, degree uint32) Degree {
	return Degree{side, int(degree), int(d.nodes), d.metamorphosis.mean(d.nodes * uint64(degree))}
}

func newSummarySums() *summarySums {
	return &summarySums{degrees: [2]map[uint32]*degreeSum{{}, {}}}
}

func (t *summarySums) degree(side store.Side, degree uint32) *degreeSum {
	sum := t.degrees[side][degree]
	if sum == nil {
		sum = new(degreeSum)
		t.degrees[side][degree] = sum
	}
	return sum
}

// change applies add or subtract to the three sums that an edge is a term of.
func (t *summarySums) change(degrees [2]uint32, butterflies uint32, apply func(*edgeSum, edgeSum)) {
	term := oneEdge(degrees[store.Left], degrees[store.Right], butterflies)
	apply(&t.cells[binOf(degrees[store.Left])][binOf(degrees[store.Right])], term)
	for _, side := range store.Sides() {
		row := t.degree(side, degrees[side])
		sum := edgeSum{metamorphosis: row.metamorphosis}
		apply(&sum, term)
		row.metamorphosis = sum.metamorphosis
	}
}

// occurring returns the degrees that a node of the side has, ascending.
func (t *summarySums) occurring(side store.Side) []uint32 {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(t.degrees[side])), func(degree uint32) bool {
		return t.degrees[side][degree].nodes == 0
	})
}

func (t *summarySums) summary() *Summary {
	var s Summary
	var nodes [2]int
	for _, side := range store.Sides() {
		for _, degree := range t.occurring(side) {
			row := t.degrees[side][degree].row(side, degree)
			s.Degrees = append(s.Degrees, row)
			nodes[side] += row.Nodes
		}
	}
	var all edgeSum
	for i := range t.cells {
		for j, cell := range &t.cells[i] {
			if cell.edges > 0 {
				all.add(cell)
				s.Cells = append(s.Cells, Cell{1 << i, 1 << j, int(cell.edges),
					cell.caterpillars, cell.butterflies, cell.metamorphosis.mean(cell.edges)})
			}
		}
	}
	s.Stats = Stats{nodes[store.Left], nodes[store.Right], int(all.edges), all.caterpillars, all.butterflies / 4}
	return &s
}

// summarySumsOf sums up a counted graph in parallel.
func summarySumsOf(c *Counts) *summarySums {
	t := newSummarySums()
	var classes [2]degreeClasses
	for _, side := range store.Sides() {
		classes[side] = classify(c.degrees[side])
		for class, degree := range classes[side].degree {
			t.degree(side, degree).nodes = classes[side].nodes[class]
		}
	}
	parts := min(runtime.GOMAXPROCS(0), 1+len(c.butterflies)>>15)
	var merging sync.Mutex
	parallel.All(parts, func(part int) {
		from, _ := slices.BinarySearch(c.offsets, uint32(len(c.butterflies)*part/parts))
		to, _ := slices.BinarySearch(c.offsets, uint32(len(c.butterflies)*(part+1)/parts))
		cells, sums := sumEdges(c, &classes, from, to)
		merging.Lock()
		defer merging.Unlock()
		for _, side := range store.Sides() {
			for class, sum := range sums[side] {
				t.degrees[side][classes[side].degree[class]].metamorphosis.add(sum)
			}
		}
		for i := range cells {
			for j := range cells[i] {
				t.cells[i][j].add(cells[i][j])
			}
		}
	})
	return t
}

// sumEdges sums the edges of a run of left nodes by cell and by degree class.
func sumEdges(c *Counts, classes *[2]degreeClasses, from, to int) (*cellSums, [2][]fixedSum) {
	left, right := &classes[store.Left], &classes[store.Right]
	cells, leftSums, rightSums := new(cellSums), make([]fixedSum, len(left.degree)), make([]fixedSum, len(right.degree))
	offsets, neighbors, rightDegrees := c.offsets, c.neighbors, c.degrees[store.Right]
	for node := from; node < to; node++ {
		start, end := offsets[node], offsets[node+1]
		if start == end {
			continue
		}
		row, butterflies := &cells[binOf(end-start)], c.butterflies[start:end]
		var own fixedSum
		for i, other := range neighbors[start:end] {
			degree := rightDegrees[other]
			cell, paths := &row[binOf(degree)&31], caterpillars(end-start, degree)
			cell.edges++
			cell.caterpillars += paths
			if butterflies[i] > 0 {
				term := coefficient(butterflies[i], paths)
				cell.butterflies += uint64(butterflies[i])
				cell.metamorphosis.add(term)
				own.add(term)
				rightSums[right.class[degree]].add(term)
			}
		}
		leftSums[left.class[end-start]].add(own)
	}
	return cells, [2][]fixedSum{leftSums, rightSums}
}

// degreeClasses numbers the few distinct degrees of a side, so that a worker's
// sums stay small however large a hub is.
type degreeClasses struct {
	class  []uint32 // by degree
	degree []uint32 // by class
	nodes  []uint64 // by class
}

func classify(degrees []uint32) degreeClasses {
	if len(degrees) == 0 {
		return degreeClasses{}
	}
	c := degreeClasses{class: make([]uint32, slices.Max(degrees)+1)}
	for _, degree := range degrees {
		c.class[degree]++
	}
	for degree, nodes := range c.class {
		if nodes > 0 {
			c.class[degree] = uint32(len(c.degree))
			c.degree, c.nodes = append(c.degree, uint32(degree)), append(c.nodes, uint64(nodes))
		}
	}
	return c
}
