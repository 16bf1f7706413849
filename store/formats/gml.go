package formats

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/markup"
	"github.com/bgq/bgq/store/internal/labels"
)

// GML is pairs of a key and a value, which is a number, a quoted string or more
// pairs in brackets: graph [ node [ id 1 ] edge [ source 1 target 2 ] ].

func looksLikeGML(head string) bool {
	tokens := gmlScanner{lines: text.LinesOf(head)}
	for range 8 { // pairs such as Creator "..." may come first
		key, value, err := tokens.pair()
		if err != nil || value.is("[") {
			next, _ := tokens.next()
			return err == nil && strings.EqualFold(key.text, "graph") && (next.is("]") || next.isKey())
		}
		if value.isKey() {
			break // a value is a number or in quotes
		}
	}
	return false
}

type gmlToken struct {
	text   string
	quoted bool
}

func (t gmlToken) is(bracket string) bool { return !t.quoted && t.text == bracket }

func (t gmlToken) isKey() bool {
	return !t.quoted && t.text != "" && (t.text[0] == '_' || 'a' <= t.text[0]|0x20 && t.text[0]|0x20 <= 'z')
}

// opensOtherQuote reports whether a token starts with a single or a curly quote.
func (t gmlToken) opensOtherQuote() bool {
	first, _ := utf8.DecodeRuneInString(t.text)
	return !t.quoted && strings.ContainsRune("'‘“”„«", first)
}

type gmlScanner struct {
	lines *text.Lines
	rest  string
}

func (g *gmlScanner) next() (token gmlToken, err error) {
	g.rest = strings.TrimLeftFunc(g.rest, text.IsAnySpace)
	for g.rest == "" || g.rest[0] == '#' {
		g.rest, err = g.lines.NextContent("#")
		if err != nil {
			return token, err
		}
		g.rest = strings.TrimLeftFunc(g.rest, text.IsAnySpace)
	}
	if g.rest[0] == '"' {
		return g.quoted()
	}
	end := strings.IndexFunc(g.rest, func(r rune) bool { return r == '[' || r == ']' || r == '"' || text.IsAnySpace(r) })
	if end < 0 {
		end = len(g.rest)
	}
	token.text, g.rest = g.rest[:max(end, 1)], g.rest[max(end, 1):]
	return token, nil
}

func (g *gmlScanner) quoted() (gmlToken, error) {
	opened := g.lines.Number()
	var value strings.Builder
	for inside := g.rest[1:]; value.Len() <= 16*labels.MaxBytes; {
		before, after, closed := strings.Cut(inside, `"`)
		value.WriteString(before)
		if closed {
			g.rest = after
			return gmlToken{unescapeGML(value.String()), true}, nil
		}
		value.WriteByte('\n')
		var err error
		inside, err = g.lines.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return gmlToken{}, err
		}
	}
	return gmlToken{}, text.AtLine(opened, errOpenQuote)
}

// unescapeGML decodes whole references only, where HTML would also take the
// "&reg" out of "?a=1&region=2".
func unescapeGML(value string) string {
	pieces := strings.Split(value, "&")
	for i := 1; i < len(pieces); i++ {
		name, rest, closed := strings.Cut(pieces[i], ";")
		plain := html.UnescapeString("&" + name + ";")
		if closed && utf8.RuneCountInString(plain) == 1 {
			pieces[i] = plain + rest
		} else {
			pieces[i] = "&" + pieces[i]
		}
	}
	return strings.Join(pieces, "")
}

// pair returns a key and its value, or a closing bracket alone.
func (g *gmlScanner) pair() (key, value gmlToken, err error) {
	key, err = g.next()
	if err != nil || key.is("]") {
		return key, value, err
	}
	if !key.isKey() {
		return key, value, g.lines.Errorf("%.40q stands where a key belongs", key.text)
	}
	value, err = g.next()
	if errors.Is(err, io.EOF) || value.is("]") {
		err = g.lines.Errorf("%.40q has no value", key.text)
	}
	return key, value, err
}

func readGML(s *sourceFile) error {
	n, err := s.newNetworkReader("GML")
	if err != nil {
		return err
	}
	var (
		open   []string
		values attributes
		graphs int
		warned bool
	)
	for tokens := (gmlScanner{lines: s.lines}); ; {
		key, value, err := tokens.pair()
		inItem := len(open) == 2 && open[0] == "graph" && graphs == 1
		switch {
		case errors.Is(err, io.EOF) && len(open) > 0:
			return s.lines.Errorf("the file ends inside %.40q; it was cut short", open[len(open)-1])
		case errors.Is(err, io.EOF) && graphs == 0:
			return errors.New("it has no graph [ ... ], so it is not GML")
		case errors.Is(err, io.EOF):
			return n.finish(graphs)
		case err != nil:
			return err
		case key.is("]") && len(open) == 0:
			return s.lines.Errorf("a ] closes nothing")
		case key.is("]"):
			if inItem {
				if err := addGML(n, open[1], values); err != nil {
					return text.AtLine(s.lines.Number(), err)
				}
				values = values[:0]
			}
			open = open[:len(open)-1]
		case value.is("[") && len(open) == markup.MaxDepth:
			return text.AtLine(s.lines.Number(), fmt.Errorf("%w: lists nest more than %d deep", store.ErrLimit, markup.MaxDepth))
		case value.is("["):
			open = append(open, strings.ToLower(key.text))
			if len(open) == 1 && open[0] == "graph" {
				graphs++
			}
		case inItem:
			if !warned && value.opensOtherQuote() {
				s.warnf("line %d: only straight double quotes enclose a text, so the value of %.40q is %.40q", s.lines.Number(), key.text, value.text)
				warned = true
			}
			values = append(values, [2]string{strings.ToLower(key.text), value.text})
		}
	}
}

func addGML(n *networkReader, kind string, values attributes) error {
	line := n.lines.Number()
	switch kind {
	case "edge":
		return n.addLink(values.get("source"), values.get("target"), cmp.Or(values.get("weight"), values.get("value")), line)
	case "node":
		node, err := n.addNode(values.get("id"), line)
		for _, pair := range values {
			if err == nil && pair[0] != "id" {
				n.set(node, pair[0], pair[1])
			}
		}
		return err
	}
	return nil
}
