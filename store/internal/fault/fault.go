// Package fault holds the kinds of error that the catalog's layers share.
package fault

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// The kinds, which package store exports and documents.
var (
	ErrDamaged   = errors.New("damaged")
	ErrFormat    = errors.New("not a catalog that this version reads")
	ErrLocked    = errors.New("locked")
	ErrNoCatalog = errors.New("no catalog")
)

type kinded struct {
	kind error
	text string
}

func (e kinded) Error() string { return e.text }
func (e kinded) Unwrap() error { return e.kind }

// Newf returns an error of a kind whose message is just the given text.
func Newf(kind error, format string, args ...any) error {
	return kinded{kind, fmt.Sprintf(format, args...)}
}

// Damagedf returns an ErrDamaged.
func Damagedf(format string, args ...any) error { return Newf(ErrDamaged, format, args...) }

// Guard runs code that follows pointers in the mapped file. bbolt trusts them,
// so on a damaged file it panics or touches unmapped memory.
func Guard(do func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = Damagedf("a page cannot be read (%.80s)", fmt.Sprint(cause))
		}
	}()
	return do()
}
