package degrees

import (
	"math"
	"slices"

	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store"
)

// Scale returns the classes of a graph k times the size, and the share of its
// edge ends that had to be moved from where the sampled degrees put them.
//
// A whole k gives k times the nodes of each degree. Any other samples the sorted
// degrees evenly, caps them at the other side's size, and brings both sums to k
// times the edges, narrowing their range until some simple graph has the degrees.
// A new degree takes the metamorphosis of the nearest old one.
func Scale(classes [2]Classes, k float64) (scaled [2]Classes, movedShare float64) {
	var sampled [2]Classes
	var active [2]int
	for side := range classes {
		sampled[side] = classes[side].sample(k)
		active[side] = sampled[side].active().Nodes()
	}
	if k == math.Trunc(k) {
		return sampled, 0
	}
	edges := int(math.Round(k * float64(classes[store.Left].Edges())))
	edges = min(max(edges, active[store.Left], active[store.Right]), active[store.Left]*active[store.Right])
	scaled = realizable(sampled, active, edges)
	moved, ends := 0, 0
	for side := range scaled {
		moved += sampled[side].distance(scaled[side])
		ends += max(sampled[side].Edges(), edges)
		for i := range scaled[side] {
			scaled[side][i].Metamorphosis = classes[side].metamorphosisNear(scaled[side][i].Degree)
		}
	}
	return scaled, float64(moved) / float64(max(1, ends))
}

// realizable returns degrees near the sampled ones that sum to edges and that some
// simple graph has. The active nodes must allow that many edges.
//
// Each round narrows a side's range of degrees, first from above and then from
// below, towards the two whole numbers around its mean. Degrees as even as that
// always have a graph, so the rounds end there at the latest.
func realizable(sampled [2]Classes, active [2]int, edges int) (scaled [2]Classes) {
	least, most := [2]int{1, 1}, [2]int{active[store.Right], active[store.Left]}
	for {
		for side := range scaled {
			scaled[side] = sampled[side].summingTo(edges, least[side], most[side])
		}
		if Check(scaled) == nil {
			return scaled
		}
		lower, higher := most, least
		for side, nodes := range active {
			lower[side] = max(min(most[side], scaled[side].Max())*15/16, (edges+nodes-1)/nodes)
			higher[side] = min(least[side]*17/16+1, edges/nodes)
		}
		if lower != most {
			most = lower
		} else {
			least = higher
		}
	}
}

func (c Classes) sample(k float64) (sampled Classes) {
	below, taken := 0, 0
	for _, class := range c {
		below += class.Nodes
		class.Nodes = int(math.Round(k*float64(below))) - taken
		taken += class.Nodes
		if class.Nodes > 0 {
			sampled = append(sampled, class)
		}
	}
	return sampled
}

// active returns the classes of the nodes that have an edge.
func (c Classes) active() Classes {
	first, _ := c.Search(1)
	return c[first:]
}

// summingTo moves the degrees of the nodes that have edges, within least to most,
// until they sum to edges. Steps of 1 are spread evenly over the nodes, so they
// fall on common degrees, whose neighbours occur too, and leave the curve alone.
func (c Classes) summingTo(edges, least, most int) Classes {
	c = slices.Clone(c)
	for i, class := range c {
		if class.Degree > 0 {
			c[i].Degree = min(max(class.Degree, least), most)
		}
	}
	for gap := edges - c.Edges(); gap != 0; gap = edges - c.Edges() {
		step := max(-1, min(gap, 1))
		canMove := func(class query.Degree) bool {
			return class.Degree > 0 && class.Degree+step >= least && class.Degree+step <= most
		}
		movable := 0
		for _, class := range c {
			if canMove(class) {
				movable += class.Nodes
			}
		}
		steps, below, taken := min(gap*step, movable), 0, 0
		for i, class := range c {
			if canMove(class) {
				below += class.Nodes
				class.Degree += step
				class.Nodes = (steps*below+movable/2)/movable - taken
				c[i].Nodes -= class.Nodes
				taken += class.Nodes
				c = append(c, class)
			}
		}
		c = c.merged()
	}
	return c.merged()
}

// merged returns the classes in order, each degree once and none empty.
func (c Classes) merged() (merged Classes) {
	for _, side := range Split(c) {
		for _, class := range side {
			last := len(merged) - 1
			if last >= 0 && merged[last].Degree == class.Degree {
				merged[last].Nodes += class.Nodes
			} else {
				merged = append(merged, class)
			}
		}
	}
	return merged
}

// distance sums the differences in degree, rank by rank, of equally many nodes.
func (c Classes) distance(other Classes) (distance int) {
	c, other = slices.Clone(c), slices.Clone(other)
	for len(c) > 0 {
		nodes, gap := min(c[0].Nodes, other[0].Nodes), c[0].Degree-other[0].Degree
		distance += nodes * max(gap, -gap)
		for _, list := range []*Classes{&c, &other} {
			(*list)[0].Nodes -= nodes
			if (*list)[0].Nodes == 0 {
				*list = (*list)[1:]
			}
		}
	}
	return distance
}

func (c Classes) metamorphosisNear(degree int) float64 {
	i, found := c.Search(degree)
	if !found && degree < 2 {
		return 0
	}
	if i == len(c) || !found && i > 0 && c[i-1].Degree > 1 && degree-c[i-1].Degree < c[i].Degree-degree {
		i--
	}
	return c[i].Metamorphosis
}
