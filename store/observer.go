package store

import (
	"context"

	"github.com/bgq/bgq/internal/message"
)

// An Observer hears what long calls in any of bgq's packages are doing; the
// packages themselves never print. Its methods may be called from several
// goroutines at once and should return quickly.
type Observer interface {
	// Notice reports something that a person should know and that is no error.
	Notice(text string)
	// Progress reports that a phase, such as "counting", has done that much of
	// its total, which is 0 if unknown.
	Progress(phase string, done, total int64)
}

// A WarningObserver hears warnings apart from notices. Any other Observer gets
// them as notices that start with "warning: ".
type WarningObserver interface {
	Observer
	// Warning reports something that should not be hidden, such as damage.
	Warning(text string)
}

// WithObserver returns a context whose calls report to o, or to no one if o is nil.
func WithObserver(ctx context.Context, o Observer) context.Context {
	return message.WithObserver(ctx, o)
}

// ObserverFrom returns the context's observer, or one that ignores everything.
func ObserverFrom(ctx context.Context) Observer { return message.ObserverFrom(ctx) }
