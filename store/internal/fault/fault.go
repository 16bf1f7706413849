// Package fault holds the kinds of error that the catalog's layers share.
package fault

import (
	"errors"
	"fmt"
	"runtime/debug"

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
