package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
)

// Matrix Market: a banner, a line of sizes, then one entry to a line. Rows are
// left nodes, columns right ones, and an entry that is not zero is an edge.

func looksLikeMatrixMarket(head string) bool {
	first := firstContent(head, "")
	return strings.HasPrefix(first, "%") && strings.HasPrefix(strings.TrimLeft(first, "% "), "matrixmarket ")
}

type matrixMarketReader struct {
	*sourceFile
	array, mirrored bool
	// values is how many numbers make a value, and skip how far below the
	// diagonal a mirrored array's columns start.
	values, skip   int
	nodes          [2][]uint32
	entries, found int64
	// row and column are where an array's next value belongs.
	row, column int
}

func readMatrixMarket(s *sourceFile) error {
	m := &matrixMarketReader{sourceFile: s}
	if err := m.readBanner(); err != nil {
		return err
	}
	if err := m.readSizes(); err != nil {
		return err
	}
	numeric := &build.NumericReader{Separator: " ", Largest: [2]uint32{uint32(len(m.nodes[0])), uint32(len(m.nodes[1]))}}
	var words []string
	err := s.eachContent("%", func(line string) error {
		words, _ = text.Words(words[:0], line, " \t")
		err := m.readEntry(words)
		if err != nil || m.values > 0 || m.mirrored {
			return err
		}
		return s.readNumericLines(numeric, 2)
	})
	found := m.found + int64(numeric.Lines)
	switch {
	case err != nil:
		return err
	case found < m.entries:
		return errCutShort(m.entries, found, "entries")
	case found > m.entries:
		return text.AtLine(s.lines.Number(), errTooMany(m.entries, "entries"))
	}
	return nil
}

func (m *matrixMarketReader) readBanner() error {
	banner, err := m.lines.NextContent("")
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	words := strings.Fields(strings.ToLower(strings.TrimLeft(banner, "%")))
	if len(words) < 5 || words[0] != "matrixmarket" {
		return m.lines.Errorf("there is no banner such as %q; if it is a table, use %v or %v",
			"%%MatrixMarket matrix coordinate real general", asFormat(edgesShape), asFormat(matrixShape))
	}
	layout, field, symmetry := words[2], words[3], words[4]
	var known bool
	m.values, known = map[string]int{"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}[field]
	m.array, m.mirrored = layout == "array", symmetry != "general"
	if words[1] != "matrix" || !known || layout != "coordinate" && (!m.array || m.values == 0) ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, symmetry) {
		return m.lines.Errorf("%.80q is no kind of Matrix Market matrix", strings.Join(words[1:5], " "))
	}
	if symmetry == "skew-symmetric" {
		m.skip, m.row = 1, 1
	}
	if m.mirrored {
		m.notef("the matrix is %s, so each entry also stands for its mirror image; if it is a one-mode graph, every node is now on both sides", symmetry)
	}
	return m.startEdges(fmt.Sprintf("a Matrix Market %s matrix: rows are left, columns are right", layout))
}

func (m *matrixMarketReader) readSizes() error {
	line, err := m.lines.NextContent("%")
	if errors.Is(err, io.EOF) {
		return errors.New("the file ends before the line of sizes; it was cut short")
	} else if err != nil {
		return err
	}
	size, err := parseSizes(strings.Fields(line))
	switch {
	case err != nil:
	case m.array && len(size) != 2 || !m.array && len(size) != 3:
		err = errors.New("the line of sizes needs rows and columns and, for coordinates, entries")
	case m.mirrored && size[0] != size[1]:
		err = errors.New("a matrix that is not square cannot be symmetric")
	case !m.array:
		m.entries = size[2]
		m.nodes, err = m.declareNumbered(size[0], size[1], size[2])
	default:
		m.entries = size[0] * size[1]
		if m.mirrored {
			m.entries = size[0] * (size[0] + 1 - 2*int64(m.skip)) / 2
		}
		m.nodes, err = m.declareNumbered(size[0], size[1], 0)
	}
	return text.AtLine(m.lines.Number(), err)
}

func (m *matrixMarketReader) readEntry(words []string) error {
	m.found++
	if m.found > m.entries {
		return errTooMany(m.entries, "entries")
	}
	row, column, fields := m.row, m.column, m.values
	if !m.array {
		fields += 2
	}
	if len(words) != fields {
		return fmt.Errorf("an entry has %s here, and the banner asks for %d", text.Count(len(words), "field"), fields)
	}
	if m.array {
		m.advance()
	} else {
		var rowErr, columnErr error
		row, rowErr = parseIndex(len(m.nodes[store.Left]), words[0], "row")
		column, columnErr = parseIndex(len(m.nodes[store.Right]), words[1], "column")
		if err := cmp.Or(rowErr, columnErr); err != nil {
			return err
		}
	}
	weight, err := nonZero(words[fields-m.values:])
	if err != nil {
		return err
	}
	if weight == "" && m.values > 0 {
		if !m.array {
			m.storedZeros++
		}
		return nil
	}
	err = m.addEdge(m.nodes[store.Left][row], m.nodes[store.Right][column], weight)
	if err == nil && m.mirrored && row != column {
		err = m.addEdge(m.nodes[store.Left][column], m.nodes[store.Right][row], weight)
	}
	return err
}

// advance steps through an array, which is stored column by column.
func (m *matrixMarketReader) advance() {
	m.row++
	if m.row < len(m.nodes[store.Left]) {
		return
	}
	m.row, m.column = 0, m.column+1
	if m.mirrored {
		m.row = m.column + m.skip
	}
}

// nonZero returns the first of some numbers that is not zero, or "".
func nonZero(numbers []string) (first string, err error) {
	for _, number := range slices.Backward(numbers) {
		value, ok := text.Number(strings.Map(fortranExponent, number))
		if !ok && !slices.Contains([]string{"inf", "infinity", "nan"}, strings.ToLower(strings.TrimLeft(number, "+-"))) {
			return "", fmt.Errorf("%.40q is not a number", number)
		}
		if !ok || value != 0 {
			first = number
		}
	}
	return first, nil
}

func fortranExponent(r rune) rune {
	if r == 'd' || r == 'D' {
		return 'e'
	}
	return r
}

func writeMatrixMarket(out *outputFile) error {
	out.print("%%MatrixMarket matrix coordinate pattern general\n",
		fmt.Sprintln(out.graph.NumNodes(store.Left), out.graph.NumNodes(store.Right), out.graph.NumEdges()))
	out.writeNumbered(' ')
	return nil
}
