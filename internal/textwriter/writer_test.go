package textwriter

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bgq/bgq/internal/batch"
)

func TestCountsHaveTheirDigits(t *testing.T) {
	var counts []uint64
	var want, got strings.Builder
	for n := range uint64(3 * batchRows) {
		counts = append(counts, n, n<<50)
		fmt.Fprintf(&want, "%d\n%d\n", n, n<<50)
	}
	columns := []batch.Column[uint64]{{Count: func(n uint64) uint64 { return n }}}
	err := Write(t.Context(), &got, Style{Before: []string{""}, Ending: "\n"}, columns, slices.Values(counts))
	if err != nil || got.String() != want.String() {
		t.Errorf("got %.100q and %v", &got, err)
	}
}

func TestSpecialTextsAreFound(t *testing.T) {
	special := Holding(",").OrStarting("#").OrUnprintable()
	rapid.Check(t, func(t *rapid.T) {
		at := rapid.IntRange(0, 12).Draw(t, "at")
		middle := rapid.SampledFrom([]string{"a", " ", "~", ",", "#", "\x1f", "\x7f", "\xc3"}).Draw(t, "middle")
		text := strings.Repeat("a", at) + middle + strings.Repeat("a", rapid.IntRange(0, 6).Draw(t, "after"))
		want := text[0] == '#' || !strings.Contains("a ~#", middle)
		if special.has(text) != want {
			t.Errorf("want %t for %q", want, text)
		}
	})
}

// A recorder keeps each write apart.
type recorder []string

func (r *recorder) Write(p []byte) (int, error) {
	*r = append(*r, string(p))
	return len(p), nil
}

func TestLongTextsAreNotHeldBack(t *testing.T) {
	long := strings.Repeat("a", 1<<16)
	texts := slices.Repeat([]string{long}, 100)
	columns := []batch.Column[string]{{Text: func(text string) string { return text }}}
	style := Style{Head: "[", Separator: ",", Tail: "]", Before: []string{""}}
	var writes recorder
	if err := Write(t.Context(), &writes, style, columns, slices.Values(texts)); err != nil {
		t.Fatal(err)
	}
	if strings.Join(writes, "") != "["+strings.Join(texts, ",")+"]" {
		t.Error("the text is wrong")
	}
	for _, text := range writes {
		if len(text) > maxText+len(long) {
			t.Errorf("%d bytes were written at once", len(text))
		}
	}
}
