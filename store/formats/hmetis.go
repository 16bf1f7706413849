package formats

import (
	"errors"
	"io"
	"strings"

	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/build"
)

// hMETIS: a line "hyperedges nodes [code]", then a line of nodes for each
// hyperedge. With the code 1 or 11 a hyperedge's weight comes first; with 10 or
// 11 a line for the weight of each node follows.

func readHMETIS(s *sourceFile) error {
	if err := s.startEdges("an hMETIS hypergraph: nodes are left, hyperedges are right"); err != nil {
		return err
	}
	line, err := s.lines.NextContent("%")
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	size, err := parseSizes(strings.Fields(line))
	if err != nil {
		return text.AtLine(s.lines.Number(), err)
	}
	if len(size) == 2 {
		size = append(size, 0)
	}
	if len(size) != 3 || size[2]%10 > 1 || size[2] > 11 {
		return s.lines.Errorf("an hMETIS file starts with its numbers of hyperedges and nodes, then perhaps 1, 10 or 11; for another format use %v", message.ReadFormat)
	}
	if err := build.CheckSizes(size[1], size[0], 0); err != nil {
		return text.AtLine(s.lines.Number(), err)
	}
	nodes, err := s.graph.NumberedNodes(store.Left, 1, int(size[1]))
	if err != nil {
		return err
	}
	hyperedges, total := size[0], size[0]+size[2]/10*size[1]
	var found int64
	var words []string
	err = s.eachContent("%", func(line string) error {
		words, _ = text.Words(words[:0], line, " \t")
		found++
		if found > total || found > hyperedges && len(words) > 1 {
			return errTooMany(hyperedges, "hyperedges")
		} else if found > hyperedges {
			return nil
		}
		members, weight := words, ""
		if size[2]%10 == 1 {
			members, weight = words[1:], words[0]
		}
		right, err := s.nextHyperedge()
		for i := 0; i < len(members) && err == nil; i++ {
			var left uint32
			left, err = nodeByNumber(nodes, members[i], "node")
			if err == nil {
				err = s.addEdge(left, right, weight)
			}
		}
		return err
	})
	switch {
	case err == nil && found < hyperedges:
		return errCutShort(hyperedges, found, "hyperedges")
	case err == nil && found < total:
		return errCutShort(size[1], found-hyperedges, "weights of nodes")
	}
	return err
}
