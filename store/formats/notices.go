package formats

import (
	"slices"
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

func (s *sourceFile) warnf(format string, args ...any) {
	s.warnings = append(s.warnings, message.Errorf(format, args...))
}

// title names the file, with its compression and encoding.
func (s *sourceFile) title() string {
	wrapping := s.file.Layers
	if s.lines != nil {
		if name, _ := s.lines.Encoding(); name != "" {
			wrapping = append(slices.Clip(wrapping), name)
		}
	}
	if len(wrapping) == 0 {
		return s.file.Title
	}
	return s.file.Title + " (" + strings.Join(wrapping, ", ") + ")"
}

// report tells the observer how the file was read, and all that was left out.
func (s *sourceFile) report() {
	if s.lines != nil {
		if name, example := s.lines.Encoding(); example != "" {
			s.notef("the text is not UTF-8, and was taken to be %s; if %q looks wrong, use %v", name, example, message.Encoding)
		}
	}
	s.noteCount(s.filtered, "row", "%[2]v left out %[1]s", message.Where)
	s.noteCount(s.weighted, "weight", "ignored %s")
	const keptZeros = "kept %s with weight 0: every row is an edge. To drop such rows, "
	positive := s.weightColumn + " > 0"
	if s.options.Where == nil {
		s.noteCount(s.zeroEdges, "row", keptZeros+"use %v", message.Where.Set(positive))
	} else {
		s.noteCount(s.zeroEdges, "row", keptZeros+"make %v also require %s", message.Where, positive)
	}
	s.noteCount(s.storedZeros, "stored zero", "skipped %s: a zero is no edge")
	s.noteCount(s.renamed, "node", "added an id to the label of %s, which another node of the side also has")

	message.Noticef(s.ctx, "read %s as %v", s.title(), s.description)
	for _, notice := range s.notices {
		message.Noticef(s.ctx, "%s: %v", s.file.Title, notice)
	}
	for _, warning := range s.warnings {
		message.Warnf(s.ctx, "%s: %v", s.file.Title, warning)
	}
}

func (s *sourceFile) noteRows(rows table.RowCount, noun, format string) {
	s.noteCount(rows.Count, noun, format, s.table.Place(rows.FirstLine))
}
