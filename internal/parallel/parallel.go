// Package parallel runs numbered tasks on several threads.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// OnWorkers hands the tasks, in order, to whichever of the workers is free, until
// the context ends. The caller is worker 0, so a single task starts no goroutine.
func OnWorkers(ctx context.Context, workers, tasks int, do func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for {
			task := int(next.Add(1)) - 1
			if task >= tasks || ctx.Err() != nil {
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

// Each runs the tasks on GOMAXPROCS workers, and returns the context's error.
func Each(ctx context.Context, tasks int, do func(task int)) error {
	OnWorkers(ctx, runtime.GOMAXPROCS(0), tasks, func(_, task int) { do(task) })
	return ctx.Err()
}

// Ranges cuts the numbers below n into ranges of a size and runs them as Each does.
func Ranges(ctx context.Context, n, size int, do func(from, to int)) error {
	return Each(ctx, (n+size-1)/size, func(i int) { do(i*size, min(n, (i+1)*size)) })
}

// All runs tasks that are too short to be worth cancelling.
func All(tasks int, do func(task int)) { _ = Each(context.Background(), tasks, do) }
