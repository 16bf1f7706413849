// Package markup walks XML as a stream, within a limit on nesting.
package markup

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
)

// MaxDepth is how deeply elements may nest.
const MaxDepth = 256

// An Element is an XML element, without its namespace.
type Element struct {
	Name, Parent string
	attributes   []xml.Attr
}

// Get returns the value of an attribute, or "".
func (e Element) Get(name string) string {
	for _, attribute := range e.attributes {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// An Event is the start or the end of an element.
type Event struct {
	Element
	End bool
	// Text, at the end of an element that has no children, is its content. At a start,
	// it is what stands since the last tag, trimmed.
	Text string
}

// A Walker reads the events of one document in UTF-8.
type Walker struct {
	decoder *xml.Decoder
	open    []Element
	content []byte
}

// NewWalker returns a Walker at the start of a document.
func NewWalker(r io.Reader) *Walker {
	decoder := xml.NewDecoder(r)
	// The text has been decoded already, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return &Walker{decoder: decoder}
}

// Line returns the line that has been reached.
func (w *Walker) Line() int {
	line, _ := w.decoder.InputPos()
	return line
}

// Next returns the next event, or io.EOF.
func (w *Walker) Next() (Event, error) {
	for {
		token, err := w.decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return Event{}, fmt.Errorf("the XML is broken or cut short: %s", text.Printable(syntax.Msg))
		} else if err != nil {
			return Event{}, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(w.open) == MaxDepth {
				return Event{}, fmt.Errorf("%w: elements nest more than %d deep", store.ErrLimit, MaxDepth)
			}
			element := Element{Name: token.Name.Local, attributes: token.Attr}
			if len(w.open) > 0 {
				element.Parent = w.open[len(w.open)-1].Name
			}
			event := Event{Element: element, Text: string(bytes.TrimSpace(w.content))}
			w.open, w.content = append(w.open, element), w.content[:0]
			return event, nil
		case xml.CharData:
			w.content = append(w.content, token...)
		case xml.EndElement:
			event := Event{Element: w.open[len(w.open)-1], End: true, Text: string(w.content)}
			w.open, w.content = w.open[:len(w.open)-1], w.content[:0]
			return event, nil
		}
	}
}

// Walk gives every further event to visit. Its errors name the line.
func (w *Walker) Walk(visit func(Event) error) error {
	for {
		event, err := w.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(event)
		}
		if err != nil {
			return text.AtLine(w.Line(), err)
		}
	}
}

// Root returns the name in lower case of the first element in the start of a
// file, or "" if that is not XML.
func Root(head string) string {
	head = strings.TrimSpace(head)
	if !strings.HasPrefix(head, "<") {
		return ""
	}
	walker := NewWalker(strings.NewReader(head))
	walker.decoder.Strict = false
	event, _ := walker.Next()
	return strings.ToLower(event.Name)
}

// Allowed reports whether XML 1.0 can hold a character.
func Allowed(r rune) bool {
	return r >= ' ' && r != 0xfffe && r != 0xffff || r == '\t' || r == '\n' || r == '\r'
}

// Escape returns text as it may stand in an element or an attribute, with
// U+FFFD for each character that is not Allowed.
func Escape(content string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(content)) // a Builder takes any write
	return escaped.String()
}
