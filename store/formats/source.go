package formats

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
	"github.com/bgq/bgq/store/formats/internal/unpack"
	"github.com/bgq/bgq/store/internal/labels"
)

// A source is one file being read. A format's reader takes from file or lines,
// gives nodes and edges to graph, and sets how.
type source struct {
	*reading
	file  *unpack.File
	lines *text.Lines
	// how completes "read FILE as". It and the notices are kept as messages, so
	// that the observer can word their options.
	how     error
	notices []error

	keep func(row []string) (bool, error)
	row  [3]string
	// declared marks the nodes that this file has declared.
	declared [2][]bool
	// weight is what the filter calls the weights.
	weight string
	// These count rows, edges or nodes for the notices.
	weighted, zeroEdges, zeroEntries, filtered, renamed int
}

func (s *source) read() error {
	f, err := s.recognise()
	if err != nil {
		return err
	}
	if !f.has(hasChoice) && s.options.Left+s.options.Right != "" {
		return message.Errorf("the format %s fixes the two sides itself; drop %v and %v, or read it as a table with %v",
			f.name, message.Left, message.Right, asFormat(edgesShape))
	}
	if s.options.Sheet != "" && s.file.Workbook == nil {
		s.notef("%v has no effect, as this is no workbook", message.Sheet)
	}
	return f.read(s)
}

func (s *source) notef(format string, args ...any) {
	s.notices = append(s.notices, message.Errorf(format, args...))
}

// noteCount adds a notice about a number of things, unless there are none.
func (s *source) noteCount(n int, noun, format string, args ...any) {
	if n > 0 {
		s.notef(format, append([]any{text.Count(n, noun)}, args...)...)
	}
}

// report tells the observer how the file was read, and all that was left out.
func (s *source) report() {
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
	s.noteCount(s.zeroEdges, "row", "kept %s with weight 0: every row is an edge. To drop such rows, use %v", message.Where.Set(s.weight+" > 0"))
	s.noteCount(s.zeroEntries, "stored zero", "skipped %s: a zero is no edge")
	s.noteCount(s.renamed, "node", "added an id to the label of %s, which another node of the side also has")

	title := s.file.Title
	if len(wrapping) > 0 {
		title += " (" + strings.Join(wrapping, ", ") + ")"
	}
	message.Noticef(s.ctx, "read %s as %v", title, s.how)
	for _, notice := range s.notices {
		message.Noticef(s.ctx, "%s: %v", s.file.Title, notice)
	}
}

// filterBy prepares ReadOptions.Where for rows with these columns.
func (s *source) filterBy(columns ...string) (err error) {
	if s.options.Where != nil {
		s.keep, err = s.options.Where(columns)
	}
	return err
}

// keeps applies the filter to a row.
func (s *source) keeps(row []string) (bool, error) {
	if s.keep == nil {
		return true, nil
	}
	keep, err := s.keep(row)
	if !keep {
		s.filtered++
	}
	return keep && err == nil, err
}

// begin starts a file whose edges go through join.
func (s *source) begin(how string) error {
	s.how, s.weight = errors.New(how), "weight"
	return s.filterBy("left", "right", s.weight)
}

// join adds an edge, if the filter keeps it. Its weight is "" if it has none.
func (s *source) join(left, right uint32, weight string) error {
	if s.keep != nil {
		s.row = [3]string{s.graph.Labels(store.Left).Label(left), s.graph.Labels(store.Right).Label(right), cmp.Or(weight, "1")}
		if keep, err := s.keeps(s.row[:]); !keep {
			return err
		}
	}
	s.countWeight(weight)
	return s.graph.Add(store.Edge{Left: left, Right: right})
}

func (s *source) countWeight(weight string) {
	if weight == "" {
		return
	}
	s.weighted++
	if weight[0] <= '0' {
		if value, ok := text.Number(weight); ok && value == 0 {
			s.zeroEdges++
		}
	}
}

// joinCell adds an edge for a cell of a matrix, unless it is zero.
func (s *source) joinCell(left, right uint32, cell string) error {
	switch value, ok := text.Number(cell); {
	case !ok && text.Missing(cell), ok && value == 0:
		return nil
	case !ok:
		return fmt.Errorf("the matrix has %.40q where a number belongs", cell)
	case value == 1:
		cell = ""
	}
	return s.join(left, right, cell)
}

// declare adds a node that the file lists, and that the file knows by an id.
// That id labels a node that has no label, and tells apart two that share one.
func (s *source) declare(side store.Side, label, id string) (uint32, error) {
	label = cmp.Or(labels.Clean(label), id)
	for attempt := 0; ; attempt++ {
		node, err := s.graph.Node(side, label)
		if err = cmp.Or(err, s.ctx.Err()); err != nil {
			return 0, err
		}
		if missing := int(node) + 1 - len(s.declared[side]); missing > 0 {
			s.declared[side] = append(s.declared[side], make([]bool, missing)...)
		}
		if !s.declared[side][node] {
			s.declared[side][node] = true
			s.renamed += min(attempt, 1)
			return node, nil
		}
		label += " (" + id + ")"
	}
}

// declareNumbered checks the sizes in a header, then adds nodes labelled from 1 on each side.
func (s *source) declareNumbered(left, right, edges int64) (nodes [2][]uint32, err error) {
	if err := build.Claim(left, right, edges); err != nil {
		return nodes, err
	}
	for side, count := range [2]int64{left, right} {
		if nodes[side], err = s.graph.Range(store.Side(side), 1, int(count)); err != nil {
			break
		}
	}
	return nodes, err
}

// pick returns the node that a file refers to by its number from 1.
func pick(nodes []uint32, word, what string) (uint32, error) {
	i, err := position(len(nodes), word, what)
	if err != nil {
		return 0, err
	}
	return nodes[i], nil
}

// position turns a number from 1 to count into one from 0.
func position(count int, word, what string) (int, error) {
	number, err := strconv.Atoi(word)
	if err != nil || number < 1 || number > count {
		return 0, fmt.Errorf("%.40q is no %s: the header declares those from 1 to %d", word, what, count)
	}
	return number - 1, nil
}

// sizes parses the numbers of a header.
func sizes(words []string) ([]int64, error) {
	numbers := make([]int64, len(words))
	for i, word := range words {
		var err error
		if numbers[i], err = strconv.ParseInt(word, 10, 64); errors.Is(err, strconv.ErrRange) {
			return nil, fmt.Errorf("%w: the header claims a size of %.40q", store.ErrLimit, word)
		} else if err != nil || numbers[i] < 0 {
			return nil, fmt.Errorf("the header has %.40q where a size belongs", word)
		}
	}
	return numbers, nil
}

func cutShort(declared, found int64, what string) error {
	return fmt.Errorf("the header declares %d %s, but the file ends after %d; it was cut short", declared, what, found)
}

func tooMany(declared int64, what string) error {
	return fmt.Errorf("the header declares %d %s, and here are more", declared, what)
}
