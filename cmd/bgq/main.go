// Command bgq stores bipartite graphs, measures their butterflies and
// metamorphosis, and generates graphs like them. Run bgq help to see how.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
	"github.com/bgq/bgq/cmd/bgq/internal/outfile"
	"github.com/bgq/bgq/gen"
	"github.com/bgq/bgq/query"
	"github.com/bgq/bgq/store/formats"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	if len(os.Args) == 2 && os.Args[1] == "--version" {
		os.Exit(conclude("", printVersion()))
	}
	// A damaged page can make bbolt recurse for ever. That should end soon.
	debug.SetMaxStack(64 << 20)
	signal.Ignore(syscall.SIGPIPE)
	ctx, cancel := context.WithCancel(context.Background())
	s := newSession()
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go s.watchSignals(signals, cancel)
	os.Exit(conclude("", s.run(ctx, defaultSettings(), os.Args[1:])))
}

// interruptGrace is how long a command has to stop by itself. After that the
// process just ends, which the catalog survives as it does any crash.
const interruptGrace = 600 * time.Millisecond

// An interrupter passes Ctrl-C to a command at the shell's prompt, if one runs.
type interrupter struct {
	line atomic.Pointer[context.CancelFunc]
}

func (i *interrupter) watchSignals(signals <-chan os.Signal, cancel context.CancelFunc) {
	for received := range signals {
		if line := i.line.Swap(nil); line != nil && received == os.Interrupt {
			(*line)()
			continue
		}
		cancel()
		time.Sleep(interruptGrace)
		outfile.Abandon()
		os.Exit(conclude("", context.Canceled))
	}
}

// A usageError is a mistake in the command line.
type usageError struct{ error }

func (u usageError) Unwrap() error { return u.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported ends a command whose failures have all been shown.
var errReported = errors.New("failed")

// conclude shows an error, after where, and returns the exit code for it.
func conclude(where string, err error) int {
	code := exitFailure
	switch {
	case err == nil, closedPipe(err):
		return 0
	case errors.Is(err, errReported):
		return code
	case errors.Is(err, context.Canceled):
		code, err = exitInterrupted, errors.New("interrupted")
	case errors.As(err, new(usageError)), errors.Is(err, formats.ErrOption), errors.Is(err, gen.ErrOption), errors.Is(err, query.ErrCondition):
		code = exitUsage
	}
	console.New(false).Say(where + errorText(err))
	return code
}

// closedPipe reports whether the reader of the output has gone, as head does.
func closedPipe(err error) bool {
	const windowsBrokenPipe, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || os.PathSeparator == '\\' && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsPipeClosing))
}
