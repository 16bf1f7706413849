package text

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

// ErrRecord is the error for a cell that holds a record, or a list of records or lists.
var ErrRecord = errors.New("it holds a list or a record where a label belongs")

// CutBrackets returns what is inside a cell that is a list as Python, JSON,
// PostgreSQL or R writes one.
func CutBrackets(cell string) (inside string, ok bool) {
	cell = strings.TrimPrefix(cell, Nested)
	for _, pair := range [][2]string{{"[", "]"}, {"{", "}"}, {"c(", ")"}, {"(", ")"}, {"set(", ")"}, {"character(0", ")"}} {
		if strings.HasPrefix(cell, pair[0]) && strings.HasSuffix(cell[len(pair[0]):], pair[1]) {
			inside = strings.TrimSpace(cell[len(pair[0]) : len(cell)-1])
			// Parentheses around bare words are a label's own.
			return inside, pair[0] != "(" || inside == "" || strings.Contains(`'"`, inside[:1])
		}
	}
	return "", false
}

// AppendItems appends the items that CutBrackets has laid bare. They may be quoted
// with ' or ", with escapes. Empty ones, and a bare None, null, NULL, NA or nan, are left out.
func AppendItems(items []string, inside string) ([]string, error) {
	for {
		inside = strings.TrimLeft(inside, ", \t\r\n")
		var item string
		switch {
		case inside == "":
			return items, nil
		case strings.Contains("[{(", inside[:1]), inside[0] == ':':
			return nil, ErrRecord
		case inside[0] == '"' || inside[0] == '\'':
			var err error
			item, inside, err = cutQuoted(inside)
			if err != nil {
				return nil, err
			}
		default:
			item, inside, _ = strings.Cut(inside, ",")
			if slices.Contains([]string{"None", "null", "NULL", "NA", "nan"}, strings.TrimSpace(item)) {
				continue
			}
		}
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
}

// cutQuoted takes a string off the start of a list, with the escapes of Python and JSON.
func cutQuoted(list string) (item, rest string, err error) {
	quote, rest := list[0], list[1:]
	var unquoted []byte
	for rest != "" && rest[0] != quote {
		const surrogatePair = len(`\ud83d\ude00`)
		if strings.HasPrefix(rest, `\u`) && len(rest) >= surrogatePair && strings.HasPrefix(rest[6:], `\u`) {
			if both, err := jsontext.AppendUnquote(unquoted, `"`+rest[:surrogatePair]+`"`); err == nil {
				unquoted, rest = both, rest[surrogatePair:]
				continue
			}
		}
		r, _, tail, err := strconv.UnquoteChar(rest, quote)
		if err != nil && len(rest) > 1 { // an escape that Go lacks, such as \/
			r, tail = rune(rest[0]), rest[1:]
			if strings.Contains(`/'"`, tail[:1]) {
				r, tail = rune(tail[0]), tail[1:]
			}
		}
		unquoted, rest = utf8.AppendRune(unquoted, r), tail
	}
	if rest == "" {
		return "", "", errors.New("a quote inside a list never closes")
	}
	return string(unquoted), rest[1:], nil
}
