package sweep

import (
	"context"
	"sync"

	"github.com/bgq/bgq/internal/parallel"
)

// A sweeper is one count under way. Once its context is cancelled every step
// returns at once, and what it leaves behind is discarded.
type sweeper struct {
	plan
	ctx   context.Context
	edges int

	reporting sync.Mutex
	progress  func(done, total int64)
	done      int64
}

func (j *sweeper) stopped() bool { return j.ctx.Err() != nil }

// total is the whole of the progress: every edge has a slot on each side.
func (j *sweeper) total() int64 { return 2 * int64(j.edges) }

// advance reports that more slots are settled.
func (j *sweeper) advance(slots int64) {
	j.reporting.Lock()
	defer j.reporting.Unlock()
	j.done += slots
	j.progress(j.done, j.total())
}

func (j *sweeper) each(workers, tasks int, do func(worker, task int)) {
	parallel.OnWorkers(j.ctx, workers, tasks, do)
}

// together runs independent steps side by side.
func (j *sweeper) together(steps ...func()) {
	j.each(j.workers, len(steps), func(_, task int) { steps[task]() })
}

// eachRun cuts a side's live nodes into runs of about j.grain slots, and hands
// those to the workers.
func (j *sweeper) eachRun(workers int, s *sideRows, do func(worker, lo, hi int)) {
	starts := s.offsets[s.first:s.last]
	cut := func(task int) int { return s.first + countBelow(starts, int(s.offsets[s.first])+task*j.grain) }
	j.each(workers, s.slots(s.first, s.last)/j.grain+1, func(worker, task int) {
		if lo, hi := cut(task), cut(task+1); lo < hi {
			do(worker, lo, hi)
		}
	})
}

// cleared zeroes an array that has served its purpose, for another use: that
// costs less than touching fresh pages.
func (j *sweeper) cleared(values []uint32) []uint32 {
	j.each(j.workers, len(values)/j.grain+1, func(_, task int) {
		clear(values[task*j.grain : min((task+1)*j.grain, len(values))])
	})
	return values
}
