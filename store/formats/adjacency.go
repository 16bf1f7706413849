package formats

import (
	"strings"

	"github.com/bgq/bgq/store"
)

// readAdjacency reads a left node and its neighbours from each line. A colon may
// follow the node, if it does on the first line.
func readAdjacency(s *source) error {
	first, colons := true, false
	return s.eachList("adjacency lists", "a left node, then its neighbours", func(cells []string) error {
		if first {
			first, colons = false, strings.Contains(cells[0]+" ", ": ") || word(cells, 1) == ":"
		}
		label, neighbors := cells[0], cells[1:]
		if before, after, found := strings.Cut(label+" ", ": "); colons && found {
			if label = before; after != "" {
				cells[0], neighbors = after, cells
			}
		} else if colons && word(cells, 1) == ":" {
			neighbors = cells[2:]
		}
		node, err := s.graph.Node(store.Left, label)
		if err != nil {
			return err
		}
		return s.joinAll(store.Left, node, neighbors)
	})
}
