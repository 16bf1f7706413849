package formats

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// A jsonValue is a part of a document that is in memory and known to be valid,
// so it can be walked in any order with no errors. The zero value is an absent one.
type jsonValue struct {
	source string
	line   int
}

// peekObject returns the JSON object that is all of the text, and leaves the lines
// unread. Other text, such as JSON Lines or broken JSON, gives an absent value.
func peekObject(lines *text.Lines) (jsonValue, error) {
	if !strings.HasPrefix(strings.TrimSpace(lines.Peek(table.HeadBytes)), "{") {
		return jsonValue{}, nil
	}
	ahead := &lookahead{lines: lines}
	decoder := jsontext.NewDecoder(ahead, jsontext.AllowDuplicateNames(true))
	if decoder.SkipValue() != nil {
		return jsonValue{}, ahead.err
	}
	if _, err := decoder.ReadToken(); err != io.EOF { //nolint:errorlint // only a bare EOF is a proper end
		return jsonValue{}, ahead.err
	}
	before, _, _ := strings.Cut(ahead.seen, "{")
	return jsonValue{strings.TrimSpace(ahead.seen), 1 + strings.Count(before, "\n")}, nil
}

// A lookahead reads lines without consuming them, as far as memory allows.
type lookahead struct {
	lines *text.Lines
	seen  string
	at    int
	err   error
}

func (l *lookahead) Read(p []byte) (int, error) {
	if l.at == len(l.seen) {
		size := max(2*l.at, table.HeadBytes)
		if err := memory.Reserve(int64(l.at+size), 0); err != nil {
			l.err = fmt.Errorf("%w (that is for the JSON object so far, which is held whole; JSON Lines is not)", err)
			return 0, l.err
		}
		l.seen = l.lines.Peek(size)
	}
	if l.at == len(l.seen) {
		return 0, io.EOF
	}
	n := copy(p, l.seen[l.at:])
	l.at += n
	return n, nil
}

func (v jsonValue) isAbsent() bool { return v.source == "" }
func (v jsonValue) isNull() bool   { return v.source == "null" }
func (v jsonValue) isObject() bool { return strings.HasPrefix(v.source, "{") }
func (v jsonValue) isArray() bool  { return strings.HasPrefix(v.source, "[") }
func (v jsonValue) isString() bool { return strings.HasPrefix(v.source, `"`) }
func (v jsonValue) isNested() bool { return v.isObject() || v.isArray() }
func (v jsonValue) isNumber() bool {
	return jsontext.Value(v.source[:min(1, len(v.source))]).Kind() == '0'
}

// children yields the keys and values of an object, or "" and each item of an array.
func (v jsonValue) children() iter.Seq2[string, jsonValue] {
	return func(yield func(string, jsonValue) bool) {
		if !v.isNested() {
			return
		}
		rest, line := v.source[1:len(v.source)-1], v.line
		next := func() jsonValue {
			start := strings.TrimLeft(rest, ",: \t\r\n")
			child := jsonValue{start[:jsonLength(start)], line + strings.Count(rest[:len(rest)-len(start)], "\n")}
			rest, line = start[len(child.source):], child.line+strings.Count(child.source, "\n")
			return child
		}
		for {
			var key string
			if v.isObject() {
				key = next().cell()
			}
			child := next()
			if child.isAbsent() || !yield(key, child) {
				return
			}
		}
	}
}

// jsonLength returns the length of the value with which valid JSON starts.
func jsonLength(source string) int {
	depth, quoted := 0, false
	for i := 0; i < len(source); i++ {
		c := source[i]
		switch {
		case c == '"':
			quoted = !quoted
		case c == '\\':
			i++
		case quoted:
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		case depth == 0 && (c == ',' || c == ':' || c <= ' '):
			return i
		}
	}
	return len(source)
}

// members returns the values of an object by their keys.
func (v jsonValue) members() map[string]jsonValue {
	all := map[string]jsonValue{}
	for key, child := range v.children() {
		all[key] = child
	}
	return all
}

// get returns the value of one key of an object.
func (v jsonValue) get(key string) jsonValue {
	for name, child := range v.children() {
		if name == key {
			return child
		}
	}
	return jsonValue{}
}

func (v jsonValue) first() jsonValue {
	for _, child := range v.children() {
		return child
	}
	return jsonValue{}
}

// all reports whether every child passes a test.
func (v jsonValue) all(test func(jsonValue) bool) bool {
	for _, child := range v.children() {
		if !test(child) {
			return false
		}
	}
	return true
}

// cell returns the value as a cell of a table.
func (v jsonValue) cell() string {
	switch {
	case v.isNull():
		return ""
	case v.isObject():
		return text.Nested
	case v.isArray():
		return text.Nested + v.source
	case !v.isString():
		return v.source
	case !strings.Contains(v.source, `\`):
		return strings.TrimSpace(v.source[1 : len(v.source)-1])
	}
	unquoted, _ := jsontext.AppendUnquote(nil, v.source) // it is valid
	return strings.TrimSpace(string(unquoted))
}

// cells appends the cell of each child.
func (v jsonValue) cells(cells []string) []string {
	for _, child := range v.children() {
		cells = append(cells, child.cell())
	}
	return cells
}

// label returns the value as the id of a node.
func (v jsonValue) label() (string, error) {
	switch {
	case v.isNested():
		return "", text.AtLine(v.line, errors.New("a list or a record stands where a label belongs"))
	case v.isNumber():
		return plainNumber(v.source), nil
	}
	return v.cell(), nil
}

// plainNumber gives one spelling to equal JSON numbers, such as 1, 1.0 and 1e0, and loses no digit.
func plainNumber(number string) string {
	const longest = 100
	if !strings.ContainsAny(number, ".eE-") || len(number) > longest {
		return number
	}
	_, exponent, _ := strings.Cut(strings.ToLower(number), "e")
	power, _ := strconv.Atoi(exponent)
	if power < -longest || power > longest {
		return number
	}
	exact, _ := new(big.Rat).SetString(number)
	digits, _ := exact.FloatPrec()
	return exact.FloatString(digits)
}
