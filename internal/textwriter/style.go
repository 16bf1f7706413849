package textwriter

import "strings"

// A Style is the way that a format spells a list. Its functions may be called on any goroutine.
type Style struct {
	// A list is its Head, its rows with a Separator between them, and its Tail.
	// Without rows it is Empty instead.
	Head, Separator, Tail, Empty string

	// A row is its cells, each after its column's text in Before, and an Ending.
	Before []string
	Ending string

	// Null stands for empty text, and for a real that is not finite.
	Null       string
	AppendReal func(line []byte, x float64) []byte

	// A text is copied as it is, with a Quote on either side, unless it is Special.
	Quote         string
	Special       Special
	AppendSpecial func(line []byte, text string) []byte

	// If Suspect is set, Report gets the first special text of the list that it accepts.
	Suspect func(text string) bool
	Report  func(text string)
}

// Special tells by their bytes which texts may need escaping.
type Special struct{ anywhere, first [256]byte }

// Holding returns the texts that hold any of some bytes.
func Holding(bytes string) (s Special) {
	for _, c := range []byte(bytes) {
		s.anywhere[c] = 1
	}
	return s
}

// OrStarting adds the texts that start with any of some bytes.
func (s Special) OrStarting(bytes string) Special {
	s.first = Holding(bytes).anywhere
	return s
}

// OrUnprintable adds the texts that are not all printable ASCII.
func (s Special) OrUnprintable() Special {
	for c := range s.anywhere {
		if c < ' ' || c > '~' {
			s.anywhere[c] = 1
		}
	}
	return s
}

// has reports whether a text, which is not empty, is special. Labels are too short
// for the searches of package strings to pay.
func (s *Special) has(text string) bool {
	found, in := s.first[text[0]], &s.anywhere
	if len(text) < 4 {
		return found|in[text[0]]|in[text[len(text)/2]]|in[text[len(text)-1]] != 0
	}
	last := text[len(text)-4:]
	for ; len(text) > 4; text = text[4:] {
		found |= in[text[0]] | in[text[1]] | in[text[2]] | in[text[3]]
	}
	return found|in[last[0]]|in[last[1]]|in[last[2]]|in[last[3]] != 0
}

// AppendQuoted appends a text in the quotes of CSV.
func AppendQuoted(line []byte, text string) []byte {
	line = append(line, '"')
	line = append(line, strings.ReplaceAll(text, `"`, `""`)...)
	return append(line, '"')
}
