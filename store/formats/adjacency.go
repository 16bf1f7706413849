package formats

import (
	"errors"
	"slices"
	"strings"

	"github.com/bgq/bgq/internal/text"
	"github.com/bgq/bgq/store"
	"github.com/bgq/bgq/store/internal/labels"
)

const adjacencyLists = "adjacency lists"

// readAdjacency reads a left node and its neighbours from each line. A colon may
// follow the node, if it does on the first line.
func readAdjacency(s *sourceFile) error {
	s.hasPairs = true
	if hasNetworkXStamp(s.lines.Peek(4096)) && !s.options.Undirected {
		return readNetworkXAdjacency(s)
	}
	first, colons := true, false
	return s.eachList(adjacencyLists, "a left node, then its neighbours", func(cells []string) error {
		if first {
			first, colons = false, strings.Contains(cells[0]+" ", ": ") || wordAt(cells, 1) == ":"
		}
		label, neighbors := cells[0], cells[1:]
		before, after, found := strings.Cut(label+" ", ": ")
		if colons && found {
			label = before
			if after != "" {
				cells[0], neighbors = after, cells
			}
		} else if colons && wordAt(cells, 1) == ":" {
			neighbors = cells[2:]
		}
		return s.addList(label, neighbors)
	})
}

func (s *sourceFile) addList(label string, neighbors []string) error {
	if slices.Contains(s.options.Missing, label) {
		return nil
	}
	node, err := s.graph.Node(store.Left, label)
	if err != nil {
		return err
	}
	return s.addEdges(store.Left, node, neighbors)
}

// hasNetworkXStamp looks for the time that write_adjlist puts in its second comment.
func hasNetworkXStamp(head string) bool {
	lines := text.LinesOf(head)
	command, _ := lines.Next()
	stamp, _ := lines.Next()
	return strings.HasPrefix(command, "#") && strings.HasPrefix(stamp, "# GMT ")
}

// readNetworkXAdjacency reads lists in which right nodes have a line too, with no neighbours.
func readNetworkXAdjacency(s *sourceFile) error {
	var alone []string
	err := s.eachList(adjacencyLists+" from NetworkX", "nodes that list neighbours are left", func(cells []string) error {
		switch {
		case len(cells) == 1:
			alone = append(alone, strings.Clone(labels.Clean(cells[0])))
			return nil
		case slices.ContainsFunc(cells, func(cell string) bool { return cell == "{}" || strings.HasPrefix(cell, "{'") }):
			return errors.New("NetworkX's multiline lists are not read; write GraphML with the attribute bipartite")
		}
		return s.addList(cells[0], cells[1:])
	})
	if err != nil {
		return err
	}
	if err := s.errIfSidesAreMixed(); err != nil {
		return err
	}
	isolated := 0
	for _, label := range alone {
		if !s.graph.Has(store.Right, label) {
			if err := s.addList(label, nil); err != nil {
				return err
			}
			isolated++
		}
	}
	s.noteCount(isolated, "node", "put %s with no edge on the left, as the file gives no sides")
	return nil
}
