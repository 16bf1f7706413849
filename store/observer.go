package store

import "context"

// An Observer hears what long calls in any of bgq's packages are doing; the
// packages themselves never print. Its methods may be called from several
// goroutines at once and should return quickly.
type Observer interface {
	// Notice reports something that a person should know and that is no error.
	// A text that starts with "warning: " tells of damage, and should not be hidden.
	Notice(text string)
	// Progress reports that a phase, such as "counting", has done that much of
	// its total, which is 0 if unknown.
	Progress(phase string, done, total int64)
}

type observerKey struct{}

// WithObserver returns a context whose calls report to o, or to no one if o is nil.
func WithObserver(ctx context.Context, o Observer) context.Context {
	return context.WithValue(ctx, observerKey{}, o)
}

// ObserverFrom returns the context's observer, or one that ignores everything.
func ObserverFrom(ctx context.Context) Observer {
	if o, ok := ctx.Value(observerKey{}).(Observer); ok {
		return o
	}
	return deaf{}
}

type deaf struct{}

func (deaf) Notice(string)                 {}
func (deaf) Progress(string, int64, int64) {}
