package network

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// Further starts are made while their springs number at most springBudget.
	maxStarts, springBudget = 20, 100_000
	stressRounds            = 30
	// lastStep is the share of its error by which the last round moves a pair of neighbours.
	lastStep = 0.02
	// hopPower below 1 shrinks long paths, which leaves more of the page to each neighbourhood.
	hopPower = 0.85
	// communityGap is added to the distance between nodes of different communities.
	communityGap = 0.7
)

// A spring pulls or pushes two places to a distance.
type spring struct {
	a, b   *r2.Vec
	length float64
}

// minimizeStress places the nodes so that distances on the page follow those in the
// graph, with an edge about 1 long. It keeps the best of several starts, since one
// may end in a fold.
func (c component) minimizeStress() {
	random := rand.New(rand.NewPCG(1, 1))
	springs := c.springs()
	best, least := make([]r2.Vec, len(c.nodes)), math.Inf(1)
	for range min(maxStarts, 1+springBudget/(1+len(springs))) {
		for _, n := range c.nodes {
			n.At = r2.Vec{X: random.Float64(), Y: random.Float64()}
		}
		descend(springs, random)
		if reached := stress(springs); reached < least {
			least = reached
			for i, n := range c.nodes {
				best[i] = n.At
			}
		}
	}
	for i, n := range c.nodes {
		n.At = best[i]
	}
}

func (c component) springs() []spring {
	springs := make([]spring, len(c.pairs))
	for i, p := range c.pairs {
		length := math.Pow(float64(p.hops), hopPower)
		if p.a.Community != p.b.Community {
			length += communityGap
		}
		springs[i] = spring{&p.a.At, &p.b.At, length}
	}
	return springs
}

// stress adds up the squares of the springs' relative errors.
func stress(springs []spring) (sum float64) {
	for _, s := range springs {
		relative := r2.Norm(r2.Sub(*s.a, *s.b))/s.length - 1
		sum += relative * relative
	}
	return sum
}

// descend is the method of Zheng, Pawar and Goodman, "Graph Drawing by Stochastic
// Gradient Descent" (2019). Each round relaxes every spring, by less than the round before.
func descend(springs []spring, random *rand.Rand) {
	step := 1.0
	for _, s := range springs {
		step = max(step, s.length*s.length)
	}
	decay := math.Pow(lastStep/step, 1.0/(stressRounds-1))
	for range stressRounds {
		random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
		for _, s := range springs {
			s.relax(min(1, step/(s.length*s.length)))
		}
		step *= decay
	}
}

// relax removes a share of the error in the spring's length.
func (s spring) relax(share float64) {
	apart := r2.Sub(*s.a, *s.b)
	distance := math.Sqrt(r2.Norm2(apart))
	if distance == 0 {
		return
	}
	shift := r2.Scale(share*(distance-s.length)/distance/2, apart)
	*s.a = r2.Sub(*s.a, shift)
	*s.b = r2.Add(*s.b, shift)
}

// turnLevel turns the nodes about their centre until they spread most from left to right.
func (c component) turnLevel() {
	var centre r2.Vec
	for _, n := range c.nodes {
		centre = r2.Add(centre, r2.Scale(1/float64(len(c.nodes)), n.At))
	}
	var xx, xy, yy float64
	for _, n := range c.nodes {
		d := r2.Sub(n.At, centre)
		xx += d.X * d.X
		xy += d.X * d.Y
		yy += d.Y * d.Y
	}
	turn := r2.NewRotation(-math.Atan2(2*xy, xx-yy)/2, centre)
	for _, n := range c.nodes {
		n.At = turn.Rotate(n.At)
	}
}
