package sweep

import (
	"context"
	"sync"
	"sync/atomic"
)

// A job is one count under way. Once its context is cancelled every step
// returns at once, and what it leaves behind is discarded.
type job struct {
	plan
	ctx   context.Context
	edges int
	pages pages

	reporting sync.Mutex
	progress  func(done, total int64)
	done      int64
}

func (j *job) stopped() bool { return j.ctx.Err() != nil }

// total is the whole of the progress: every edge has a slot on each side.
func (j *job) total() int64 { return 2 * int64(j.edges) }

// advance reports that more slots are settled.
func (j *job) advance(slots int64) {
	j.reporting.Lock()
	defer j.reporting.Unlock()
	j.done += slots
	j.progress(j.done, j.total())
}

// each hands the tasks, in order, to whichever of the workers is free. The
// caller is worker 0, so a small job starts no goroutine.
func (j *job) each(workers, tasks int, do func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for !j.stopped() {
			task := int(next.Add(1)) - 1
			if task >= tasks {
				return
			}
			do(worker, task)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(workers, tasks); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// together runs independent steps side by side.
func (j *job) together(steps ...func()) {
	j.each(j.workers, len(steps), func(_, task int) { steps[task]() })
}

// eachRun cuts a side's live nodes into runs of about j.grain slots, and hands
// those to the workers.
func (j *job) eachRun(workers int, s *side, do func(worker, lo, hi int)) {
	starts := s.offsets[s.first:s.last]
	cut := func(task int) int { return s.first + below(starts, int(s.offsets[s.first])+task*j.grain) }
	j.each(workers, s.slots(s.first, s.last)/j.grain+1, func(worker, task int) {
		if lo, hi := cut(task), cut(task+1); lo < hi {
			do(worker, lo, hi)
		}
	})
}

// cleared zeroes an array that has served its purpose, for another use: that
// costs less than touching fresh pages.
func (j *job) cleared(values []uint32) []uint32 {
	j.each(j.workers, len(values)/j.grain+1, func(_, task int) {
		clear(values[task*j.grain : min((task+1)*j.grain, len(values))])
	})
	return values
}
