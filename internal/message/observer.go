package message

import "context"

// An Observer is a store.Observer, which documents it.
type Observer interface {
	Notice(text string)
	Progress(phase string, done, total int64)
}

// An OptionNamer is an observer that has its own words for options.
type OptionNamer interface{ Word(Setting) string }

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
	return silentObserver{}
}

type silentObserver struct{}

func (silentObserver) Notice(string)                 {}
func (silentObserver) Progress(string, int64, int64) {}

// Noticef tells the context's observer something that is no error.
func Noticef(ctx context.Context, format string, args ...any) {
	ObserverFrom(ctx).Notice(TextFor(ctx, Errorf(format, args...)))
}

// Warnf is Noticef for something that should not be hidden.
func Warnf(ctx context.Context, format string, args ...any) {
	observer, text := ObserverFrom(ctx), TextFor(ctx, Errorf(format, args...))
	if warned, ok := observer.(interface{ Warning(text string) }); ok {
		warned.Warning(text)
	} else {
		observer.Notice("warning: " + text)
	}
}

// TextFor returns an error's text in the words of the context's observer.
func TextFor(ctx context.Context, err error) string {
	if namer, ok := ObserverFrom(ctx).(OptionNamer); ok {
		return Text(err, namer.Word)
	}
	return err.Error()
}
