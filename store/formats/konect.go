package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
)

// A KONECT file starts with "% bip unweighted", then perhaps "% edges left right".
// Each further line is two ids, then perhaps a weight and a time.

func looksLikeKONECT(head string) bool {
	words, ok := konectComment(firstContent(head, ""))
	return ok && len(words) > 0 && len(words) <= 3 && slices.Contains([]string{"bip", "sym", "asym"}, words[0])
}

func konectComment(line string) ([]string, bool) {
	rest, ok := strings.CutPrefix(line, "%")
	return strings.Fields(rest), ok
}

func readKONECT(s *sourceFile) error {
	if err := s.startEdges("a KONECT network"); err != nil {
		return err
	}
	declared, err := readKONECTHeader(s)
	if err != nil {
		return err
	}
	var nodes [2][]uint32
	numeric := &build.NumericReader{Separator: " "}
	if declared != nil {
		nodes, err = s.declareNumbered(declared[1], declared[2], declared[0])
		if err != nil {
			return text.AtLine(s.lines.Number(), err)
		}
		numeric.Largest = [2]uint32{uint32(declared[1]), uint32(declared[2])}
	}
	var found int64
	var words []string
	err = s.eachContent("%", func(line string) (err error) {
		words, _ = text.Words(words[:0], line, " \t")
		if len(words) == 1 || strings.HasSuffix(words[0], ",") {
			words, _ = text.Words(words[:0], line, " \t,") // as Network Repository has them
		}
		if len(words) < 2 {
			return errors.New("there is one field, and an edge needs two")
		}
		var ends [2]uint32
		for _, side := range store.Sides() {
			if declared != nil {
				ends[side], err = nodeByNumber(nodes[side], words[side], side.String()+" node")
			} else {
				ends[side], err = s.graph.Node(side, words[side])
			}
			if err != nil {
				return err
			}
		}
		found++
		if err := s.addEdge(ends[store.Left], ends[store.Right], wordAt(words, 2)); err != nil {
			return err
		}
		return s.readNumericLines(numeric, len(words))
	})
	found += int64(numeric.Lines)
	if err == nil && declared != nil && found < declared[0] {
		return errCutShort(declared[0], found, "edges")
	}
	return err
}

// readKONECTHeader returns the numbers of edges, left nodes and right nodes, or
// nil if the header does not give them.
func readKONECTHeader(s *sourceFile) ([]int64, error) {
	for i := range 2 {
		words, ok := konectComment(firstContent(s.lines.Peek(4096), ""))
		if !ok {
			break
		}
		if _, err := s.lines.NextContent(""); err != nil {
			return nil, err
		}
		kind := wordAt(words, 0)
		if i == 0 && (kind == "sym" || kind == "asym") {
			return nil, s.lines.Errorf("%q marks a one-mode graph, not a bipartite one; to read sources and targets as two sides, use %v", kind, asFormat(edgesShape))
		}
		if len(words) == 3 && strings.Trim(strings.Join(words, ""), "0123456789") == "" {
			declared, err := parseSizes(words)
			return declared, text.AtLine(s.lines.Number(), err)
		}
	}
	return nil, nil
}

func writeKONECT(out *outputFile) error {
	out.print(fmt.Sprintf("%% bip unweighted\n%% %d %d %d\n", out.graph.NumEdges(), out.graph.NumNodes(store.Left), out.graph.NumNodes(store.Right)))
	out.writeNumbered('\t')
	return nil
}
