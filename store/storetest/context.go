package storetest

import (
	"context"
	"sync/atomic"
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
