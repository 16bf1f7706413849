package message

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"
)

func bracketed(s Setting) string { return "<" + s.Value + ">" }

func TestOnlyOptionsAreReworded(t *testing.T) {
	label, kind := string(Sheet), errors.New("kind")
	inner := Kindf(kind, "%q needs %v: %w", label, Sheet.Set("x"), io.EOF)
	for want, err := range map[string]error{
		`"ReadOptions.Sheet" needs <x>: EOF`:                 inner,
		`a: "ReadOptions.Sheet" needs <x>: EOF again`:        fmt.Errorf("a: %w again", inner),
		`"ReadOptions.Sheet" needs <x>: EOF, or <>`:          Errorf("%w, or %v", inner, Left),
		"use <>\n" + `b: "ReadOptions.Sheet" needs <x>: EOF`: errors.Join(Errorf("use %v", Right), fmt.Errorf("b: %w", inner)),
	} {
		if got := Text(err, bracketed); got != want || !errors.Is(err, kind) || !errors.Is(err, io.EOF) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got, want := inner.Error(), `"ReadOptions.Sheet" needs ReadOptions.Sheet = "x": EOF`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

type plainObserver struct {
	silentObserver
	heard []string
}

func (o *plainObserver) Notice(text string) { o.heard = append(o.heard, text) }

type richObserver struct{ plainObserver }

func (o *richObserver) Warning(text string) { o.heard = append(o.heard, "!"+text) }
func (*richObserver) Word(s Setting) string { return bracketed(s) }

func TestAWarningIsToldByItsMethodOrElseByItsPrefix(t *testing.T) {
	plain, rich := new(plainObserver), new(richObserver)
	for _, observer := range []Observer{plain, rich, nil} {
		ctx := WithObserver(t.Context(), observer)
		Noticef(ctx, "%s", "warning: a label")
		Warnf(ctx, "run %v", Check)
	}
	if !slices.Equal(plain.heard, []string{"warning: a label", "warning: run Catalog.Check"}) || !slices.Equal(rich.heard, []string{"warning: a label", "!run <>"}) {
		t.Errorf("they heard %q and %q", plain.heard, rich.heard)
	}
}
