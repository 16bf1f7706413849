// Package model has the table of models. It draws a graph by any of them, makes
// one follow a new profile, and encodes the state that is kept in between.
package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/edgeset"
	"github.com/bgq/bgq/gen/internal/fit"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/gen/internal/rng"
	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/store"
)

// A model is one row of the table of models.
type model struct {
	name string
	cost memory.Cost // of drawing a graph
	// tolerance is the usual one, or 0 if it heeds no tolerance or effort.
	tolerance float64
	// communities says that it needs those of the source, and heeds a mixing.
	communities bool
	// draw returns batches of edges, which may repeat.
	draw func(context.Context, *drawRequest) ([][]store.Edge, Data, error)
	// follow returns what brings a graph up to date. If it is nil, a fresh draw does.
	follow func(context.Context, *followRequest) (edgeset.Change, Data, error)
	// local says that follow is quick, and reads little, when the change is small.
	local bool
	// shares says that draw can give a share of the edges.
	shares bool
	// blocks reads the block of each node from the model's data. It is nil if there are none.
	blocks func(data []byte, nodes [2]int) ([2][]uint32, error)
}

var models = []model{
	{name: "cl", cost: chunglu.Cost, draw: drawChungLu, follow: followChungLu, local: true, shares: true},
	{name: "bter", cost: chunglu.Cost, draw: drawBTER, follow: followBTER, local: true, shares: true, blocks: blocksOfBTER},
	{name: "fit", cost: memory.Cost{Node: 64, Edge: 64}, tolerance: fit.DefaultTolerance, draw: drawFit, follow: followFit},
	{name: "shuffle", cost: memory.Cost{Node: 56, Edge: 24}, draw: drawShuffle},
	{name: "planted", cost: memory.Cost{Node: 256, Edge: 128}, tolerance: 0.015, communities: true, draw: drawPlanted, follow: followPlanted, blocks: blocksOfPlanted},
}

// Names lists the models.
func Names() []string {
	names := make([]string, len(models))
	for i, m := range models {
		names[i] = m.name
	}
	return names
}

// A Generator draws graphs by a recipe that has been checked.
type Generator struct {
	store.Recipe
	row   *model
	share chunglu.Share // of the edges, that Draw gives
}

// NewGenerator returns the generator of a recipe, or says what is wrong with that.
func NewGenerator(r store.Recipe) (Generator, error) {
	i := slices.Index(Names(), r.Model)
	if i < 0 {
		return Generator{}, fmt.Errorf("no model is called %q; the models are %q", r.Model, Names())
	}
	names := []string{"scale", "tolerance", "effort"}
	for j, value := range []float64{r.Scale, r.Tolerance, r.Effort} {
		if !(value >= 0) || math.IsInf(value, 0) {
			return Generator{}, fmt.Errorf("the %s must be a positive number, not %v", names[j], value)
		}
	}
	if models[i].tolerance == 0 && r.Tolerance+r.Effort > 0 {
		return Generator{}, fmt.Errorf("the model %s takes no tolerance or effort", r.Model)
	}
	if r.HasMixing && !models[i].communities {
		return Generator{}, fmt.Errorf("the model %s takes no mixing", r.Model)
	}
	if !(r.Mixing >= 0 && r.Mixing <= 1) {
		return Generator{}, fmt.Errorf("the mixing must be from 0 to 1, not %v", r.Mixing)
	}
	return Generator{r, &models[i], chunglu.Whole}, nil
}

// Share returns the generator of one of so many shares of the edges, counting from 1.
func (g Generator) Share(number, of int) (Generator, error) {
	if !g.row.shares {
		return g, fmt.Errorf("the model %s is drawn whole; only cl and bter come in parts", g.Model)
	}
	const maxShares = 1 << 20
	if number < 1 || number > of || of > maxShares {
		return g, fmt.Errorf("there is no part %d of %d; they count from 1, up to %d", number, of, maxShares)
	}
	g.share = chunglu.Share{Index: number - 1, Of: of}
	return g, nil
}

// NeedsCommunities reports whether a profile must have them.
func (g Generator) NeedsCommunities() bool { return g.row.communities }

// withDefaults returns the recipe as the model should read it.
func (g Generator) withDefaults() store.Recipe {
	g.Tolerance = cmp.Or(g.Tolerance, g.row.tolerance)
	return g.Recipe
}

// Scaled returns a profile at the recipe's scale, if such a graph fits in memory.
func (g Generator) Scaled(ctx context.Context, p *profile.Profile) (*profile.Profile, error) {
	if g.NeedsCommunities() && p.Communities == nil {
		return nil, message.Errorf("the model %s needs a profile with communities; make one with %v", g.Model, message.ProfileCommunities)
	}
	scaled, err := p.Scaled(ctx, g.Scale)
	if err != nil {
		return nil, err
	}
	lefts, rights := int64(scaled.Classes[store.Left].Nodes()), int64(scaled.Classes[store.Right].Nodes())
	if err := store.CheckSize(lefts, rights, int64(scaled.Edges()), 0); err != nil {
		return nil, err
	}
	return scaled, g.Cost().Reserve(lefts+rights, int64(scaled.Edges()/g.share.Of))
}

// Cost returns that of drawing a graph.
func (g Generator) Cost() memory.Cost { return g.row.cost }

// The branches of a recipe's seed.
const (
	orderBranch = iota
	drawBranch
	roundBranch
	trialBranch
)

func (g Generator) branch(branch uint64) rng.Seed { return rng.Seed(g.Seed).Sub(branch) }

// Trial returns the generator of one of many trials, which has a seed of its own.
func (g Generator) Trial(i int) Generator {
	g.Seed = uint64(g.branch(trialBranch).Sub(uint64(i)))
	return g
}
