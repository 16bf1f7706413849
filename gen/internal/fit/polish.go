// Polishing closes the gaps that are left, by swaps that keep every degree and
// lower the loss. It works in rounds. Within one it trusts the gauge; a census
// then tells the truth, and the next round starts from the best graph counted.

package fit

import (
	"context"
	"slices"

	"github.com/bgq/bgq/store"
)

const (
	// A round takes a share of the budget, or several times its census if that is more.
	roundsPerBudget, censusesPerRound = 32, 3
	// The work for one edge beyond which the gauge samples.
	firstLimit, lastLimit = 1 << 11, 1 << 40
	// margin is the share of the tolerance that a round aims for, so that an
	// estimate that is a little off still passes its census.
	margin = 0.8
	// A round is stuck after so many tries for each edge without a swap. After a
	// round that gained nothing, the next takes its first swaps whatever they cost.
	stuckAfter, kicks = 32, 3
)

// A round is the state of polishing between two censuses.
type round struct {
	*fitter
	gauge   *gauge
	members [][]uint32 // by term: the nodes of its bin
	now     figures    // as estimated
	closure []float32  // by left slot: the edge's metamorphosis when last measured
	swaps   int        // made so far
	forced  int        // how many swaps it takes whatever they cost
	// A thrifty round takes only swaps that gain more than is typical of late.
	// It tries more of them and changes fewer edges.
	thrifty     bool
	typicalGain float64
}

// polish improves f.best until it meets the aims, the budget is spent, or no
// swap is possible.
func (f *fitter) polish(ctx context.Context, thrifty bool) error {
	limit, forced := int64(firstLimit), 0
	for f.size() > 0 && f.work < f.budget && !f.aims.met(f.best.figures, 1) {
		start := f.best
		r, err := f.newRound(ctx, limit, thrifty)
		if err != nil {
			return err
		}
		r.forced = forced
		until := min(f.budget, f.work+max(f.budget/roundsPerBudget, censusesPerRound*start.cost))
		if err := r.run(ctx, until); err != nil || forced > 0 && r.swaps == 0 {
			return err
		}
		end, err := f.count(ctx)
		if err != nil {
			return err
		}
		forced = 0
		if f.best == start {
			forced = kicks
		}
		// Choosing by samples favours lucky ones. If much of the gain was luck, sample more.
		if hoped := start.loss - f.aims.loss(r.now); hoped > 0 && start.loss-end.loss < 0.75*hoped {
			limit = min(2*limit, lastLimit)
		}
	}
	return nil
}

// newRound makes the working graph the best one again.
func (f *fitter) newRound(ctx context.Context, limit int64, thrifty bool) (*round, error) {
	r := &round{fitter: f, thrifty: thrifty, now: slices.Clone(f.best.figures), closure: make([]float32, 0, f.size())}
	f.clear()
	for u := range uint32(len(f.rows[store.Left])) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, v := range f.best.graph.Neighbors(store.Left, u) {
			f.join(store.Left, u, v)
			butterflies := float64(f.best.butterflies[len(r.closure)])
			r.closure = append(r.closure, float32(butterflies/max(1, f.caterpillars(store.Left, u, v))))
		}
	}
	r.members = make([][]uint32, len(r.now))
	for _, s := range store.Sides() {
		copy(r.members[f.aims.firstTerm[s]:], f.bins[s])
	}
	r.gauge = newGauge(f.graph, f.aims, limit, f.random)
	return r, nil
}

func (r *round) run(ctx context.Context, until int64) error {
	patience := stuckAfter * r.size()
	for tries, lastSwap := 0, 0; r.work < until && tries-lastSwap < patience && !r.aims.met(r.now, margin); tries++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if tries%reportEvery == 0 {
			r.report()
		}
		r.work += proposalCost
		if s, a, b := r.propose(); r.canSwap(s, a, b) && r.try(s, a, b) {
			lastSwap = tries
		}
	}
	return nil
}

// try swaps two slots, and swaps them back unless that gains enough.
func (r *round) try(s store.Side, a, b uint32) (taken bool) {
	m := r.gauge
	copy(m.figures, r.now)
	closures := [2]float32{m.tally(s, a, -1), m.tally(s, b, -1)}
	m.exchange(s, a, b)
	newClosures := [2]float32{m.tally(s, a, 1), m.tally(s, b, 1)}
	gain := r.aims.loss(r.now) - r.aims.loss(m.figures)
	if r.thrifty && gain > 0 {
		r.typicalGain += (gain - r.typicalGain) / 16
	}
	if taken = gain > r.typicalGain || r.swaps < r.forced; taken {
		copy(r.now, m.figures)
		closures = newClosures
		r.swaps++
	} else {
		m.exchange(s, a, b)
	}
	*r.closureOf(s, a), *r.closureOf(s, b) = closures[0], closures[1]
	return taken
}

func (r *round) closureOf(s store.Side, slot uint32) *float32 {
	if s == store.Right {
		slot = r.twin[s][slot]
	}
	return &r.closure[slot]
}
