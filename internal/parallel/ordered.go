package parallel

import (
	"context"
	"iter"
	"runtime"
	"sync"
)

// maxAhead bounds the results that Ordered keeps in memory, however many threads there are.
const maxAhead = 32

// Ordered produces a result from each input, several at once, and consumes the
// results in the order of the inputs. It stops at the first error in that order.
//
// The inputs are drawn and the results consumed on the caller's goroutine. A result
// that has been consumed is given to produce again, so that its buffers are reused.
func Ordered[In, Out any](ctx context.Context, inputs iter.Seq[In], produce func(In, *Out) error, consume func(*Out) error) error {
	type task struct {
		out       Out
		err       error
		producing sync.WaitGroup
	}
	ahead := min(2*runtime.GOMAXPROCS(0), maxAhead)
	var running []*task
	defer func() {
		for _, t := range running {
			t.producing.Wait()
		}
	}()
	finishOldest := func() (*task, error) {
		t := running[0]
		running = running[1:]
		t.producing.Wait()
		if t.err != nil {
			return nil, t.err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return t, consume(&t.out)
	}
	for in := range inputs {
		t := new(task)
		if len(running) == ahead {
			var err error
			t, err = finishOldest()
			if err != nil {
				return err
			}
		}
		running = append(running, t)
		t.producing.Go(func() { t.err = produce(in, &t.out) })
	}
	for len(running) > 0 {
		if _, err := finishOldest(); err != nil {
			return err
		}
	}
	return ctx.Err()
}
