package query

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/bgq/bgq/internal/estimate"
	"github.com/bgq/bgq/query/internal/backbone"
	"github.com/bgq/bgq/query/internal/chance"
	"github.com/bgq/bgq/query/internal/pairs"
	"github.com/bgq/bgq/store"
)

// A NullModel says how many neighbours two nodes would share by chance.
type NullModel string

// The null models.
const (
	SDSM           NullModel = "sdsm"           // the degrees of both sides hold on average
	Hypergeometric NullModel = "hypergeometric" // the two degrees hold exactly, and all neighbours are alike
)

// A Correction makes up for testing every pair of the nodes that have an edge.
type Correction string

// The corrections.
const (
	NoCorrection      Correction = "none"
	Bonferroni        Correction = "bonferroni" // alpha bounds the chance of any false link
	BenjaminiHochberg Correction = "bh"         // alpha bounds the expected share of false links
)

// BackboneOptions choose the test. The zero value is SDSM with BenjaminiHochberg at 0.05.
type BackboneOptions struct {
	Null       NullModel
	Alpha      float64
	Correction Correction
}

// A TestedLink is a link with the chance of sharing as much or more. P is not corrected.
type TestedLink struct {
	Link
	P float64
}

// Backbone returns the links of Project, in another order, whose nodes share more neighbours
// than chance gives. Its memory does not follow the links. They end early if the context does.
func Backbone(ctx context.Context, g *store.Graph, side store.Side, o BackboneOptions) (iter.Seq[TestedLink], error) {
	o, err := o.withDefaults()
	if err != nil {
		return nil, err
	}
	if err := reserve(resultCost, sizeOf(g)); err != nil {
		return nil, err
	}
	s, err := pairs.Of(ctx, g, side)
	if err != nil {
		return nil, err
	}
	if err := estimate.Announce(ctx, "finding the pairs", wedgeCost*s.Wedges); err != nil {
		return nil, err
	}
	tests, err := backbone.Count(ctx, s)
	if err != nil {
		return nil, err
	}
	degrees, midDegrees := g.Degrees(side), g.Degrees(side.Other())
	tail := chance.Hypergeometric(withEdges(midDegrees))
	if o.Null == SDSM {
		tail, err = chance.MaximumEntropy(ctx, degrees, midDegrees, tests.Kinds())
		if err != nil {
			return nil, err
		}
	}
	if err := tests.Run(ctx, tail); err != nil {
		return nil, err
	}
	threshold, count := o.Alpha, float64(pairsOf(uint64(withEdges(degrees))))
	switch o.Correction {
	case Bonferroni:
		threshold /= count
	case BenjaminiHochberg:
		threshold = tests.FalseDiscoveryThreshold(o.Alpha, count)
	}
	return testedLinks(g.Labels(side), s, midDegrees, tests.Passing(ctx, threshold)), nil
}

func (o BackboneOptions) withDefaults() (BackboneOptions, error) {
	o = BackboneOptions{cmp.Or(o.Null, SDSM), cmp.Or(o.Alpha, 0.05), cmp.Or(o.Correction, BenjaminiHochberg)}
	switch {
	case o.Null != SDSM && o.Null != Hypergeometric:
		return o, fmt.Errorf("the null model must be sdsm or hypergeometric, not %q", o.Null)
	case !(o.Alpha > 0 && o.Alpha <= 1):
		return o, fmt.Errorf("alpha must be above 0 and at most 1, not %v", o.Alpha)
	case !slices.Contains([]Correction{NoCorrection, Bonferroni, BenjaminiHochberg}, o.Correction):
		return o, fmt.Errorf("the correction must be none, bonferroni or bh, not %q", o.Correction)
	}
	return o, nil
}

func withEdges(degrees []uint32) (nodes int) {
	for _, degree := range degrees {
		nodes += int(min(degree, 1))
	}
	return nodes
}

// testedLinks turns each pair of classes into the links between their nodes.
func testedLinks(labels *store.Labels, s *pairs.Side, midDegrees []uint32, passing iter.Seq[backbone.Pair]) iter.Seq[TestedLink] {
	members := make([][]uint32, len(s.Classes))
	for node, class := range s.ClassOf {
		members[class] = append(members[class], uint32(node))
	}
	return func(yield func(TestedLink) bool) {
		for pair := range passing {
			var newman float64
			for mid := range inBoth(s.Mids(pair.U), s.Mids(pair.V)) {
				newman += 1 / float64(midDegrees[mid]-1)
			}
			link := TestedLink{weighLink(pair.Shared, s.Classes[pair.U].Degree, s.Classes[pair.V].Degree, newman), pair.P}
			for i, u := range members[pair.U] {
				others := members[pair.V]
				if pair.U == pair.V {
					others = others[i+1:]
				}
				for _, v := range others {
					link.Source, link.Target = labels.Label(min(u, v)), labels.Label(max(u, v))
					if !yield(link) {
						return
					}
				}
			}
		}
	}
}
