// Package estimate lets long work say beforehand how long it will take, and lets a caller decline it.
package estimate

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/bgq/bgq/internal/message"
)

// Long is the time from which work is worth a notice.
const Long = time.Minute

// ErrDeclined is returned for work beyond the limit of its context.
var ErrDeclined = errors.New("it would take too long")

type limitKey struct{}

// WithLimit returns a context that declines work of more than a time on one core.
func WithLimit(ctx context.Context, limit time.Duration) context.Context {
	return context.WithValue(ctx, limitKey{}, limit)
}

// Announce precedes parallel work that takes about so many nanoseconds on one core. That
// figure need only be right within a small factor, and must follow from the input alone.
func Announce(ctx context.Context, what string, nanoseconds float64) error {
	if limit, ok := ctx.Value(limitKey{}).(time.Duration); ok && nanoseconds > float64(limit) {
		return ErrDeclined
	}
	Notice(ctx, what, nanoseconds/1e9/float64(runtime.GOMAXPROCS(0)))
	return ctx.Err()
}

// Notice says how long something will take, if that is long.
func Notice(ctx context.Context, what string, seconds float64) {
	if seconds >= Long.Seconds() {
		message.Noticef(ctx, "%s will take roughly %s", what, inWords(seconds))
	}
}

func inWords(seconds float64) string {
	switch minutes := seconds / 60; {
	case minutes < 1.5:
		return "a minute"
	case minutes < 120:
		return fmt.Sprintf("%.0f minutes", minutes)
	case minutes < 48*60:
		return fmt.Sprintf("%.0f hours", minutes/60)
	default:
		return fmt.Sprintf("%.0f days", minutes/(24*60))
	}
}
