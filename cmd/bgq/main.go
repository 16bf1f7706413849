// Command bgq stores bipartite graphs, measures their butterflies and
// metamorphosis, and generates graphs like them. Run bgq help to see how.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/bgq/bgq/cmd/bgq/internal/console"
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
	watchCollector(0, 0)
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	s := newSession()
	go s.watchSignals(signals, cancel)
	exit(s.run(ctx, defaultSettings(), os.Args[1:]))
}

// interruptGrace is how long a command has to stop by itself. After that the
// process just ends, which the catalog survives as it does any crash.
const interruptGrace = 600 * time.Millisecond

// watchSignals passes Ctrl-C to the command at the shell's prompt, if one runs, and
// otherwise ends the process.
func (s *session) watchSignals(signals <-chan os.Signal, cancel context.CancelFunc) {
	for received := range signals {
		cancelLine := s.cancelLine.Swap(nil)
		if cancelLine != nil && received == os.Interrupt {
			(*cancelLine)()
			continue
		}
		cancel()
		time.Sleep(interruptGrace)
		exitAtOnce(context.Canceled)
	}
}

// A usageError is a mistake in the command line.
type usageError struct{ error }

func (u usageError) Unwrap() error { return u.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errAlreadyShown ends a command whose failures have all been shown.
var errAlreadyShown = errors.New("failed")

func exit(err error) {
	showError("", err)
	os.Exit(exitCodeFor(err))
}

func exitCodeFor(err error) int {
	switch {
	case err == nil, isClosedPipe(err):
		return 0
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.As(err, new(usageError)), errors.Is(err, formats.ErrOption), errors.Is(err, gen.ErrOption), errors.Is(err, query.ErrCondition):
		return exitUsage
	}
	return exitFailure
}

func showError(prefix string, err error) {
	switch {
	case exitCodeFor(err) == 0, errors.Is(err, errAlreadyShown):
	case errors.Is(err, context.Canceled):
		console.New(false).Say(prefix + "interrupted")
	default:
		console.New(false).Say(prefix + errorText(err))
	}
}

// isClosedPipe reports whether the reader of the output has gone, as head does.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || os.PathSeparator == '\\' && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsPipeClosing))
}
