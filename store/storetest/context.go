package storetest

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/bgq/bgq/store"
)

// A CountdownContext is cancelled once its Err has been called a number of times.
type CountdownContext struct {
	context.Context
	ChecksLeft atomic.Int64 // negative for the calls after that
}

// CancelAfter returns a context that passes so many checks.
func CancelAfter(ctx context.Context, checks int64) *CountdownContext {
	c := &CountdownContext{Context: ctx}
	c.ChecksLeft.Store(checks)
	return c
}

// Err counts a check.
func (c *CountdownContext) Err() error {
	if c.ChecksLeft.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// OnProgress returns a context that calls do each time that a phase reports
// progress, one call at a time.
func OnProgress(ctx context.Context, do func(phase string)) context.Context {
	return store.WithObserver(ctx, &progressHook{do: do})
}

type progressHook struct {
	mutex sync.Mutex
	do    func(phase string)
}

func (h *progressHook) Notice(string) {}

func (h *progressHook) Progress(phase string, _, _ int64) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.do(phase)
}
