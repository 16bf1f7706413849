package formats

import "github.com/bgq/bgq/store"

// readHyperedges reads the nodes of one hyperedge from each line. Equal lines are
// different hyperedges.
func readHyperedges(s *source) error {
	return s.eachList("one hyperedge a line,", "nodes are left, lines are right", func(cells []string) error {
		hyperedge, err := s.nextHyperedge()
		if err != nil {
			return err
		}
		if cells[0] == "" {
			cells = cells[1:]
		}
		return s.joinAll(store.Right, hyperedge, cells)
	})
}

func (s *source) nextHyperedge() (uint32, error) {
	s.hyperedges++
	return s.graph.Numbered(store.Right, s.hyperedges)
}
