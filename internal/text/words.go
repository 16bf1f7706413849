package text

import (
	"strconv"
	"strings"
	"unicode"
)

// Count returns a number with its noun, such as "1 row" or "3 rows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// List quotes the first of some names for a message of one line.
func List(names []string) string {
	const most, longest = 20, 60
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		if len(name) > longest {
			name = strings.ToValidUTF8(name[:longest], "") + "..."
		}
		quoted = append(quoted, strconv.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}

// Plain returns a name as it is, or quoted if it could act on a terminal.
func Plain(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar }) {
		return strconv.Quote(name)
	}
	return name
}

// Words appends to words the parts of a line between any of the separators.
// Double quotes keep a word together; closed is false if the last stays open.
func Words(words []string, line, separators string) (all []string, closed bool) {
	for {
		if line = strings.TrimLeft(line, separators); line == "" {
			return words, true
		}
		var word string
		if line[0] == '"' {
			if word, line, closed = strings.Cut(line[1:], `"`); !closed {
				return append(words, word), false
			}
		} else if end := strings.IndexAny(line, separators); end >= 0 {
			word, line = line[:end], line[end:]
		} else {
			word, line = line, ""
		}
		words = append(words, word)
	}
}

// Unescape takes from the start of a line a quoted label in which a backslash
// stands before a quote or a backslash, as R, Spark and igraph write it.
func Unescape(line string) (label, rest string, ok bool) {
	quoted, err := strconv.QuotedPrefix(line)
	if err != nil || line[0] != '"' || !strings.Contains(quoted, `\"`) && !strings.Contains(quoted, `\\`) {
		return "", "", false
	}
	label, err = strconv.Unquote(quoted)
	return label, line[len(quoted):], err == nil
}
