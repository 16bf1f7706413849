package formats

import (
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/formats/internal/table"
)

// readHyperedges reads the nodes of one hyperedge from each line. Equal lines are
// different hyperedges. Lines may be sets such as {1,2}, if the first is one.
func readHyperedges(s *sourceFile) error {
	first, _ := text.LinesOf(s.lines.Peek(table.HeadBytes)).NextContent("#%")
	sets := strings.HasPrefix(first, "{") && strings.Index(first, "}") == len(first)-1
	return s.eachList("one hyperedge a line,", "nodes are left, lines are right", func(cells []string) error {
		hyperedge, err := s.nextHyperedge()
		if err != nil {
			return err
		}
		last := len(cells) - 1
		if sets {
			cells[0] = strings.TrimPrefix(cells[0], "{")
			cells[last] = strings.TrimSuffix(cells[last], "}")
		}
		return s.addEdges(store.Right, hyperedge, slices.DeleteFunc(cells, func(cell string) bool { return cell == "" }))
	})
}

func (s *sourceFile) nextHyperedge() (uint32, error) {
	s.hyperedges++
	return s.graph.NumberedNode(store.Right, s.hyperedges)
}
