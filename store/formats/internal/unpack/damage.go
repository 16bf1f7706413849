package unpack

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/bgq/bgq/store"
)

// A DamageError says that compressed data or an archive is broken.
type DamageError struct {
	kind  string
	cause error
}

func (e *DamageError) Error() string {
	if errors.Is(e.cause, io.ErrUnexpectedEOF) {
		return fmt.Sprintf("the %s data ends early, so the file was cut short; get it again", e.kind)
	}
	return fmt.Sprintf("the %s data is damaged or cut short (%v); get the file again", e.kind, e.cause)
}

func asDamage(kind string, err error) error {
	err = explainWindow(kind, err)
	_, known := errors.AsType[*DamageError](err)
	if err == nil || known || err == io.EOF || errors.Is(err, store.ErrLimit) || //nolint:errorlint // only a bare EOF is a proper end
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return &DamageError{kind, err}
}
