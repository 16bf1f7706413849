package text

import (
	"strconv"
	"strings"
	"unicode"
)

// Words appends to words the parts of a line between any of the separators.
// Double quotes keep a word together; closed is false if the last stays open.
func Words(words []string, line, separators string) (all []string, closed bool) {
	for {
		line = strings.TrimLeft(line, separators)
		if line == "" {
			return words, true
		}
		var word string
		if line[0] == '"' {
			word, line, closed = strings.Cut(line[1:], `"`)
			if !closed {
				return append(words, word), false
			}
		} else {
			end := strings.IndexAny(line, separators)
			if end < 0 {
				end = len(line)
			}
			word, line = line[:end], line[end:]
		}
		words = append(words, word)
	}
}

// IsAnySpace includes the no-break and zero-width spaces of pasted text.
func IsAnySpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff'
}

// CutEscaped takes from the start of a line a quoted label in which a backslash
// stands before a quote or a backslash, as R, Spark and igraph write it.
func CutEscaped(line string) (label, rest string, ok bool) {
	quoted, err := strconv.QuotedPrefix(line)
	if err != nil || line[0] != '"' || !strings.Contains(quoted, `\"`) && !strings.Contains(quoted, `\\`) {
		return "", "", false
	}
	label, err = strconv.Unquote(quoted)
	return label, line[len(quoted):], err == nil
}
