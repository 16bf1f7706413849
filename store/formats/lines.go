package formats

import (
	"errors"
	"io"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/formats/internal/build"
)

// eachContent calls visit for every further line that is not blank or a comment,
// and adds the line to its error.
func (s *sourceFile) eachContent(marks string, visit func(line string) error) error {
	for {
		line, err := s.lines.NextContent(marks)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := visit(line); errors.Is(err, errStop) {
			return nil
		} else if err != nil {
			return text.AtLine(s.lines.Number(), err)
		}
	}
}

// errStop ends eachContent early with no error.
var errStop = errors.New("stop")

// readNumericLines lets the fast path take the lines that are like the last, which had
// that many fields: two ids, then perhaps a weight.
func (s *sourceFile) readNumericLines(numeric *build.NumericReader, width int) error {
	if s.keep != nil {
		return nil
	}
	lines, zeros := numeric.Lines, numeric.Zeros
	numeric.Width = width
	err := numeric.Read(s.graph, s.lines)
	if width > 2 {
		s.weighted += numeric.Lines - lines
		s.zeroEdges += numeric.Zeros - zeros
	}
	return err
}

// firstContent returns the first line that is not blank or a comment, in lower case.
func firstContent(head, marks string) string {
	line, _ := text.LinesOf(head).NextContent(marks)
	return strings.ToLower(line[:min(len(line), 256)])
}

// wordAt returns the word at a position, or "".
func wordAt(words []string, i int) string {
	if i < len(words) {
		return words[i]
	}
	return ""
}

var errOpenQuote = errors.New("a quote opens and never closes")
