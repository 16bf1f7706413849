package console

import (
	"strings"
	"testing"
)

func TestControlCharactersAreSpelledOutWhereverWritesAreCut(t *testing.T) {
	const text, want = "é\t\x1b[2J\u009b\u202e€\n", "é\t\\x1b[2J\\u009b\\u202e€\n"
	for cut := range len(text) {
		var screen strings.Builder
		e := &escaper{Writer: &screen}
		for _, part := range []string{text[:cut], text[cut:]} {
			n, err := e.Write([]byte(part))
			if n != len(part) || err != nil {
				t.Fatal(n, err)
			}
		}
		if screen.String() != want {
			t.Errorf("cut at %d: got %q", cut, screen.String())
		}
	}
}
