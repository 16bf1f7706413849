// Package message builds errors and notices that mention options. A message keeps
// its options apart from its text, so a Go program reads "ReadOptions.Sheet"
// where the command's user reads "--sheet", and a label is never taken for either.
package message

import (
	"fmt"
	"slices"
	"strings"
)

// A Message is a format with its arguments, as for fmt.Errorf. An argument may be
// an Option, a Setting, Settings, or an error that holds further messages.
type Message struct {
	format string
	args   []any
	plain  error // in the library's words
	kind   error
}

// Errorf is fmt.Errorf for a text that mentions options.
func Errorf(format string, args ...any) error { return Kindf(nil, format, args...) }

// Kindf is Errorf for an error that also wraps a kind, which its text leaves out.
func Kindf(kind error, format string, args ...any) error {
	return &Message{format, args, fmt.Errorf(format, args...), kind}
}

func (m *Message) Error() string { return m.plain.Error() }

// Unwrap returns the kind, and whatever the format wraps with %w.
func (m *Message) Unwrap() []error {
	if m.kind == nil {
		return []error{m.plain}
	}
	return []error{m.plain, m.kind}
}

// Text returns an error's text with each option in it worded by the caller.
func Text(err error, word func(Setting) string) string {
	var wrapped []error
	switch err := err.(type) { //nolint:errorlint // this walks the tree itself
	case *Message:
		return err.text(word)
	case interface{ Unwrap() error }:
		wrapped = []error{err.Unwrap()}
	case interface{ Unwrap() []error }:
		wrapped = err.Unwrap()
	}
	// An error of another type has the texts that it wraps inside its own.
	text := err.Error()
	for _, inner := range wrapped {
		if inner != nil {
			text = strings.Replace(text, inner.Error(), Text(inner, word), 1)
		}
	}
	return text
}

func (m *Message) text(word func(Setting) string) string {
	args := slices.Clone(m.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Option:
			args[i] = word(Setting{Option: arg})
		case Setting:
			args[i] = word(arg)
		case Settings:
			args[i] = arg.join(word, " ")
		case error:
			args[i] = Errorf("%s", Text(arg, word))
		}
	}
	return fmt.Errorf(m.format, args...).Error()
}
