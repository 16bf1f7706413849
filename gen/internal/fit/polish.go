// Polishing closes the gaps that are left, by swaps that keep every degree and
// lower the loss. It works in rounds. Within one it trusts the evaluator; an
// exact count then tells the truth, and the next round starts from the best graph.

package fit

import (
	"context"
	"slices"

	"github.com/bgq/bgq/store"
)

const (
	// A round takes a share of the budget, or several times its measurement if that is more.
	roundsPerBudget, countsPerRound = 32, 3
	// The work for one edge beyond which the evaluator samples.
	firstLimit, lastLimit = 1 << 11, 1 << 40
	// margin is the share of the tolerance that a round aims for, so that an
	// estimate that is a little off still passes its measurement.
	margin = 0.8
	// A round is stuck after so many tries for each edge without a swap. After a
	// round that gained nothing, the next takes its first swaps whatever they cost.
	stuckAfter, forcedSwaps = 32, 3
)

// A polishRound is the state of polishing between two measurements.
type polishRound struct {
	*fitter
	evaluator     *swapEvaluator
	members       [][]uint32 // by term: the nodes of its bin
	now           termValues // as estimated
	metamorphosis []float32  // by left slot: the edge's metamorphosis when last measured
	swaps         int        // made so far
	forced        int        // how many swaps it takes whatever they cost
	// With fewChanges it takes only swaps that gain more than is typical of late.
	// It tries more of them and changes fewer edges.
	fewChanges  bool
	typicalGain float64
}

// polish improves f.best until it meets the objective, the budget is spent, or no
// swap is possible.
func (f *fitter) polish(ctx context.Context, fewChanges bool) error {
	limit, forced := int64(firstLimit), 0
	for f.size() > 0 && f.work < f.budget && !f.objective.met(f.best.values, 1) {
		start := f.best
		r, err := f.newRound(ctx, limit, fewChanges)
		if err != nil {
			return err
		}
		r.forced = forced
		until := min(f.budget, f.work+max(f.budget/roundsPerBudget, countsPerRound*start.cost))
		if err := r.run(ctx, until); err != nil || forced > 0 && r.swaps == 0 {
			return err
		}
		end, err := f.measure(ctx)
		if err != nil {
			return err
		}
		forced = 0
		if f.best == start {
			forced = forcedSwaps
		}
		// Choosing by samples favours lucky ones. If much of the gain was luck, sample more.
		expectedGain := start.loss - f.objective.loss(r.now)
		if expectedGain > 0 && start.loss-end.loss < 0.75*expectedGain {
			limit = min(2*limit, lastLimit)
		}
	}
	return nil
}

// newRound makes the working graph the best one again.
func (f *fitter) newRound(ctx context.Context, limit int64, fewChanges bool) (*polishRound, error) {
	r := &polishRound{fitter: f, fewChanges: fewChanges, now: slices.Clone(f.best.values), metamorphosis: make([]float32, 0, f.size())}
	f.clear()
	for u := range uint32(len(f.rows[store.Left])) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, v := range f.best.graph.Neighbors(store.Left, u) {
			f.join(store.Left, u, v)
			butterflies := float64(f.best.butterflies[len(r.metamorphosis)])
			r.metamorphosis = append(r.metamorphosis, float32(butterflies/max(1, f.caterpillars(store.Left, u, v))))
		}
	}
	r.members = make([][]uint32, len(r.now))
	for _, s := range store.Sides() {
		copy(r.members[f.objective.firstTerm[s]:], f.bins[s])
	}
	r.evaluator = newSwapEvaluator(f.graph, f.objective, limit, f.random)
	return r, nil
}

func (r *polishRound) run(ctx context.Context, until int64) error {
	patience := stuckAfter * r.size()
	for tries, lastSwap := 0, 0; r.work < until && tries-lastSwap < patience && !r.objective.met(r.now, margin); tries++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if tries%reportEvery == 0 {
			r.report()
		}
		r.work += proposalCost
		s, a, b := r.propose()
		if r.keepsPairs(s, a, b) && r.canSwap(s, a, b) && r.try(s, a, b) {
			lastSwap = tries
		}
	}
	return nil
}

// try swaps two slots, and swaps them back unless that gains enough.
func (r *polishRound) try(s store.Side, a, b uint32) (taken bool) {
	e := r.evaluator
	copy(e.values, r.now)
	measured := [2]float32{e.addEdge(s, a, -1), e.addEdge(s, b, -1)}
	e.exchange(s, a, b)
	after := [2]float32{e.addEdge(s, a, 1), e.addEdge(s, b, 1)}
	gain := r.objective.loss(r.now) - r.objective.loss(e.values)
	if r.fewChanges && gain > 0 {
		r.typicalGain += (gain - r.typicalGain) / 16
	}
	taken = (gain > r.typicalGain || r.swaps < r.forced) && !r.cutsOffPiece(s, a, b)
	if taken {
		copy(r.now, e.values)
		measured = after
		r.swaps++
	} else {
		e.exchange(s, a, b)
	}
	*r.metamorphosisOf(s, a), *r.metamorphosisOf(s, b) = measured[0], measured[1]
	return taken
}

func (r *polishRound) metamorphosisOf(s store.Side, slot uint32) *float32 {
	if s == store.Right {
		slot = r.twin[s][slot]
	}
	return &r.metamorphosis[slot]
}
