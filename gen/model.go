// Package gen draws random bipartite graphs that look like a source, stores them
// with their recipes, and keeps them up to date as the source changes.
//
// A model sees only the source's Profile. A seed gives the same graph on any
// number of threads, and whatever the order in which the source's nodes came;
// that is promised for one architecture.
package gen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bgq/bgq/gen/internal/chunglu"
	"github.com/bgq/bgq/gen/internal/edgeset"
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
)

// A model is one row of the table of models.
type model struct {
	name Model
	// edgeBytes is the least memory that drawing a graph takes for each edge.
	edgeBytes int64
	// tunable says whether it heeds Options.Tolerance and Options.Effort.
	tunable bool
	// draw returns batches of edges, which may repeat.
	draw func(context.Context, *target) ([][]store.Edge, memory, error)
	// follow returns what brings a graph up to date. If it is nil, a fresh draw does.
	follow func(context.Context, *move) (edgeset.Change, memory, error)
	// local says that follow is quick, and reads little, when the change is small.
	local bool
}

var models = []model{
	{name: ChungLu, edgeBytes: chunglu.EdgeBytes, draw: drawChungLu, follow: followChungLu, local: true},
	{name: BTER, edgeBytes: chunglu.EdgeBytes, draw: drawBTER, follow: followBTER, local: true},
	{name: Fit, edgeBytes: 48, tunable: true, draw: drawFit, follow: followFit},
	{name: Shuffle, edgeBytes: 24, draw: drawShuffle},
}

// A memory is what a model must know to follow its graph later, beyond the
// profile and each node's target degree. It is nil if there is nothing.
type memory interface {
	// Renumber gives the nodes new numbers, by their old ones.
	Renumber(numbers [2][]uint32)
	// AppendTo appends the memory to the rest of a state.
	AppendTo([]byte) []byte
}

// Models lists the models.
func Models() []Model {
	names := make([]Model, len(models))
	for i, m := range models {
		names[i] = m.name
	}
	return names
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
	// Tolerance is the curve error at which Fit stops, and Effort the work that it
	// may spend, as a multiple of the default. For each, 0 means the default.
	Tolerance, Effort float64
	// Replace allows a stored graph to be overwritten.
	Replace bool
}

// Check returns an ErrOption if the options are invalid. Every function that
// takes options checks them; this lets a caller do so before it reads any input.
func (o Options) Check() error {
	_, err := o.resolve()
	return err
}

// A method is a model with checked options that have their defaults filled in.
type method struct {
	*model
	Options
}

func (o Options) resolve() (method, error) {
	o.Model, o.Scale = cmp.Or(o.Model, BTER), cmp.Or(o.Scale, 1)
	i := slices.Index(Models(), o.Model)
	if i < 0 {
		return method{}, fmt.Errorf("%w: no model is called %q; the models are %q", ErrOption, o.Model, Models())
	}
	for j, value := range []float64{o.Scale, o.Tolerance, o.Effort} {
		if !(value >= 0) || math.IsInf(value, 0) {
			return method{}, fmt.Errorf("%w: the %s must be a positive number, not %v", ErrOption, []string{"scale", "tolerance", "effort"}[j], value)
		}
	}
	if !models[i].tunable && o.Tolerance+o.Effort > 0 {
		return method{}, fmt.Errorf("%w: the model %s takes no tolerance or effort", ErrOption, o.Model)
	}
	return method{&models[i], o}, nil
}
