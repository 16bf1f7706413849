package formats

import (
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store/formats/internal/table"
)

func (s *sourceFile) notef(format string, args ...any) {
	s.notices = append(s.notices, message.Errorf(format, args...))
}

// noteCount adds a notice about a number of things, unless there are none.
func (s *sourceFile) noteCount(n int, noun, format string, args ...any) {
	if n > 0 {
		s.notef(format, append([]any{text.Count(n, noun)}, args...)...)
	}
}

// report tells the observer how the file was read, and all that was left out.
func (s *sourceFile) report() {
	wrapping := s.file.Layers
	if s.lines != nil {
		name, example := s.lines.Encoding()
		if name != "" {
			wrapping = append(wrapping, name)
		}
		if example != "" {
			s.notef("the text is not UTF-8, and was taken to be %s; if %q looks wrong, use %v", name, example, message.Encoding)
		}
	}
	s.noteCount(s.filtered, "row", "%[2]v left out %[1]s", message.Where)
	s.noteCount(s.weighted, "weight", "ignored %s")
	s.noteCount(s.zeroEdges, "row", "kept %s with weight 0: every row is an edge. To drop such rows, use %v", message.Where.Set(s.weightColumn+" > 0"))
	s.noteCount(s.storedZeros, "stored zero", "skipped %s: a zero is no edge")
	s.noteCount(s.renamed, "node", "added an id to the label of %s, which another node of the side also has")

	title := s.file.Title
	if len(wrapping) > 0 {
		title += " (" + strings.Join(wrapping, ", ") + ")"
	}
	message.Noticef(s.ctx, "read %s as %v", title, s.description)
	for _, notice := range s.notices {
		message.Noticef(s.ctx, "%s: %v", s.file.Title, notice)
	}
}

func (s *sourceFile) noteRows(t *table.Table, rows table.RowCount, noun, format string) {
	s.noteCount(rows.Count, noun, format, t.Place(rows.FirstLine))
}
