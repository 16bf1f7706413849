// Package gen draws random bipartite graphs that look like a source, stores them
// with their recipes, and keeps them up to date as the source changes.
//
// A model sees only the source's Profile. A seed gives the same graph on any
// number of threads, and whatever the order in which the source's nodes came;
// that is promised for one architecture. For Planted that order can change the
// source's communities, and so its profile.
package gen

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/bgq/bgq/gen/internal/model"
	"github.com/bgq/bgq/store"
)

// A Model names a way to draw a graph from a profile.
type Model string

// The models.
const (
	ChungLu Model = "cl"      // degrees in expectation, and nothing else
	BTER    Model = "bter"    // degrees in expectation, and the metamorphosis roughly
	Fit     Model = "fit"     // exact degrees, and the metamorphosis and totals closely
	Shuffle Model = "shuffle" // exact degrees, every such graph being equally likely
	Planted Model = "planted" // all that Fit keeps, and the communities
)

// Models lists the models.
func Models() []Model {
	var models []Model
	for _, name := range model.Names() {
		models = append(models, Model(name))
	}
	return models
}

// ErrOption is wrapped by the error for an option that is invalid whatever the source.
var ErrOption = errors.New("invalid option")

// Options say how to draw a graph. The zero value is BTER with seed 0 at the
// size of the source.
type Options struct {
	Model Model
	Seed  uint64
	// Scale is the size as a multiple of the source's; 0 means 1.
	Scale float64
	// Tolerance is the curve error at which Fit and Planted stop, and Effort the work that they
	// may spend, as a multiple of the default. For each, 0 means the default.
	Tolerance, Effort float64
	// Mixing, unless nil, is the share of Planted's edges that join different blocks.
	Mixing *float64
	// Replace allows a stored graph to be overwritten.
	Replace bool
}

// Check returns an ErrOption if the options are invalid. Every function that
// takes options checks them; this lets a caller do so before it reads any input.
func (o Options) Check() error {
	_, err := o.generator()
	return err
}

// generator checks the options, and fills in their defaults.
func (o Options) generator() (model.Generator, error) {
	recipe := store.Recipe{Model: string(cmp.Or(o.Model, BTER)), Seed: o.Seed, Scale: cmp.Or(o.Scale, 1), Tolerance: o.Tolerance, Effort: o.Effort}
	if o.Mixing != nil {
		recipe.Mixing, recipe.HasMixing = *o.Mixing, true
	}
	generator, err := model.NewGenerator(recipe)
	if err != nil {
		return generator, fmt.Errorf("%w: %w", ErrOption, err)
	}
	return generator, nil
}
