// Package fault holds the kinds of error that the catalog's layers share.
package fault

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/bgq/bgq/internal/message"
)

// The kinds, which package store exports and documents.
var (
	ErrDamaged   = errors.New("damaged")
	ErrFormat    = errors.New("not a catalog that this version reads")
	ErrLocked    = errors.New("locked")
	ErrNoCatalog = errors.New("no catalog")
)

// Damagedf returns an ErrDamaged.
func Damagedf(format string, args ...any) error { return message.Kindf(ErrDamaged, format, args...) }

// Guard runs code that follows pointers in the mapped file. bbolt trusts them, so
// on a damaged file it panics, or hands out memory that is not mapped; Guard turns
// both into an ErrDamaged. Any other panic is a bug, not damage, and goes on.
func Guard(do func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		if _, unmapped := cause.(interface{ Addr() uintptr }); !unmapped && !raisedInBolt() {
			panic(cause)
		}
		err = Damagedf("a page cannot be read (%.80s)", fmt.Sprint(cause))
	}()
	return do()
}

// raisedInBolt reports whether the nearest caller of the panic under way that is
// not in the standard library belongs to bbolt.
func raisedInBolt() bool {
	callers := make([]uintptr, 64)
	const skipped = 3 // Callers, this function, and the deferred one
	frames := runtime.CallersFrames(callers[:runtime.Callers(skipped, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		host, _, nested := strings.Cut(frame.Function, "/")
		if nested && strings.Contains(host, ".") || strings.HasPrefix(host, "main.") {
			return strings.HasPrefix(frame.Function, "go.etcd.io/bbolt")
		}
	}
	return false
}
