package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"
)

// A JSONReader walks JSON as a stream, and knows the line that it is on.
type JSONReader struct {
	*jsontext.Decoder
	source *jsonSource
}

// A jsonSource keeps the error of the last read, to which the decoder adds its own name.
type jsonSource struct {
	lines *Lines
	err   error
}

func (s *jsonSource) Read(p []byte) (n int, err error) {
	n, s.err = s.lines.Read(p)
	return n, s.err
}

// NewJSONReader returns a reader at the start of the lines.
func NewJSONReader(lines *Lines) *JSONReader {
	source := &jsonSource{lines: lines}
	return &JSONReader{Decoder: jsontext.NewDecoder(source, jsontext.AllowDuplicateNames(true)), source: source}
}

// line costs as much as the decoder's buffer is long, so it is for errors.
func (j *JSONReader) line() int {
	return 1 + j.source.lines.Number() - bytes.Count(j.UnreadBuffer(), []byte{'\n'})
}

// WithLine adds the line to an error.
func (j *JSONReader) WithLine(err error) error {
	failure := j.source.err
	if failure != nil && !errors.Is(failure, io.EOF) && errors.Is(err, failure) {
		return AtLine(1+j.source.lines.Number(), failure)
	}
	line := j.line()
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		unread := j.UnreadBuffer()
		line += bytes.Count(unread[:max(0, min(len(unread), int(syntax.ByteOffset-j.InputOffset())))], []byte{'\n'})
		err = fmt.Errorf("the JSON is broken or cut short: %w", syntax.Err)
	}
	return AtLine(line, err)
}

// Scalar reads a value as text: a string's content, a number as it is written, ""
// for null, and Nested for an array or an object.
func (j *JSONReader) Scalar() (string, error) {
	kind := j.PeekKind()
	if kind == '{' || kind == '[' {
		return Nested, j.Skip()
	}
	token, err := j.ReadToken()
	if err != nil || token.Kind() == 'n' {
		return "", err
	}
	return token.String(), nil
}

// Cell is Scalar for a cell of a table, where the JSON of an array follows Nested.
func (j *JSONReader) Cell() (string, error) {
	if j.PeekKind() != '[' {
		return j.Scalar()
	}
	array, err := j.ReadValue()
	return Nested + string(array), err
}

// Skip passes over a value without holding it.
func (j *JSONReader) Skip() error {
	for depth := j.StackDepth(); ; {
		_, err := j.ReadToken()
		if err != nil || j.StackDepth() == depth {
			return err
		}
	}
}

// Each calls visit before each value in the array or object that comes next, with its key.
func (j *JSONReader) Each(visit func(key string) error) error {
	open, err := j.ReadToken()
	isObject := open.Kind() == '{'
	for err == nil {
		kind := j.PeekKind()
		if kind == '}' || kind == ']' {
			_, err = j.ReadToken()
			break
		}
		var key string
		if isObject {
			key, err = j.Scalar()
			if err != nil {
				break
			}
		}
		err = visit(key)
	}
	return err
}
